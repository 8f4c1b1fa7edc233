using PureHDF;
using PureHDF.VOL.Native;

namespace CorrAdjustNet;

/// <summary>Reads an .h5ad file: a dense or sparse matrix of samples × features, with the tables obs and var.</summary>
internal static class AnnDataFile
{
    private const string Raw = "raw";

    public static bool Recognise(byte[] start) => start is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public static NumericTable Read(Stream stream, string path, ReadOptions options, Execution execution) =>
        Open(stream, path, options, execution, cellBudget: null, (matrix, entries) =>
        {
            var (samples, features, _) = matrix;
            if (!options.Bulk)
                CellMatrix.RefuseSingleCells(path, entries, samples.Count, features.Count);
            Limits.CheckMatrix(path, samples.Count, features.Count, stream.Length, 0);
            Limits.CheckBudget(path, samples.Count, features.Count, isBinary: true, options, execution);
            double[][] rows = Jagged.New<double>(samples.Count, features.Count);
            matrix.Visit((sample, feature, value) => rows[sample][feature] += value);
            return new NumericTable(samples, features, [.. rows]) { FeaturesInRows = options.FeaturesInRows ?? false };
        });

    /// <summary>The matrix can be visited only while it is in use.</summary>
    public static NumericTable Stream(
        Stream stream,
        string path,
        ReadOptions options,
        Execution execution,
        CellBudget cellBudget,
        Func<CellMatrix, NumericTable> use
    ) => Open(stream, path, options, execution, cellBudget, (matrix, _) => use(matrix));

    private static NumericTable Open(
        Stream stream,
        string path,
        ReadOptions options,
        Execution execution,
        CellBudget? cellBudget,
        Func<CellMatrix, long, NumericTable> use
    ) => InputFile.WrapErrors(path, ".h5ad file", () =>
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            if (TenXFile.Recognise(file))
            {
                CellBudget budget = cellBudget ?? throw CellMatrix.NeedsSums(path);
                return use(TenXFile.Open(file, new Hdf5Arrays(path, stream.Length), budget, execution.Cancellation), 0);
            }

            if (!file.LinkExists("obs") || !file.LinkExists("var") || file.Get("obs") is not IH5Group)
            {
                throw new CorrAdjustException(
                    $"{path} is an HDF5 file, but no .h5ad of anndata 0.7 or later. Save it with anndata, or as text."
                );
            }

            var arrays = new Hdf5Arrays(path, stream.Length);
            string[] layers = file.LinkExists("layers")
                ? [.. file.Group("layers").Children().Select(layer => layer.Name)]
                : [];
            bool hasRaw =
                !layers.Contains(Raw) && file.LinkExists(Raw) && file.Get(Raw) is IH5Group raw && raw.LinkExists("X");
            bool readsRaw = hasRaw && options.Layer == Raw;
            if (hasRaw)
                layers = [.. layers, Raw];
            IH5Object matrix = readsRaw ? file.Get("raw/X") : FindMatrix(file, path, options.Layer, layers);

            List<string> unread = [];
            TableSide features = WithoutBiotypesAsAssays(
                ReadSide(arrays, file.Group(readsRaw ? "raw/var" : "var"), "var row", options.IdColumn, unread)
            );
            IH5Group obs = file.Group("obs");
            cellBudget?.CheckLabels(arrays.Length(obs.Get(IndexOf(obs))), obs.Children().Count() - 1, features.Count);
            TableSide samples = ReadSide(arrays, obs, "obs row", idColumn: null, unread);
            var values = new Hdf5Matrix(arrays, matrix, samples.Count, features.Count, execution.Cancellation);
            NumericTable table = use(new CellMatrix(samples, features, values.Visit), values.Entries);

            string read = options.Layer is null ? "X" : $"the layer {Wording.Quote(options.Layer)}";
            string others =
                options.Layer is null && layers.Length > 0
                    ? $"; {Option("Layer")} chooses among {Wording.Few(layers, 8)}"
                    : "";
            string skipped =
                unread.Count == 0 ? "" : $" The columns {Wording.Few(unread, 12)} are of a kind that cannot be read.";
            return table.Noting(
                $"{path}: read {read}, {Wording.Count(samples.Count, "observation")} × "
                    + $"{Wording.Count(features.Count, "variable")}{others}.{skipped}"
            );
        });

    private static IH5Object FindMatrix(NativeFile file, string path, string? layer, string[] layers)
    {
        if (layer is null or "X" && file.LinkExists("X"))
            return file.Get("X");
        if (layer is not null && layers.Contains(layer))
            return file.Group("layers").Get(layer);
        string choices =
            layers.Length > 0
                ? $"Choose a layer ({Option("Layer")}) of {Wording.Few(layers, 8)}."
                : "It has no layers.";
        throw new CorrAdjustException(
            $"{path} has no {(layer is null ? "matrix X" : "layer " + Wording.Quote(layer))}. {choices}"
        );
    }

    private static string IndexOf(IH5Group frame) => frame.Attribute("_index").Read<string>();

    private static TableSide ReadSide(
        Hdf5Arrays arrays,
        IH5Group frame,
        string unit,
        string? idColumn,
        List<string> unread
    )
    {
        string index = IndexOf(frame);
        string[] ids = arrays.Texts(frame.Get(index));
        TextColumn[] columns =
        [
            .. frame
                .Children()
                .Where(column => column.Name != index && column.Name != "__categories")
                .OrderBy(column => column.Name, StringComparer.Ordinal)
                .Select(ReadIfPossible)
                .OfType<TextColumn>(),
        ];
        if (ids.Length == 0 || columns.Any(column => column.Texts.Length != ids.Length))
            throw new InvalidDataException($"the table {frame.Name} is empty or ragged");
        if (idColumn is null || idColumn == index)
            return TableSide.Numbered(ids, columns, unit) with { Heading = index };

        TextColumn chosen = Array.Find(columns, column => column.Heading == idColumn)
            ?? throw new CorrAdjustException(
                $"{arrays.Path}: var has no column {Wording.Quote(idColumn)} ({Option("IdColumn")}). "
                    + $"It has {Wording.Few(columns.Select(column => column.Heading), 12)}."
            );
        return TableSide.Numbered(chosen.Texts, [new(index, ids), .. columns.Except([chosen])], unit) with
        {
            Heading = idColumn,
        };

        TextColumn? ReadIfPossible(IH5Object column)
        {
            // A name in HDF5 cannot hold a slash, so the Python package escapes it.
            if (Hdf5Arrays.IsReadable(column))
            {
                return new TextColumn(
                    column.Name.Replace("%2F", "/", StringComparison.Ordinal),
                    ReadColumn(arrays, frame, column)
                );
            }

            unread.Add(column.Name);
            return null;
        }
    }

    /// <summary>CELLxGENE has each gene's biotype under feature_type, but all were measured by one assay.</summary>
    private static TableSide WithoutBiotypesAsAssays(TableSide features) =>
        features with
        {
            Descriptions = Array.ConvertAll(features.Descriptions, column => column.Heading
                    == FeatureAnnotation.TypeHeading
                && column.Texts.Contains("protein_coding")
                    ? column with
                    {
                        Heading = "gene_biotype",
                    }
                : column.Heading == "feature_types" && column.Texts.Contains("Gene Expression")
                    ? TenXFolder.Types(column.Texts)
                : column),
        };

    /// <summary>anndata 0.7 keeps a column's categories apart from its codes.</summary>
    private static string[] ReadColumn(Hdf5Arrays arrays, IH5Group frame, IH5Object column)
    {
        bool hasCategoriesApart =
            frame.LinkExists("__categories") && frame.Group("__categories").LinkExists(column.Name);
        return hasCategoriesApart
            ? arrays.Decoded((IH5Dataset)column, frame.Group("__categories").Get(column.Name))
            : arrays.Texts(column);
    }
}
