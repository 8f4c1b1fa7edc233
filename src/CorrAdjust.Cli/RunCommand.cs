using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class RunCommand()
    : FitCommand("run", "Do everything: fit, clean, score, export the top pairs, and write report.html.")
{
    private readonly CleanDataFlags form = new();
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
        [new("Test samples", test, Refit), new("Results", [top, .. form.All])];

    protected override string Execute(Job job)
    {
        var options = new RunOptions
        {
            Fit = ChooseFit(job),
            CleanData = form.Of(job),
            CommandLine = job.CommandLine,
        };
        options = options with { TopPairs = job.Get(top) ?? options.TopPairs };
        var (model, data, samples) = Load(job);
        model.RefitPreprocessing = job.Get(Refit);
        if (job.Get(test) is { } path)
            options = options with { TestData = ReadMatrix(job, path, job.Cancellation) };
        RunResult result = model.Run(data, samples, options, job.Progress, job.Cancellation);
        return $"{result.Verdict}\nModel: {Path.Combine(job.Get(Out)!, ModelName)}\nReport: {result.ReportPath}";
    }
}
