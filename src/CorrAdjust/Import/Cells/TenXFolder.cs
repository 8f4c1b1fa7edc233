using System.Globalization;

namespace CorrAdjustNet;

/// <summary>Cell Ranger's folder: a Matrix Market file of features × cells, with a list of each.</summary>
internal static class TenXFolder
{
    private const string Matrix = "matrix.mtx";

    /// <summary>
    /// The matrix, the features and the barcodes, by the matrix's path or a folder above it. GEO puts a prefix before all three
    /// names. Null if this is no such data.
    /// </summary>
    public static string[]? FilesOf(string path)
    {
        string[] matrices = MatricesAt(path);
        if (matrices.Length > 1)
        {
            throw new CorrAdjustException(
                $"{path} holds several 10x matrices: {Wording.Few(matrices.Select(each => Path.GetFileName(each)))}. Give the path of one."
            );
        }

        if (matrices is not [var matrix])
            return null;
        string prefix = matrix[..matrix.LastIndexOf(Matrix, StringComparison.Ordinal)];
        return
            (Find(prefix, "features.tsv") ?? Find(prefix, "genes.tsv")) is { } features
            && Find(prefix, "barcodes.tsv") is { } barcodes
            ? [matrix, features, barcodes]
            : throw new CorrAdjustException(
                $"{matrix} needs {prefix}features.tsv and {prefix}barcodes.tsv beside it, plain or with .gz. Copy them there."
            );
    }

    /// <summary>Genes are what the rest of the program calls mRNA. Antibodies and guides stay assays of their own.</summary>
    public static TextColumn Types(string[] types) =>
        new(FeatureAnnotation.TypeHeading, Array.ConvertAll(types, type => type == "Gene Expression" ? "mRNA" : type));

    public static CellMatrix Open(string[] files, ReadOptions options, Execution execution, CellBudget budget)
    {
        TableSide features = ReadList(files[1], options, "gene_id", "gene_name", FeatureAnnotation.TypeHeading);
        TableSide cells = ReadList(files[2], options, "barcode");
        budget.CheckLabels(cells.Count, columns: 0, features.Count);

        features = features with
        {
            Descriptions = Array.ConvertAll(features.Descriptions, column =>
                column.Heading == FeatureAnnotation.TypeHeading ? Types(column.Texts) : column
            ),
        };
        return new CellMatrix(cells, features, visit =>
            InputFile.Read(files[0], file =>
                Visit(new TextSource(file, files[0], null).Open(' '), features.Count, cells.Count, visit, execution)
            )
        );
    }

    private static string[] MatricesAt(string path)
    {
        const string Filtered = "filtered_feature_bc_matrix";
        string[] folders = [path, Path.Combine(path, Filtered), Path.Combine(path, "outs", Filtered)];
        string[] byPrefix = [path + Matrix, path + Matrix + ".gz", $"{path}_{Matrix}", $"{path}_{Matrix}.gz"];
        IEnumerable<string> files =
            File.Exists(path) ? [path]
            : Directory.Exists(path) ? folders.Where(Directory.Exists).SelectMany(Directory.EnumerateFiles)
            : byPrefix.Where(File.Exists);
        return
        [
            .. files
                .Order(StringComparer.Ordinal)
                .Where(file => Unzipped(file).EndsWith(Matrix, StringComparison.Ordinal))
                .DistinctBy(Unzipped),
        ];

        static string Unzipped(string file) => Path.GetExtension(file) == ".gz" ? file[..^3] : file;
    }

    private static string? Find(string prefix, string name) =>
        Array.Find([prefix + name, prefix + name + ".gz"], File.Exists);

    private static TableSide ReadList(string path, ReadOptions options, params string[] headings) =>
        InputFile.Read(path, file =>
        {
            RowReader rows = new TextSource(file, path, options.Encoding).Open('\t');
            List<string[]> lines = [];
            while (rows.Next())
            {
                if (lines.Count == Limits.IdsPerAxis)
                    throw rows.Error($"more than the limit of {Limits.IdsPerAxis:N0} rows. Use the filtered matrix.");
                if (rows.Used > 0)
                    lines.Add(rows.ToRow().Cells);
            }
            int width =
                lines.Count == 0
                    ? throw new CorrAdjustException($"{path} is empty. Check that it was copied in full.")
                    : lines.Min(cells => cells.Length);
            TextColumn[] columns =
            [
                .. headings
                    .Take(width)
                    .Select((heading, n) => new TextColumn(heading, [.. lines.Select(cells => cells[n])])),
            ];
            return TableSide.Numbered(columns[0].Texts, columns[1..], "row") with { Heading = headings[0] };
        });

    /// <summary>Returns the number of entries.</summary>
    private static long Visit(RowReader rows, int features, int cells, EntryVisitor visit, Execution execution)
    {
        while (rows.Next() && rows[0] is [] or ['%', ..])
            continue;
        if (Whole(0) != features || Whole(1) != cells)
        {
            throw rows.Error(
                $"expected the size {features} {cells}, since the folder lists so many features and barcodes. Use the three files of one run."
            );
        }

        long announced = Whole(2);
        long entries = 0;
        var numbers = new NumberReader('.');
        while (rows.Next())
        {
            if (rows.Used == 0)
                continue;
            var (feature, cell) = (Whole(0), Whole(1));
            if (
                feature < 1
                || feature > features
                || cell < 1
                || cell > cells
                || !numbers.TryRead(rows[2], out double value)
            )
            {
                throw rows.Error($"expected a feature's number, a cell's number and a count. Copy the file again.");
            }

            visit((int)cell - 1, (int)feature - 1, value);
            if (++entries % 65536 == 0)
                execution.Cancellation.ThrowIfCancellationRequested();
        }
        return entries == announced
            ? entries
            : throw rows.Error(
                $"found {entries:N0} of {announced:N0} entries, so the file may be cut off. Copy it again."
            );

        long Whole(int cell) => long.TryParse(rows[cell], CultureInfo.InvariantCulture, out long number) ? number : -1;
    }
}
