using PureHDF;

namespace CorrAdjustNet;

/// <summary>Cell Ranger's .h5 file, of version 3 or later: a sparse matrix with a column for each cell.</summary>
internal static class TenXFile
{
    public static bool Recognise(IH5Group file) =>
        file.LinkExists("matrix") && file.Get("matrix") is IH5Group matrix && matrix.LinkExists("barcodes");

    public static CellMatrix Open(IH5Group file, Hdf5Arrays arrays, CellBudget budget, CancellationToken cancellation)
    {
        IH5Group matrix = file.Group("matrix");
        string[] ids = Texts("features/id");
        budget.CheckLabels(arrays.Length(matrix.Get("barcodes")), columns: 0, ids.Length);
        TextColumn[] descriptions =
        [
            new("gene_name", Texts("features/name")),
            TenXFolder.Types(Texts("features/feature_type")),
        ];
        TableSide features = TableSide.Numbered(ids, descriptions, "feature") with { Heading = "gene_id" };
        TableSide cells = TableSide.Numbered(Texts("barcodes"), [], "cell") with { Heading = "barcode" };
        return new CellMatrix(
            cells,
            features,
            new Hdf5Matrix(arrays, matrix, cells.Count, ids.Length, cancellation).Visit
        );

        string[] Texts(string name) => arrays.Texts(matrix.Get(name));
    }
}
