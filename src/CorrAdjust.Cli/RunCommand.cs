using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class RunCommand : FitCommand
{
    private readonly Option<string> test;
    private readonly Option<int?> top;

    public RunCommand()
        : this(
            Flags.Text(
                "--test",
                "FILE",
                "Samples that the fit does not see, to check the gain on. Default: three random splits."
            ),
            Flags.Whole("--top", "The strongest pairs to export for each group. Default: 10000.")
        ) { }

    private RunCommand(Option<string> test, Option<int?> top)
        : base("run", "Do everything: fit, clean, score, export the top pairs, and write report.html.", [test, top])
    {
        this.test = test;
        this.top = top;
    }

    protected override string Execute(Job job)
    {
        var options = new RunOptions { Fit = ChooseFit(job) };
        options = options with { TopPairs = job.Get(top) ?? options.TopPairs };
        var (model, data, samples) = Load(job);
        options = options with
        {
            TestData = job.Get(test) is { } path ? ReadMatrix(job, path, job.Cancellation) : null,
        };
        RunResult result = model.Run(data, samples, options, job.Progress, job.Cancellation);
        return $"{result.Verdict}\nReport: {result.ReportPath}";
    }
}
