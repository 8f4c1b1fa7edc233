using System.Diagnostics;
using System.Reflection;

namespace CorrAdjustNet.Benchmarks;

/// <summary>One run of the tool as a process of its own, with its stages timed from the lines it prints.</summary>
/// <param name="Seconds">Of the whole process.</param>
/// <param name="PeakBytes">Its largest resident size.</param>
/// <param name="Stages">In order.</param>
/// <param name="Error">Its last line, if it failed.</param>
internal sealed record ToolRun(
    double Seconds,
    long PeakBytes,
    IReadOnlyList<(string Name, double Seconds)> Stages,
    string? Error
)
{
    /// <summary>On all threads together, as last seen.</summary>
    public double CpuSeconds { get; private init; }

    /// <summary>On two cores, the time for which only one had work.</summary>
    public double SecondsOnOneThread => 2 * Seconds - CpuSeconds;

    private static readonly string Built = typeof(ToolRun)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "Tool")
        .Value!;

    /// <summary>The installed tool if CORRADJUST_TOOL names it, and otherwise the one just built.</summary>
    private static readonly string[] Command = Environment.GetEnvironmentVariable("CORRADJUST_TOOL") is { } installed
        ? [installed]
        : ["dotnet", Built];

    public static string[] StudyIn(string folder) =>
        ["--data", Path.Combine(folder, "counts.tsv"), "--samples", Path.Combine(folder, "samples.tsv")];

    public static string[] ReferenceIn(string folder) =>
        [
            "--features",
            Path.Combine(folder, "features.tsv"),
            "--collections",
            Path.Combine(folder, "collections.json"),
            "--counts",
        ];

    public static ToolRun Median(int runs, params string[] arguments)
    {
        ToolRun median = Enumerable
            .Range(0, runs)
            .Select(_ => Once(arguments))
            .OrderBy(run => run.Seconds)
            .ElementAt(runs / 2);
        return median.Error is null ? median : throw new InvalidOperationException(median.Error);
    }

    public static ToolRun Once(string[] arguments, string[]? tool = null)
    {
        tool ??= Command;
        var start = new ProcessStartInfo(tool[0], [.. tool[1..], .. arguments])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        List<(string Name, double At)> starts = [("Starting and reading", 0)];
        string last = "";
        Task listening = Task.Factory.StartNew(Listen, TaskCreationOptions.LongRunning);
        long peak = 0;
        double cpu = 0;
        while (!process.WaitForExit(10))
        {
            var (bytes, seconds) = Usage(process);
            peak = Math.Max(peak, bytes);
            cpu = Math.Max(cpu, seconds);
        }
        listening.Wait();
        starts.Add(("", clock.Elapsed.TotalSeconds));
        (string, double)[] stages = [.. starts.Zip(starts.Skip(1), (stage, next) => (stage.Name, next.At - stage.At))];
        return new ToolRun(starts[^1].At, peak, stages, process.ExitCode == 0 ? null : last) { CpuSeconds = cpu };

        void Listen()
        {
            while (process.StandardError.ReadLine() is { } line)
            {
                last = line;
                if (line.EndsWith("...", StringComparison.Ordinal))
                    starts.Add((line[..^3], clock.Elapsed.TotalSeconds));
            }
        }
    }

    public override string ToString() =>
        $"{Seconds:0.00} s, peak {PeakBytes / 1e9:0.00} GB "
        + $"({string.Join(", ", Stages.Select(stage => $"{stage.Name.ToLowerInvariant()} {stage.Seconds:0.00}"))})";

    private static (long PeakBytes, double CpuSeconds) Usage(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just exited.
            return (0, 0);
        }
    }
}
