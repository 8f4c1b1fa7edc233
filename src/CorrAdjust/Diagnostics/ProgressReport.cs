namespace CorrAdjustNet;

/// <summary>
/// News from a long call: a step of a stage, a note or a warning. It may arrive on any thread, one at a time.
/// </summary>
public sealed class ProgressReport
{
    internal ProgressReport(string stage, double fraction, string? note, CorrAdjustWarning? warning)
    {
        Stage = stage;
        Fraction = fraction;
        Note = note;
        Warning = warning;
    }

    /// <summary>What is being done, in words for people.</summary>
    public string Stage { get; }

    /// <summary>How much of this stage is done, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>A line worth showing, such as a collection's coverage; otherwise null.</summary>
    public string? Note { get; }

    /// <summary>A new warning; otherwise null.</summary>
    public CorrAdjustWarning? Warning { get; }

    /// <summary>The warning, the note, or the stage.</summary>
    public override string ToString() => Warning?.Message ?? Note ?? Invariant($"{Stage}: {Fraction:0%}");
}
