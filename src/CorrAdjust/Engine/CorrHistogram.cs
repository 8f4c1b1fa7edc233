using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// One collection's correlations in equal bins over [−1, 1], by subset and by whether the pair is a reference pair.
/// </summary>
internal sealed class CorrHistogram(int workers)
{
    public const int Bins = 2000;
    private readonly long[][] counts = [.. Enumerable.Range(0, workers).Select(_ => new long[4 * Bins])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        int worker,
        PairSubset subset,
        ReadOnlySpan<float> tile,
        ulong[] eligible,
        ReadOnlySpan<ulong> reference
    )
    {
        Span<long> bins = counts[worker].AsSpan(Offset(subset, false), 2 * Bins);
        for (int word = 0; word < eligible.Length; word++)
        {
            for (ulong left = eligible[word], known = reference[word]; left != 0; left &= left - 1)
            {
                int bit = BitOperations.TrailingZeroCount(left);
                float value = tile[word * 64 + bit];
                if (!float.IsNaN(value))
                {
                    bins[
                        (int)(known >> bit & 1) * Bins
                            + Math.Clamp(float.ConvertToIntegerNative<int>((value + 1) * (Bins / 2)), 0, Bins - 1)
                    ]++;
                }
            }
        }
    }

    public long[] Counts(PairSubset subset, bool reference) =>
        subset == PairSubset.All
            ? [.. Counts(PairSubset.Training, reference).Zip(Counts(PairSubset.Validation, reference), (a, b) => a + b)]
            : [.. Enumerable.Range(Offset(subset, reference), Bins).Select(bin => counts.Sum(worker => worker[bin]))];

    private static int Offset(PairSubset subset, bool reference) =>
        ((subset == PairSubset.Training ? 0 : 2) + (reference ? 1 : 0)) * Bins;
}
