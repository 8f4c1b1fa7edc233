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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(float correlation, int first, int second)
    {
        if (gaps is null)
            return complete.Of(correlation);
        int lost = gaps.InEither(first, second);
        return (reduced[lost] ??= new CorrelationPValues(group.SampleSize - lost)).Of(correlation);
    }
}
