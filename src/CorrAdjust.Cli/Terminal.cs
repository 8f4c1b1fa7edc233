using Spectre.Console;

namespace CorrAdjustNet.Cli;

/// <summary>Shows progress on standard error: a bar with the time left on a terminal, and plain lines in a log.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive)
{
    public string Show(bool quiet, Func<IProgress<ProgressReport>, string> work) => IsInteractive && !quiet ? ShowBar(work) : ShowLines(quiet, work);

    private string ShowLines(bool quiet, Func<IProgress<ProgressReport>, string> work)
    {
        string? stage = null;
        return work(new Listener(report =>
        {
            if (report.Warning is not null) Error.WriteLine($"Warning: {report.Warning}");
            else if (!quiet && (report.Note is not null || report.Stage != stage)) Error.WriteLine(report.Note ?? $"{stage = report.Stage}...");
        }));
    }

    private string ShowBar(Func<IProgress<ProgressReport>, string> work)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true).HideCompleted(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn { Width = 28 }, new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask("Reading the input", maxValue: 1).IsIndeterminate();
                return work(new Listener(report =>
                {
                    if (report.Warning is not null) console.MarkupLineInterpolated(System.Globalization.CultureInfo.InvariantCulture, $"[yellow]Warning:[/] {report.Warning.Message}");
                    else if (report.Note is not null) console.WriteLine(report.Note);
                    else if (report.Fraction > 0) task.IsIndeterminate(false).Value = report.Fraction;
                    else task = Replace(task, context.AddTask(report.Stage, maxValue: 1).IsIndeterminate());
                }));
            });

        static ProgressTask Replace(ProgressTask done, ProgressTask next)
        {
            done.Value = done.MaxValue;
            done.StopTask();
            return next;
        }
    }

    /// <summary>Progress&lt;T&gt; would deliver reports late and out of order.</summary>
    private sealed class Listener(Action<ProgressReport> listen) : IProgress<ProgressReport>
    {
        public void Report(ProgressReport value) => listen(value);
    }
}
