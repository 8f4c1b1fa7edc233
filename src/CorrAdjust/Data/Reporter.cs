namespace CorrAdjustNet;

/// <summary>What a warning is about. Later releases may add kinds.</summary>
public enum WarningKind
{
    /// <summary>A collection covers few of the features.</summary>
    LowCoverage,

    /// <summary>Names look like dates that a spreadsheet made of gene symbols.</summary>
    DateLikeNames,

    /// <summary>The data looks like raw counts but was not declared so, or the reverse.</summary>
    DataScale,

    /// <summary>Features were left out.</summary>
    FeaturesDropped,

    /// <summary>Features have no variance in a group, so their correlations there are undefined.</summary>
    UndefinedCorrelations,

    /// <summary>A group has few samples.</summary>
    FewSamples,

    /// <summary>The number of candidate PCs or iterations is not the one asked for, or there was no knee.</summary>
    CandidateCount,

    /// <summary>No feature is significantly enriched, so the PCs chosen may reflect chance.</summary>
    NoSignal,

    /// <summary>A column of the sample annotation may not mean what it was taken to.</summary>
    SampleVariable,

    /// <summary>A check could not be made.</summary>
    CheckSkipped,
}

/// <summary>Something that did not stop the work but may affect its meaning.</summary>
public sealed class CorrAdjustWarning
{
    internal CorrAdjustWarning(WarningKind kind, string message) => (Kind, Message) = (kind, message);

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>The place, the cause and what to do.</summary>
    public string Message { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}

/// <summary>News from a long call: a step of a stage, a note or a warning. It may arrive on any thread, one at a time.</summary>
public sealed class ProgressReport
{
    internal ProgressReport(string stage, double fraction, string? note, CorrAdjustWarning? warning) => (Stage, Fraction, Note, Warning) = (stage, fraction, note, warning);

    /// <summary>What is being done, in words for people.</summary>
    public string Stage { get; }

    /// <summary>How much of this stage is done, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>A line worth showing, such as a collection's coverage; otherwise null.</summary>
    public string? Note { get; }

    /// <summary>A new warning; otherwise null.</summary>
    public CorrAdjustWarning? Warning { get; }
}

/// <summary>Collects one call's warnings and passes its news on.</summary>
internal sealed class Reporter(Action<ProgressReport>? listener)
{
    private readonly Lock gate = new();
    private readonly List<CorrAdjustWarning> warnings = [];
    private readonly HashSet<string> said = [];
    private string stage = "Checking the input";
    private double fraction;

    public static Reporter Silent => new(null);

    public CorrAdjustWarning[] Warnings
    {
        get
        {
            lock (gate) return [.. warnings];
        }
    }

    public void Begin(string name)
    {
        lock (gate) listener?.Invoke(new ProgressReport(stage = name, fraction = 0, null, null));
    }

    public void Advance(double done)
    {
        lock (gate)
        {
            if (done >= fraction + 0.002 || (done >= 1 && fraction < 1)) listener?.Invoke(new ProgressReport(stage, fraction = Math.Min(1, done), null, null));
        }
    }

    public void Note(string message)
    {
        lock (gate)
        {
            if (said.Add(message)) listener?.Invoke(new ProgressReport(stage, fraction, message, null));
        }
    }

    public void Warn(WarningKind kind, FormattableString message)
    {
        var warning = new CorrAdjustWarning(kind, Invariant(message));
        lock (gate)
        {
            if (!said.Add(warning.Message)) return;
            warnings.Add(warning);
            listener?.Invoke(new ProgressReport(stage, fraction, null, warning));
        }
    }
}
