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
            if (said.Add(message))
                listener?.Invoke(new ProgressReport(stage, fraction, OptionNames.Spell(message, spelling), null));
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
