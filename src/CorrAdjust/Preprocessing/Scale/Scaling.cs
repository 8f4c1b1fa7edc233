using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>How a table's values are brought to a log scale.</summary>
/// <param name="Scale">What they are taken for.</param>
/// <param name="Pseudocount">What is added before logarithms are taken.</param>
/// <param name="OverrulesValues">Whether the user declared a scale that the values do not suggest.</param>
internal sealed record Scaling(DataScale Scale, double Pseudocount = 1, bool OverrulesValues = false)
{
    /// <summary>Null unless the values are logged counts.</summary>
    public Logarithm? Logarithm { get; init; }

    public bool IsCounts => Scale is DataScale.Counts or DataScale.LoggedCounts;

    /// <summary>Whether values of log2(x + 1) get a larger pseudocount.</summary>
    public bool RaisesLogs => Scale == DataScale.Log && Pseudocount != 1;

    /// <summary>A scale that the values do not suggest, or logarithms that are to stay as they are.</summary>
    public static Scaling Declared(DataScale scale, ScaleSurvey survey) =>
        scale == DataScale.LoggedCounts && survey.IsBeyondLogs
            ? throw new CorrAdjustException(
                $"The values are too large for logarithms. Leave out {Option("Scale", scale)}."
            )
            : new(
                scale,
                scale == DataScale.Linear ? survey.Pseudocount : 1,
                OverrulesValues: scale != survey.Scaling.Scale
            )
            {
                Logarithm = scale == DataScale.LoggedCounts ? new Logarithm() : null,
            };

    /// <summary>A copy on a log scale, without regard to depth. A negative amount counts as 0.</summary>
    public Columns ToLogs(Columns values, Execution execution)
    {
        Columns logs = values.Copy();
        if (Scale == DataScale.Log && !RaisesLogs)
            return logs;
        logs.ForEach(execution, j =>
        {
            foreach (ref double value in logs[j])
                value = LogOf(value, sizeFactor: 1);
        });
        return logs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogOf(double value, double sizeFactor)
    {
        double amount = Scale == DataScale.Log ? double.Exp2(value) - 1 : value;
        return Math.Log2(Math.Max(0, amount) / sizeFactor + Pseudocount);
    }

    /// <summary>To follow "The values are".</summary>
    public override string ToString() =>
        Scale switch
        {
            DataScale.Counts => "counts, so they are normalised for depth and become log2(x + 1)",
            DataScale.LoggedCounts =>
                $"{Logarithm}, so the counts are restored, normalised for depth and become log2(x + 1)",
            DataScale.Linear => Invariant($"on a linear scale, so they become log2(x + {Pseudocount:g})"),
            _ when RaisesLogs => Invariant(
                $"like log2(x + 1) of shallow libraries, so they become log2(x + {Pseudocount:g})"
            ),
            _ => "on a log scale, so they are used as they are",
        };
}
