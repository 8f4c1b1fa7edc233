using System.Globalization;
using System.Text.RegularExpressions;

namespace CorrAdjustNet.Benchmarks;

/// <summary>
/// Runs every command with too little memory, then with the figure that its refusal names, and then with less until it is
/// refused again. That figure must be enough, and no peak may exceed its budget, not even that of a run which is refused.
/// </summary>
internal sealed partial class Budgets(string folder)
{
    private const long Megabyte = 1 << 20;

    // Less than any job needs, but enough for the runtime to start in.
    private const long FirstTry = 140;

    private bool holds = true;

    public bool Check()
    {
        CheckCommands(Design.Presets["gtex"] with { Genes = 6788, Samples = 140, Groups = 2 });
        CheckLargerStudy();
        CheckManyCollections();
        CheckManyGroups();
        CheckManySamples();
        CheckReading();
        CheckCells();
        Console.WriteLine(holds ? "Every peak is within its budget." : "A BUDGET FAILS.");
        return holds;
    }

    [GeneratedRegex(@"needs about ([0-9.]+) ([MG])B")]
    private static partial Regex Need();

    private void CheckCommands(Design design)
    {
        string[] input = Write(design);
        string[] study = [.. input, .. Reference(), "--out", In("fits")];
        Try("fit, weighted", ["fit", .. study, "--method", "weighted", "--n-pcs", "5"]);
        Try("fit, top-pcs", ["fit", .. study, "--method", "top-pcs"]);
        Try("fit, shrink", ["fit", .. study, "--method", "shrink", "--missing", "impute"]);
        Try("run, learned", ["run", .. study, "--method", "learned", "--splits", "1"]);
        Try("compare", ["compare", .. study, "--n-pcs", "4", "--methods", "greedy,shrink"]);
        Try("run, auto", ["run", .. study, "--method", "auto", "--n-pcs", "4", "--splits", "1"]);
        Try("fit", ["fit", .. study, "--n-pcs", "8", "--no-plots"]);

        File.WriteAllLines(
            In("studies.tsv"),
            [
                "study\tdata\tmodel\tsamples\tgroup",
                .. ((string[])["tumor", "normal"]).Select(name => $"{name}\tcounts.tsv\tfits\tsamples.tsv\t{name}"),
            ]
        );
        Try("replicate", ["replicate", "--studies", In("studies.tsv"), "--out", In("studies")]);
        Try("consensus", ["consensus", "--studies", In("studies.tsv"), "--out", In("studies")]);

        string[] model = [.. input, "--model", In("fits/model.corradjust")];
        string[] group = [.. model, "--group", "tumor"];
        Try("transform", ["transform", .. model, "--features-in-rows", "--add-group-means", "--out", In("applied")]);
        Try("score", ["score", .. group, "--out", In("applied")]);
        Try("network", ["network", .. group, "--min-corr", "0", "--out", In("applied")]);
        Try("candidates", ["candidates", .. group, "--out", In("applied")]);
        Try("diff", ["diff", .. model, "--top", "200000", "--out", In("applied")]);
        Try("neighbours", ["export", .. group, "--neighbours", "40", "--out", In("pairs.parquet")]);
        Try("export, adjusted", ["export", .. group, "--top", "3000000", "--padj", "--out", In("pairs.tsv.gz")]);
        Try("full Parquet export", ["export", .. group, "--out", In("pairs.parquet")]);
    }

    private void CheckLargerStudy()
    {
        string[] study = [.. Write(Design.Presets["gtex"]), .. Reference(), "--n-pcs", "5", "--out", In("gtex")];
        Try("fit, gtex", ["fit", .. study]);
        Try("run, gtex", ["run", .. study, "--splits", "1"]);
    }

    private void CheckManyCollections()
    {
        string[] input = Write(Design.Small);
        string[] copies = [.. Enumerable.Range(0, 25).Select(n => In($"sets{n}.gmt"))];
        Array.ForEach(copies, copy => File.Copy(In("pathways.gmt"), copy, overwrite: true));
        Try(
            "run, 25 collections",
            [
                "run",
                .. input,
                "--features",
                In("features.tsv"),
                "--counts",
                "--min-pairs",
                "10",
                "--out",
                In("many"),
                "--gmt",
                .. copies,
            ]
        );
    }

    private void CheckManyGroups()
    {
        const int Groups = 50;
        string[] input = Write(Design.Small with { Samples = 24 * Groups });
        string[] ids = [.. File.ReadLines(In("samples.tsv")).Skip(1).Select(line => line.Split('\t')[0])];
        File.WriteAllLines(In("samples.tsv"), ["sample\tgroup", .. ids.Select((id, n) => $"{id}\tg{n % Groups}")]);
        Try(
            "run, 50 groups",
            ["run", .. input, .. Reference(), "--min-pairs", "10", "--n-pcs", "3", "--out", In("groups")]
        );
    }

    private void CheckManySamples()
    {
        string[] study =
        [
            .. Write(new Design(1500, 3000) { Sets = [new("Pathways", 300, 25, 200, 1, 30)] }),
            .. Reference(),
            "--min-pairs",
            "100",
            "--out",
            In("samples"),
        ];
        Try("fit, 1,500 samples", ["fit", .. study]);
        Try("fit, learned, 1,500 samples", ["fit", .. study, "--method", "learned"]);
    }

    private void CheckReading()
    {
        var random = new Random(1);
        IEnumerable<int> samples = Enumerable.Range(0, 2000);
        IEnumerable<string> rows = Enumerable
            .Range(0, 50_000)
            .Select(j => $"g{j}\t{string.Join('\t', samples.Select(_ => random.Next(1, 100)))}");
        File.WriteAllLines(In("large.tsv"), rows.Prepend("gene\t" + string.Join('\t', samples.Select(i => $"s{i}"))));
        string[] fit = ["fit", "--data", In("large.tsv"), "--remove-pcs", "0", "--no-plots", "--out", In("large")];
        Try("fit, 2,000 × 50,000", fit, first: 300);
    }

    private void CheckCells()
    {
        SingleCells.Write(In("cells.h5ad"), cells: 500_000, genes: 5000, donors: 100);
        Try(
            "fit, 500,000 cells",
            ["fit", "--data", In("cells.h5ad"), "--sum-by", "donor", "--remove-pcs", "0", "--out", In("cells")]
        );
    }

    private void Try(string name, string[] arguments, long first = FirstTry)
    {
        List<string> outcomes = [];
        long enough = Named(Run(first));
        if (Run(enough).Error is not null)
        {
            holds = false;
            outcomes.Add("THE FIGURE NAMED IS NOT ENOUGH");
        }

        // The figure errs upwards, so the peaks come closer to smaller budgets.
        long budget = enough * 4 / 5;
        while (budget > first && Run(budget).Error is null)
        {
            budget = budget * 4 / 5;
        }

        Console.WriteLine($"{name}: {string.Join("; ", outcomes)}");

        ToolRun Run(long megabytes)
        {
            ToolRun run = ToolRun.Once([.. arguments, "--max-memory", $"{megabytes}MB"]);
            bool fits = run.PeakBytes <= megabytes * Megabyte;
            holds &= fits;
            string outcome = run.Error is null ? $"in {run.Seconds:0.0} s" : $"refused for {Named(run)}";
            outcomes.Add($"{run.PeakBytes / Megabyte} of {megabytes} MB {outcome}{(fits ? "" : " OVER")}");
            return run;
        }
    }

    /// <summary>The megabytes that a refusal names. Any other error is a fault of the benchmark or the tool.</summary>
    private static long Named(ToolRun refused)
    {
        Match need = Need().Match(refused.Error ?? "") is { Success: true } found
            ? found
            : throw new InvalidOperationException(refused.Error);
        double amount = double.Parse(need.Groups[1].Value, CultureInfo.InvariantCulture);
        return (long)Math.Ceiling(need.Groups[2].Value == "G" ? 1024 * amount : amount);
    }

    private string[] Write(Design design)
    {
        new Study(design).Write(folder);
        return ToolRun.StudyIn(folder);
    }

    private string[] Reference() => ToolRun.ReferenceIn(folder);

    private string In(string name) => Path.Combine(folder, name);
}
