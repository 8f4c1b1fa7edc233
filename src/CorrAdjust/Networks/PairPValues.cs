using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The p-values of a group's correlations. A pair's counts only the samples in which both were measured.
/// </summary>
internal sealed class PairPValues(GroupData group)
{
    private readonly CorrelationPValues complete = new(group.SampleSize);
    private readonly Gaps? gaps = group.Gaps?.Among(group.Rows);

    // By the number of samples lost. Two threads may each make one; they are equal.
    private readonly CorrelationPValues?[] reduced = new CorrelationPValues?[group.Rows.Length + 1];

    private AdjustedPValues? adjusted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(float correlation, int first, int second)
    {
        if (gaps is null)
            return complete.Of(correlation);
        int lost = gaps.InEither(first, second);
        return (reduced[lost] ??= new CorrelationPValues(group.SampleSize - lost)).Of(correlation);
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

    private static float StrengthOf(double pValue) => (float)Math.Sqrt(-2 * Math.Log(pValue));
}
