using System.Diagnostics;
using System.Globalization;

namespace CorrAdjustNet.Benchmarks;

/// <summary>
/// The jobs that users wait for, in units of B: the time that the direct method takes for one candidate on gtex.
/// CORRADJUST_BASELINE may name a program that is given a study's folder and prints such times, one a line.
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
        Time("gtex, compare", 5, ["compare", .. gtex]);
        Time("gtex, run --method auto", 10, ["run", .. gtex, "--method", "auto"]);

        string[] geuvadis = Write("geuvadis");
        TimeFullSearch("geuvadis", geuvadis, Baseline("geuvadis"));

        string[] biobank = Write("biobank");
        Time("biobank, fit", 10, ["fit", .. biobank]);
        Time("biobank, shrink", 12, ["fit", .. biobank, "--method", "shrink"]);
        Time("biobank, learned", 25, ["fit", .. biobank, "--method", "learned"]);

        Time("genome, fit in 4 GB", 12, ["fit", .. Write("genome"), "--max-memory", "4GB"]);
        Console.WriteLine($"B again = {Baseline("gtex"):0.00} s");
    }

    private static double Median(IEnumerable<double> times) => MathNet.Numerics.Statistics.Statistics.Median(times);

    private void Time(string name, double target, string[] arguments)
    {
        ToolRun run = ToolRun.Median(1, arguments);
        Console.WriteLine($"{name}: {run.Seconds / unit:0.0} B, target {target}; {run}");
    }

    private static void TimeFullSearch(string name, string[] study, double perCandidate)
    {
        const int Rounds = 7;
        string? earlier = Environment.GetEnvironmentVariable("CORRADJUST_EARLIER_TOOL");
        List<ToolRun> ours = [];
        List<double> ratios = [];
        for (int round = 0; round < Rounds; round++)
        {
            ours.Add(ToolRun.Median(1, ["fit", .. study]));
            if (earlier is not null)
                ratios.Add(ours[^1].Seconds / ToolRun.Once(["fit", .. study], [earlier]).Seconds);
        }

        ToolRun median = ours.OrderBy(run => run.Seconds).ElementAt(Rounds / 2);
        int pcs = Design.Presets[name].PCs;
        double speedUp = perCandidate * (pcs * (pcs + 1) / 2 + 1) / median.Seconds;
        string against = earlier is null ? "" : $", {Median(ratios):0.00} of the earlier release's time";
        Console.WriteLine($"{name}, fit: {speedUp:0} times as fast as the direct method{against}; {median}");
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
