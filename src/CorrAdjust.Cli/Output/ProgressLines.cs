namespace CorrAdjustNet.Cli;

/// <summary>Progress as plain lines, for a log or a package: each stage once, and the time left while a stage drags on.</summary>
internal sealed class ProgressLines(bool quiet, Action<string> say, Action<string> warn) : IProgress<ProgressReport>
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(5);

    private string? stage;
    private DateTimeOffset began;
    private double startedAt;
    private DateTimeOffset lastSaid;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public void Report(ProgressReport value)
    {
        if (value.Warning is not null)
        {
            warn(value.Warning.ToString());
        }
        else if (!quiet && (value.Note ?? LineAbout(value)) is { } line)
        {
            say(line);
        }
    }

    private static string Rounded(TimeSpan time) =>
        time.TotalSeconds < 100 ? $"{Math.Ceiling(time.TotalSeconds)} s" : $"{Math.Round(time.TotalMinutes)} min";

    private string? LineAbout(ProgressReport report)
    {
        DateTimeOffset now = Clock.GetUtcNow();
        bool isNew = report.Stage != stage;
        if (isNew || report.Fraction == 0)
        {
            stage = report.Stage;
            began = now;
            startedAt = report.Fraction;
            lastSaid = now;
            return isNew ? $"{stage}..." : null;
        }

        // The pauses grow, so that a stage of hours does not fill the log.
        TimeSpan spent = now - began;
        if (
            report.Fraction >= 1
            || report.Fraction <= startedAt
            || now - lastSaid < ShortestPause
            || now - lastSaid < spent / 5
        )
        {
            return null;
        }

        lastSaid = now;
        TimeSpan left = spent * (1 - report.Fraction) / (report.Fraction - startedAt);
        return $"{stage}: {Math.Floor(100 * report.Fraction)}%, about {Rounded(left)} left";
    }
}
