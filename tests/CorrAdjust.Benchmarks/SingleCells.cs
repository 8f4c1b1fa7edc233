using PureHDF;

namespace CorrAdjustNet.Benchmarks;

/// <summary>An .h5ad file of random counts, whose cells have a donor and the usual columns of quality figures.</summary>
internal static class SingleCells
{
    private const int GenesPerCell = 20;
    private const int QualityColumns = 6;

    public static void Write(string path, int cells, int genes, int donors)
    {
        var random = new Random(1);
        var obs = new H5Group
        {
            ["id"] = Each(cells, cell => $"AAACCTGAGAAGGCCT-{cell}"),
            ["donor"] = Each(cells, _ => $"D{random.Next(donors)}"),
            Attributes = new() { ["_index"] = "id" },
        };
        for (int column = 0; column < QualityColumns; column++)
            obs[$"quality{column}"] = Each(cells, _ => random.NextSingle());

        int stride = genes / GenesPerCell;
        var file = new H5File
        {
            ["obs"] = obs,
            ["var"] = new H5Group
            {
                ["id"] = Each(genes, gene => $"G{gene}"),
                Attributes = new() { ["_index"] = "id" },
            },
            ["X"] = new H5Group
            {
                ["indptr"] = Each(cells + 1, cell => cell * GenesPerCell),
                ["indices"] = Each(cells * GenesPerCell, n => n % GenesPerCell * stride + random.Next(stride)),
                ["data"] = Each(cells * GenesPerCell, _ => (float)random.Next(1, 10)),
                Attributes = new() { ["encoding-type"] = "csr_matrix" },
            },
        };
        file.Write(path);
    }

    private static T[] Each<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];
}
