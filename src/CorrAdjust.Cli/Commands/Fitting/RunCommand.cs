using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class RunCommand()
    : FitCommand("run", "Do everything: fit, check, clean, find and test the modules, and write report.html.")
{
    private readonly CleanDataFlags form = new();
    private readonly NetworkFlags graph = new();
    private readonly Option<bool> noNetwork = Flags.Switch("--no-network", "Find no modules.");
    private readonly Option<string> test = Flags.Text(
        "--test",
        "FILE",
        "Samples that the fit does not see, to check the gain on. Default: three random splits."
    );
    private readonly Option<int?> top = Flags.Whole(
        "--top",
        "The strongest pairs to export for each group. Default: 10000."
    );

    protected override OptionGroup[] OwnOptions =>
        [new("Test samples", test, Refit), new("Results", [top, noNetwork, .. form.All]), graph.Group];

    protected override string Execute(Job job)
    {
        var options = new RunOptions
        {
            Fit = ChooseFit(job),
            CleanData = form.Of(job),
            Network = job.Get(noNetwork) ? null : graph.Of(job),
            CommandLine = job.CommandLine,
        };
        options = options with { TopPairs = job.Get(top) ?? options.TopPairs };
        var (model, data, samples) = Load(job, (fresh, size) => fresh.EstimateMemory(size, options));
        model.RefitPreprocessing = job.Get(Refit);
        if (job.Get(test) is { } path)
            options = options with { TestData = ReadMatrix(job, [path], job.Cancellation) };
        RunResult result = model.Run(data, samples, options, job.Progress, job.Cancellation);
        string modules =
            result.Networks.Count > 0 ? string.Concat(OfModules(result).Select(sentence => "\n" + sentence)) : "";
        return $"{result.Verdict}{modules}\nModel: {Path.Combine(job.Get(Out)!, ModelName)}\nReport: {result.ReportPath}";
    }

    /// <summary>The verdict has told of the correction and its check.</summary>
    private static IEnumerable<string> OfModules(RunResult result) =>
        [.. result.Findings.SkipLast(5), .. result.Findings.TakeLast(3)];
}
