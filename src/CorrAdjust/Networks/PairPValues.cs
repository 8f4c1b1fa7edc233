using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The p-values of a group's correlations, each at its <see cref="PairSampleSize"/>.</summary>
internal sealed class PairPValues(GroupData group)
{
    // With subjects, a pair's sample size is rounded down by at most 1%.
    private const double Step = 0.01;
    private readonly CorrelationPValues complete = new(group.SampleSize);
    private readonly PairSampleSize sizes = new(group);

    // By the number of samples lost. Two threads may each make one; they are equal.
    private readonly CorrelationPValues?[] reduced = new CorrelationPValues?[group.Rows.Length + 1];

    // By the number of steps down from the sample size.
    private readonly CorrelationPValues?[] stepped = new CorrelationPValues?[
        1 + (int)Math.Ceiling(Math.Log(group.Depth) / Step)
    ];
    private AdjustedPValues? adjusted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(float correlation, int first, int second)
    {
        if (sizes.IsUniform)
            return complete.Of(correlation);
        double size = sizes.Measured(first, second);
        CorrelationPValues test = sizes.IsWhole
            ? reduced[(int)Math.Round(sizes.Greatest - size)] ??= new CorrelationPValues(size)
            : RoundedDown(size);
        return test.Of(Deflated(correlation, sizes.Inflation(first, second)));
    }

    /// <summary>Readies <see cref="Adjusted"/>, by a pass over the family of pairs.</summary>
    public void AdjustOver(TileLayout layout, TileSource correlations, Execution execution)
    {
        using var strengths = new ConvertedTiles(layout, correlations, (r, first, second) =>
            StrengthOf(Of(r, first, second))
        );
        adjusted = AdjustedPValues.Count(layout, strengths, strength => Math.Exp(-strength * strength / 2), execution);
    }

    /// <summary>For the p-value of a pair in the family; NaN before <see cref="AdjustOver"/>.</summary>
    public double Adjusted(double pValue) =>
        adjusted is null ? double.NaN : Math.Max(pValue, adjusted.At(StrengthOf(pValue)));

    /// <summary>The correlation whose t statistic is smaller by the root of the factor.</summary>
    private static float Deflated(float r, float factor) =>
        factor > 1 ? r / MathF.Sqrt(r * r + factor * (1 - r * r)) : r;

    private CorrelationPValues RoundedDown(double size)
    {
        int steps = Math.Max(0, (int)Math.Ceiling(Math.Log(Math.Max(1, group.SampleSize) / Math.Max(1, size)) / Step));
        return stepped[steps] ??= new CorrelationPValues(group.SampleSize * Math.Exp(-steps * Step));
    }

    private static float StrengthOf(double pValue) => (float)Math.Sqrt(-2 * Math.Log(pValue));
}
