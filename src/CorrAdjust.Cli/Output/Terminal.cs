using Spectre.Console;
using Spectre.Console.Rendering;

namespace CorrAdjustNet.Cli;

/// <summary>
/// Shows progress on standard error: a bar with the time left on a terminal, and plain lines in a log.
/// </summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive) : IAudience
{
    public void Work(bool quiet, string? folder, Func<IProgress<ProgressReport>, string> work, bool outputIsTaken)
    {
        string result =
            IsInteractive && !quiet
                ? ShowBar(work)
                : work(new ProgressLines(quiet, Error.WriteLine, warning => Error.WriteLine($"Warning: {warning}")));

        // A line for people must not end up inside a piped table.
        if (!quiet)
        {
            (outputIsTaken ? Error : Out).WriteLine(result);
        }
    }

    public void Fail(string message, string? advice) =>
        Error.WriteLine(advice is null ? $"Error: {message}" : $"Error: {message} See '{advice}'.");

    private string ShowBar(Func<IProgress<ProgressReport>, string> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .HideCompleted(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn { Width = 28 },
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                ProgressTask task = context.AddTask("Reading the input", maxValue: 1).IsIndeterminate();
                return work(
                    new Listener(report =>
                    {
                        if (report.Warning is not null)
                            console.Write(new Line($"Warning: {report.Warning}", new Style(Color.Yellow)));
                        else if (report.Note is not null)
                            console.Write(new Line(report.Note, Style.Plain));
                        else if (report.Fraction > 0)
                            task.IsIndeterminate(false).Value = report.Fraction;
                        else
                            task = Replace(task, context.AddTask(report.Stage, maxValue: 1).IsIndeterminate());
                    })
                );
            });

        static ProgressTask Replace(ProgressTask done, ProgressTask next)
        {
            done.Value = done.MaxValue;
            done.StopTask();
            return next;
        }
    }

    /// <summary>
    /// A line above the bar. It first erases the bar, whose end would otherwise show after a short line.
    /// </summary>
    private sealed class Line(string text, Style style) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            [Segment.Control("\e[J"), new Segment(text, style), Segment.LineBreak];
    }

    /// <summary>Progress&lt;T&gt; would deliver reports late and out of order.</summary>
    private sealed class Listener(Action<ProgressReport> listen) : IProgress<ProgressReport>
    {
        public void Report(ProgressReport value) => listen(value);
    }
}
