namespace CorrAdjustNet;

/// <summary>Collects one call's warnings and passes its news on.</summary>
internal sealed class Reporter(Action<ProgressReport>? listener, OptionSpelling? spelling = null)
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
            lock (gate)
                return [.. warnings];
        }
    }

    /// <summary>A reporter whose news comes out here, under a study's name.</summary>
    public Reporter About(string study)
    {
        string name = Wording.Printable(study);
        return Diverted(PassOn);

        void PassOn(ProgressReport report)
        {
            if (report.Warning is { } warning)
                Warn(warning.Kind, $"{name}: {warning.Template}");
            else if (report.Note is not null)
                Note($"{name}: {report.Note}");
            else if (report.Fraction == 0)
                Begin($"{report.Stage} ({name})");
            else
                Advance(report.Fraction);
        }
    }

    /// <summary>A reporter that spells options as this one does, and tells only the given listener.</summary>
    public Reporter Diverted(Action<ProgressReport> other) => new(other, spelling);

    /// <summary>Passes on what a <see cref="Diverted"/> reporter has said.</summary>
    public void Repeat(ProgressReport report)
    {
        if (report.Warning is { } warning)
            Warn(warning.Kind, $"{warning.Template}");
        else if (report.Note is not null)
            Note(report.Note);
        else if (report.Fraction == 0)
            Begin(report.Stage);
        else
            Advance(report.Fraction);
    }

    public void Begin(string name)
    {
        lock (gate)
        {
            stage = name;
            fraction = 0;
            listener?.Invoke(new ProgressReport(stage, fraction, null, null));
        }
    }

    public void Advance(double done)
    {
        lock (gate)
        {
            bool isNews = done >= fraction + 0.002 || (done >= 1 && fraction < 1);
            if (!isNews)
                return;
            fraction = Math.Min(1, done);
            listener?.Invoke(new ProgressReport(stage, fraction, null, null));
        }
    }

    public void Note(string message)
    {
        lock (gate)
        {
            string spelled = OptionNames.Spell(message, spelling);
            if (said.Add(spelled))
                listener?.Invoke(new ProgressReport(stage, fraction, spelled, null));
        }
    }

    public void Warn(WarningKind kind, Message message)
    {
        var warning = new CorrAdjustWarning(kind, Invariant(message), spelling);
        lock (gate)
        {
            if (!said.Add(warning.Message))
                return;
            warnings.Add(warning);
            listener?.Invoke(new ProgressReport(stage, fraction, null, warning));
        }
    }
}
