using System.Diagnostics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Benchmarks;

/// <summary>Whole jobs on simulated studies.</summary>
internal sealed class Workloads : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("corradjust-benchmarks-").FullName;

    public static void TimePca()
    {
        var data = Columns.From(Matrix<double>.Build.Random(5000, 10_000, new Normal(new Random(1))));
        Console.WriteLine(
            $"PCA of 5,000 samples × 10,000 features: {Time(() => Pca.Fit(data, 100, new Execution())):0.0} s"
        );
    }

    public void TimeStudy(string name)
    {
        Design design = Design.Presets[name];
        var study = new Study(design);
        study.Write(folder);
        bool isLarge = name == "genome";
        int candidates = design.PCs * (design.PCs + 1) / 2 + 1;
        int runs = isLarge ? 1 : 5;
        string[] input =
        [
            "--data",
            In("counts.tsv"),
            "--samples",
            In("samples.tsv"),
            .. isLarge ? (string[])["--max-memory", "4GB"] : [],
        ];
        string[] fit =
        [
            "fit",
            .. input,
            "--features",
            In("features.tsv"),
            "--collections",
            In("collections.json"),
            "--counts",
            "--n-pcs",
            $"{design.PCs}",
            "--out",
            folder,
        ];
        string[] apply =
        [
            .. input,
            "--model",
            In("model.corradjust"),
            .. design.Groups > 1 ? (string[])["--group", "tumor"] : [],
        ];

        ToolRun whole = ToolRun.Median(runs, fit);
        Console.WriteLine($"fit: {whole}");
        Console.WriteLine($"score: {ToolRun.Median(1, ["score", .. apply, "--out", folder])}");
        Console.WriteLine(
            $"export of the top million: "
                + $"{ToolRun.Median(1, ["export", .. apply, "--top", "1000000", "--out", In("pairs.tsv")])}"
        );
        Console.WriteLine($"network: {ToolRun.Median(1, ["network", .. apply, "--out", folder])}");
        if (name == "gtex")
            Console.WriteLine($"full export: {ToolRun.Median(1, ["export", .. apply, "--out", In("pairs.tsv")])}");
        File.Delete(In("pairs.tsv"));

        foreach (string method in (string[])["shrink", "learned"])
        {
            ToolRun other = ToolRun.Median(isLarge ? 1 : 3, [.. fit, "--method", method]);
            Console.WriteLine($"fit by {method}: {other}; {other.Seconds / whole.Seconds:0.0} times greedy's time");
        }

        // The direct method would need tens of gigabytes for a whole genome.
        if (isLarge)
            return;
        double alone = ToolRun.Median(3, [.. fit, "--no-plots", "--threads", "1"]).Search;
        double together = ToolRun.Median(3, [.. fit, "--no-plots"]).Search;
        Console.WriteLine($"search, all threads against one: {alone / together:0.00} times as fast");
        Console.WriteLine($"fit that stops early: {ToolRun.Median(3, [.. fit, "--stop-early"])}");
        Console.WriteLine($"run: {ToolRun.Median(1, ["run", .. fit.Skip(1)])}");
        ToolRun compare = ToolRun.Median(1, ["compare", .. fit.Skip(1)]);
        Console.WriteLine($"compare: {compare}; {compare.Seconds / whole.Seconds:0.0} times greedy's time");
        double direct = DirectMethod.SecondsPerCandidate(study);
        Console.WriteLine(
            $"direct method: {direct:0.00} s a candidate × {candidates} candidates; "
                + $"the whole fit process is {direct * candidates / whole.Seconds:0} times as fast"
        );
    }

    public bool CheckBudgets() => new Budgets(folder).Check();

    public void TimeReading()
    {
        foreach (int samples in (int[])[400, 4000])
        {
            new Study(new Design(samples, 10_000)).Counts.Write(In("counts.tsv"));
            double seconds = Enumerable.Range(0, 3).Min(_ => Time(() => FeatureMatrix.Read(In("counts.tsv"))));
            long before = GC.GetTotalAllocatedBytes(precise: true);
            FeatureMatrix.Read(In("counts.tsv"));
            Console.WriteLine(
                $"{samples} samples × 10,000 features: {seconds:0.00} s, "
                    + $"{(GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6:0} MB allocated"
            );
        }
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static double Time(Func<object> work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    private string In(string name) => Path.Combine(folder, name);
}
