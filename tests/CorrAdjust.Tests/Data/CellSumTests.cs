using PureHDF;

namespace CorrAdjustNet.Tests;

public class CellSumTests : Importing
{
    private const int CellCount = 600;
    private const int GeneCount = 500;
    private static readonly string[] Barcodes = [.. Enumerable.Range(0, CellCount).Select(n => $"AAC-{n}")];
    private static readonly string[] Donors = [.. Barcodes.Select((_, n) => n < 4 ? "rare" : $"D{n % 7}")];
    private static readonly string[] Types = [.. Barcodes.Select((_, n) => n % 3 == 0 ? "B" : "T")];
    private static readonly string[] GeneIds = [.. Enumerable.Range(0, GeneCount).Select(n => $"G{n}")];
    private static readonly (int Cell, int Gene, int Count)[] Entries = Simulate();

    [Theory]
    [InlineData("csr_matrix")]
    [InlineData("csc_matrix")]
    [InlineData("10x")]
    public void SumsAreThoseOfAPlainLoop(string format)
    {
        string path = format == "10x" ? TenX() : H5ad(format);
        SampleAnnotation cells = format == "10x" ? CellSheet() : SampleAnnotation.FromData();
        var sums = FeatureMatrix.Read(
            path,
            new ReadOptions { SumBy = ["donor"], Cells = cells.Keeping("type", ["T"]) }
        );

        Assert.Equal(Donors.Except(["rare"]).Order(), sums.SampleIds.Order());
        ILookup<(string, int), int> expected = Entries
            .Where(entry => Types[entry.Cell] == "T")
            .ToLookup(entry => (Donors[entry.Cell], entry.Gene), entry => entry.Count);
        Assert.All(sums.SampleIds, donor =>
            Assert.Equal(
                GeneIds.Select((_, j) => (double)expected[(donor, j)].Sum()),
                GeneIds.Select(gene => sums[donor, gene])
            )
        );
        Assert.Contains(sums.Origin.Notes, note => note.Contains("\"rare\""));

        var labels = Measurements.Of(sums, null, _ => true, Reporter.Silent).Samples!.ExtraColumns;
        Assert.Equal(["donor", "type", "cells"], labels.Keys);
        Assert.Equal(
            $"{Donors.Where((donor, n) => donor == sums.SampleIds[0] && Types[n] == "T").Count()}",
            labels["cells"][0]
        );
        Refused(() => FeatureMatrix.Read(path), "single cells", "--sum-by");
    }

    [Fact]
    public void AMatrixMarketFileThatIsCutOffIsRefused()
    {
        string matrix = Path.Combine(TenX(), "matrix.mtx");
        File.WriteAllLines(matrix, File.ReadAllLines(matrix)[..^1]);
        Refused(
            () => FeatureMatrix.Read(Folder, new ReadOptions { SumBy = ["donor"], Cells = CellSheet() }),
            "cut off"
        );
    }

    [Fact]
    public void TheAnnotationOfCellsCountsAgainstTheBudget()
    {
        const int Many = 200_000;
        Save(Columns([.. Enumerable.Range(0, Many).Select(n => $"AAC-{n}")]), "barcodes.tsv");
        Save("G1\tG1\n", "features.tsv");
        Save($"%%MatrixMarket matrix coordinate integer general\n1 {Many} 1\n1 1 5\n", "matrix.mtx");
        var options = new ReadOptions
        {
            SumBy = ["donor"],
            Cells = CellSheet(),
            MaxMemory = 220 << 20,
        };

        Refused(() => FeatureMatrix.Read(Folder, options), "200,000 cells", "needs about");
    }

    [Fact]
    public void LanesAreAddedUpButLogarithmsAreNot()
    {
        var options = new ReadOptions { SumBy = ["library"], Cells = Sheet("run\tlibrary\nL1\ta\nL2\tb\nL3\ta\n") };
        var sums = FeatureMatrix.Read(Save("id\tL1\tL2\tL3\nx\t1\t2\t4\ny\t8\t16\t32\n"), options);
        Assert.Equal([5, 2, 40, 16], sums.ToMatrix().ToColumnMajorArray());
        Refused(() => FeatureMatrix.Read(Save("id\tL1\tL2\tL3\nx\t1.5\t2\t4\n"), options), "only counts");
    }

    private static (int, int, int)[] Simulate()
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, CellCount * GeneCount)
                .Where(_ => random.Next(20) == 0)
                .Select(n => (n / GeneCount, n % GeneCount, 1 + random.Next(9))),
        ];
    }

    private SampleAnnotation CellSheet() =>
        Sheet(
            Columns(
                Column("barcode", Barcodes),
                Column("donor", Donors),
                Column("type", Types),
                Column("depth", Barcodes.Select((_, n) => (double)n))
            )
        );

    private string TenX()
    {
        Save(Columns(Barcodes), "barcodes.tsv");
        Save(Columns(GeneIds, GeneIds, Array.ConvertAll(GeneIds, _ => "Gene Expression")), "features.tsv");
        Save(
            $"%%MatrixMarket matrix coordinate integer general\n%\n{GeneCount} {CellCount} {Entries.Length}\n"
                + string.Concat(Entries.Select(entry => $"{entry.Gene + 1} {entry.Cell + 1} {entry.Count}\n")),
            "matrix.mtx"
        );
        return Folder;
    }

    private string H5ad(string encoding)
    {
        bool byCell = encoding == "csr_matrix";
        (int Line, int Index, int Count)[] sorted =
        [
            .. Entries.Select(entry => byCell ? entry : (entry.Gene, entry.Cell, entry.Count)).Order(),
        ];
        var file = new H5File
        {
            ["obs"] = new H5Group
            {
                ["id"] = Barcodes,
                ["donor"] = Donors,
                ["type"] = Types,
                Attributes = new() { ["_index"] = "id" },
            },
            ["var"] = new H5Group
            {
                ["id"] = GeneIds,
                Attributes = new() { ["_index"] = "id" },
            },
            ["X"] = new H5Group
            {
                ["indptr"] = Enumerable
                    .Range(0, 1 + (byCell ? CellCount : GeneCount))
                    .Select(line => sorted.Count(entry => entry.Line < line))
                    .ToArray(),
                ["indices"] = Array.ConvertAll(sorted, entry => entry.Index),
                ["data"] = Array.ConvertAll(sorted, entry => (float)entry.Count),
                Attributes = new() { ["encoding-type"] = encoding },
            },
        };
        file.Write(In("cells.h5ad"));
        return In("cells.h5ad");
    }
}
