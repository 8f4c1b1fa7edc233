using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// One collection's correlations in equal bins over [−1, 1], by subset and by whether the pair is a reference pair.
/// </summary>
internal sealed class CorrHistogram(PairPlan plan, PairMasks masks, int workers) : ITileReducer
{
    public const int Bins = 2000;
    private readonly long[][] countsByWorker = Jagged.New<long>(workers, 4 * Bins);

    public static long Bytes(int workers) => workers * 4L * Bins * sizeof(long);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        if (!masks.HasEligiblePairs(visit.Tile))
            return;
        Span<ulong> eligible = stackalloc ulong[Tile.Words];
        masks.EligibleBits(visit.Tile, eligible);
        ReadOnlySpan<ulong> reference = masks.ReferenceBits(visit.Tile);
        ReadOnlySpan<float> values = visit.Values;
        Span<long> counts = countsByWorker[visit.Worker].AsSpan(Offset(plan.SubsetOf(visit.Tile), false), 2 * Bins);
        for (int word = 0; word < Tile.Words; word++)
        {
            for (ulong left = eligible[word]; left != 0; left &= left - 1)
            {
                int bit = BitOperations.TrailingZeroCount(left);
                float value = values[word * 64 + bit];
                if (float.IsNaN(value))
                    continue;
                int bin = Math.Clamp(float.ConvertToIntegerNative<int>((value + 1) * (Bins / 2)), 0, Bins - 1);
                int isReference = (int)(reference[word] >> bit & 1);
                counts[isReference * Bins + bin]++;
            }
        }
    }

    public long[] Counts(PairSubset subset, bool reference)
    {
        PairSubset[] parts = subset == PairSubset.All ? [PairSubset.Training, PairSubset.Validation] : [subset];
        long[] total = new long[Bins];
        foreach (int offset in parts.Select(part => Offset(part, reference)))
        {
            for (int bin = 0; bin < Bins; bin++)
                total[bin] += countsByWorker.Sum(counts => counts[offset + bin]);
        }

        return total;
    }

    private static int Offset(PairSubset subset, bool reference) =>
        ((subset == PairSubset.Training ? 0 : 2) + (reference ? 1 : 0)) * Bins;
}
