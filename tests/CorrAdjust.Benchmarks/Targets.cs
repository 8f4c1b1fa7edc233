using System.Diagnostics;
using System.Globalization;

namespace CorrAdjustNet.Benchmarks;

/// <summary>
/// The jobs that users wait for, in units of B: the time that the direct method takes for one candidate on gtex.
/// CORRADJUST_BASELINE may name a program that is given a study's folder and prints such times, one a line.
/// CORRADJUST_LIVERS may name a folder of real studies, as docs/performance.md says.
/// CORRADJUST_EARLIER_TOOL may name an earlier release, whose fits are then timed in turn with ours.
/// </summary>
internal sealed class Targets(string folder)
{
    private double unit;

    public void Run()
    {
        string[] gtex = Write("gtex");
        unit = Baseline("gtex");
        Console.WriteLine($"B = {unit:0.00} s");
        TimeFullSearch("gtex", gtex, unit);
        Time("gtex, compare", null, ["compare", .. gtex]);
        Time("gtex, run --method auto", 9, ["run", .. gtex, "--method", "auto"], rounds: 3, onOneThread: 1);
        if (Environment.GetEnvironmentVariable("CORRADJUST_LIVERS") is { } livers)
            TimeLivers(Path.GetFullPath(livers));

        string[] geuvadis = Write("geuvadis");
        TimeFullSearch("geuvadis", geuvadis, Baseline("geuvadis"));

        string[] biobank = Write("biobank");
        Time("biobank, fit", 11, ["fit", .. biobank]);
        Time("biobank, shrink", null, ["fit", .. biobank, "--method", "shrink"]);
        Time("biobank, learned", 20, ["fit", .. biobank, "--method", "learned"]);

        Time("genome, fit in 4 GB", 15, ["fit", .. Write("genome"), "--max-memory", "4GB"]);
        Console.WriteLine($"B again = {Baseline("gtex"):0.00} s");
    }

    private static double Median(IEnumerable<double> times) => MathNet.Numerics.Statistics.Statistics.Median(times);

    private void Time(string name, double? target, string[] arguments, int rounds = 1, double? onOneThread = null)
    {
        ToolRun run = ToolRun.Median(rounds, arguments);
        Console.WriteLine($"{name}: {run.Seconds / unit:0.0} B{(target is null ? "" : $", target {target}")}; {run}");
        if (onOneThread is not null && Environment.ProcessorCount == 2)
            Console.WriteLine($"  on one thread: {run.SecondsOnOneThread / unit:0.0} B, target {onOneThread}");
    }

    private void TimeLivers(string livers)
    {
        string[] names = ["liver-a", "liver-b", "liver-c"];
        string[] counts = ["--data", Path.Combine(livers, "liver-b", "counts.tsv.gz"), "--samples", SheetOf("liver-b")];
        Time("liver-b, run", 7, ["run", .. counts, .. Out("run")], rounds: 3, onOneThread: 1);

        foreach (string name in names)
            ToolRun.Median(1, ["fit", "--data", DataOf(name), "--method", "shrink", .. Out(name)]);
        string studies = Path.Combine(folder, "studies.tsv");
        IEnumerable<string> rows = names.Select(name => $"{name}\t{DataOf(name)}\t{name}\t{SheetOf(name)}");
        File.WriteAllLines(studies, rows.Prepend("study\tdata\tmodel\tsamples"));

        string[] first =
        [
            "--model",
            Path.Combine(folder, names[0]),
            "--data",
            DataOf(names[0]),
            "--samples",
            SheetOf(names[0]),
        ];
        Time("liver-a, network", 1.5, ["network", .. first, .. Out("network")], rounds: 3);
        Time("livers, consensus", 3.5, ["consensus", "--studies", studies, .. Out("consensus")], rounds: 3);
        Time("livers, replicate", 3.5, ["replicate", "--studies", studies, .. Out("replicate")], rounds: 3);

        string DataOf(string study) => Path.Combine(livers, study, "data.tsv.gz");

        string SheetOf(string study) => Path.Combine(livers, study, "samples.tsv");

        string[] Out(string name) => ["--out", Path.Combine(folder, name)];
    }

    private static void TimeFullSearch(string name, string[] study, double perCandidate)
    {
        const int Rounds = 7;
        string? earlier = Environment.GetEnvironmentVariable("CORRADJUST_EARLIER_TOOL");
        List<ToolRun> ours = [];
        List<double> ratios = [];
        for (int round = 0; round < Rounds; round++)
        {
            ours.Add(ToolRun.Median(1, ["fit", .. study, "--as-published"]));
            if (earlier is not null)
                ratios.Add(ours[^1].Seconds / ToolRun.Once(["fit", .. study, "--as-published"], [earlier]).Seconds);
        }

        ToolRun median = ours.OrderBy(run => run.Seconds).ElementAt(Rounds / 2);
        int pcs = Design.Presets[name].PCs;
        double speedUp = perCandidate * (pcs * (pcs + 1) / 2 + 1) / median.Seconds;
        string against = earlier is null ? "" : $", {Median(ratios):0.00} of the earlier release's time";
        Console.WriteLine(
            $"{name}, fit --as-published: {speedUp:0} times as fast as the direct method{against}; {median}"
        );
    }

    private double Baseline(string name)
    {
        if (Environment.GetEnvironmentVariable("CORRADJUST_BASELINE") is not { } program)
            return DirectMethod.SecondsPerCandidate(new Study(Design.Presets[name]));

        using Process process = Process.Start(
            new ProcessStartInfo(program, [Path.Combine(folder, name)]) { RedirectStandardOutput = true }
        )!;
        string[] lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Median(lines.Select(line => double.Parse(line, CultureInfo.InvariantCulture)));
    }

    private string[] Write(string name)
    {
        Design design = Design.Presets[name];
        string own = Directory.CreateDirectory(Path.Combine(folder, name)).FullName;
        new Study(design).Write(own);
        GC.Collect();

        // A biobank's candidates are those up to the knee.
        string[] candidates = name == "biobank" ? [] : ["--n-pcs", $"{design.PCs}"];
        return [.. ToolRun.StudyIn(own), .. ToolRun.ReferenceIn(own), .. candidates, "--out", Path.Combine(own, "out")];
    }
}
