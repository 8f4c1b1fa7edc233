using System.Buffers.Binary;

namespace CorrAdjustNet.Tests;

/// <summary>What the budget decides. The benchmark "budgets" measures what the process takes.</summary>
public class BudgetTests : Sandbox
{
    private const long Gigabyte = 1L << 30;

    [Theory]
    [InlineData(24 * Gigabyte, 21.6 * Gigabyte, 24 * Gigabyte)]
    [InlineData(3 * Gigabyte, 3.6 * Gigabyte, 4 * Gigabyte)]
    [InlineData(96 * Gigabyte, 124 * Gigabyte, 128 * Gigabyte)]
    public void TheDefaultRestsOnAContainersWholeLimit(long forHeap, double highLoad, long limit) =>
        Assert.InRange(Execution.MemoryLimit(forHeap, (long)highLoad), limit - 100, limit);

    [Fact]
    public void ATableTooLargeIsRefusedWithItsWholeNeed()
    {
        string row = string.Concat(Enumerable.Repeat("\t1", 3000));
        string header = "id" + string.Concat(Enumerable.Range(0, 3000).Select(j => $"\tg{j}"));
        string path = Save(string.Join('\n', Enumerable.Range(0, 1500).Select(i => $"s{i}{row}").Prepend(header)));
        long budget = (140L + Environment.ProcessorCount) << 20;
        Refused(() => FeatureMatrix.Read(path, new() { MaxMemory = budget }), "1,500 × 3,000 values", "--max-memory");
        Assert.Equal(1500, FeatureMatrix.Read(path, new() { MaxMemory = budget + (70 << 20) }).SampleCount);
        Refused(() => FeatureMatrix.Read(Fixture("binary", "study.h5ad"), new() { MaxMemory = 1 << 20 }), "3 × 3");
        Refused(
            () => FeatureMatrix.Read(Fixture("binary", "genes.parquet"), new() { MaxMemory = 1 << 20 }),
            "needs about"
        );
    }

    [Fact]
    public void TheLibraryNeverForcesACollection()
    {
        string[] sources = Directory.GetFiles(
            Path.Combine(Repository, "src", "CorrAdjust"),
            "*.cs",
            SearchOption.AllDirectories
        );
        Assert.DoesNotContain(sources, path =>
            File.ReadAllText(path).Contains("GC.Collect(", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ManyCollectionsAreDrawnOnPages()
    {
        ReferenceCollection[] seven =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(n => new ReferenceCollection($"Sets {n}", Small.Features.Names.Chunk(10 + n))),
        ];
        var model = new CorrAdjust(Small.Features, seven, Folder, Quiet);
        RunResult result = model.Run(
            Small.Counts,
            options: new()
            {
                Fit = new() { NPCs = 2, Splits = 1 },
            }
        );
        Assert.Equal(["volcano.2.png", "volcano.3.png", "volcano.png"], Named("volcano*"));
        Assert.Equal((4320, 1440), (HeightOf("volcano.2.png"), HeightOf("volcano.3.png")));

        model.MakeCorrDistrPlot(result.Scores[0], "own.svg");
        Assert.Equal(["own.2.svg", "own.3.svg", "own.svg"], Named("own*"));
        Assert.Contains("Sets 6", File.ReadAllText(In("own.3.svg")));

        IEnumerable<string?> Named(string pattern) =>
            Directory.GetFiles(Folder, pattern).Select(Path.GetFileName).Order(StringComparer.Ordinal);

        int HeightOf(string png) => BinaryPrimitives.ReadInt32BigEndian(File.ReadAllBytes(In(png)).AsSpan(20));
    }
}
