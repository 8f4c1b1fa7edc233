using System.Diagnostics;
using System.Reflection;

namespace CorrAdjustNet.Benchmarks;

/// <summary>One run of the tool as a process of its own, with its stages timed from the lines it prints.</summary>
internal sealed record ToolRun(double Seconds, long PeakBytes, IReadOnlyList<(string Name, double Seconds)> Stages)
{
    private static readonly string Tool = typeof(ToolRun)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "Tool")
        .Value!;

    public double Search => Stages.Single(stage => stage.Name.StartsWith("Search", StringComparison.Ordinal)).Seconds;

    public static ToolRun Median(int runs, params string[] arguments) =>
        Enumerable.Range(0, runs).Select(_ => Once(arguments)).OrderBy(run => run.Seconds).ElementAt(runs / 2);

    public override string ToString() =>
        $"{Seconds:0.00} s, peak {PeakBytes / 1e9:0.00} GB "
        + $"({string.Join(", ", Stages.Select(stage => $"{stage.Name.ToLowerInvariant()} {stage.Seconds:0.00}"))})";

    private static ToolRun Once(string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo("dotnet", [Tool, .. arguments])
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
            }
        )!;
        List<(string Name, double At)> starts = [("Starting and reading", 0)];
        string last = "";
        Task listening = Task.Factory.StartNew(
            () =>
            {
                while (process.StandardError.ReadLine() is { } line)
                {
                    if ((last = line).EndsWith("...", StringComparison.Ordinal))
                        starts.Add((line[..^3], clock.Elapsed.TotalSeconds));
                }
            },
            TaskCreationOptions.LongRunning
        );
        long peak = 0;
        while (!process.WaitForExit(25))
            peak = Math.Max(peak, Peak(process));
        listening.Wait();
        starts.Add(("", clock.Elapsed.TotalSeconds));
        return process.ExitCode == 0
            ? new ToolRun(
                starts[^1].At,
                peak,
                [.. starts.Zip(starts.Skip(1), (stage, next) => (stage.Name, next.At - stage.At))]
            )
            : throw new InvalidOperationException(last);
    }

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
