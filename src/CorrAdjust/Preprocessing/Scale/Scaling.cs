namespace CorrAdjustNet;

/// <summary>How a table's values are brought to a log scale.</summary>
/// <param name="Scale">What they are taken for.</param>
/// <param name="Pseudocount">What is added before logarithms are taken.</param>
/// <param name="OverrulesValues">Whether the user declared a scale that the values do not suggest.</param>
internal sealed record Scaling(DataScale Scale, double Pseudocount = 1, bool OverrulesValues = false)
{
    public bool IsCounts => Scale == DataScale.Counts;

    /// <summary>The declared scale, or else the one that the values suggest.</summary>
    public static Scaling Of(Columns values, DataScale? declared)
    {
        var survey = new ScaleSurvey(values);
        DataScale scale = declared ?? survey.Scale;
        double pseudocount = scale == DataScale.Linear ? survey.Pseudocount : 1;
        return new Scaling(scale, pseudocount, OverrulesValues: scale != survey.Scale);
    }

    /// <summary>A copy on a log scale, without regard to depth. A negative amount counts as 0.</summary>
    public Columns ToLogs(Columns values, Execution execution)
    {
        Columns logs = values.Copy();
        if (Scale == DataScale.Log)
            return logs;
        logs.ForEach(execution, j =>
        {
            foreach (ref double value in logs[j])
                value = Math.Log2(Math.Max(0, value) + Pseudocount);
        });
        return logs;
    }

    /// <summary>To follow "The values are".</summary>
    public override string ToString() =>
        Scale switch
        {
            DataScale.Counts => "counts, so they are normalised for depth and become log2(x + 1)",
            DataScale.Linear => Invariant($"on a linear scale, so they become log2(x + {Pseudocount:g})"),
            _ => "on a log scale, so they are used as they are",
        };
}
