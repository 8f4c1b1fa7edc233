using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Estimates from the sampled pairs where the K-th rank lies.</summary>
internal static class Brackets
{
    /// <summary>In standard errors. A miss costs one more pass for that set alone, so it need only be rare.</summary>
    public const double UsualMargin = 3.7;
    private const int ThinSample = 2048;

    /// <summary>The share of pairs expected inside a bracket.</summary>
    public static double ExpectedShare(long pairs, double fraction)
    {
        int size = PairSample.SizeFor(pairs);
        return Math.Min(1, 2 * UsualMargin * StandardError(fraction, size, pairs) / size);
    }

    /// <summary>A bracket for each of the updates.</summary>
    public static Bracket[] Estimate(
        LaneUpdates updates,
        float[] atSample,
        CollectionIndex collection,
        TileLayout layout,
        double standardErrors
    )
    {
        // The bracket's ends, as places in the sample counted from the best.
        int size = atSample.Length;
        long pairs = collection.EligiblePairs[(int)PairSubset.All];
        double centre = collection.HighCorrFrac * size;
        double margin = standardErrors * StandardError(collection.HighCorrFrac, size, pairs);
        int highPlace = (int)Math.Max(-1, Math.Floor(centre - margin));
        int lowPlace = (int)Math.Min(size, Math.Ceiling(centre + margin));

        using var sample = new SampledRanks(updates, atSample, collection, layout);
        KeepAtLeast(sample, lowPlace + 1, size);
        var brackets = new Bracket[sample.Sets];
        for (int lane = 0; lane < brackets.Length; lane++)
        {
            Span<long> ranks = sample.RanksOf(lane);
            long low = RankAt(ranks, lowPlace);
            long high = highPlace < 0 ? long.MaxValue : RankAt(ranks, highPlace);
            Debug.Assert(low <= high, "A bracket's ends are in order.");
            brackets[lane] = new Bracket(low, high);
        }

        return brackets;
    }

    /// <summary>
    /// Of the number of sampled pairs above the true cut. The last factor allows for a subset's own K-th rank.
    /// </summary>
    private static double StandardError(double fraction, int size, long pairs) =>
        1 + Math.Sqrt(size * fraction * (1 - fraction) * (1 + 2.0 * size / pairs));

    /// <summary>
    /// A generous cut from a thinner sample leaves few pairs to rank. Should it prove too high, the cut is dropped.
    /// </summary>
    private static void KeepAtLeast(SampledRanks sample, int needed, int size)
    {
        float[] noCuts = new float[LaneUpdates.MostLanes];
        Array.Fill(noCuts, float.NegativeInfinity);
        int stride = Math.Max(1, size / ThinSample);
        sample.Keep(noCuts, stride);

        float[] cuts = [.. noCuts];
        int generousPlace = (int)(1.5 * needed / stride) + 16;
        for (int lane = 0; lane < sample.Sets; lane++)
            cuts[lane] = RankKey.KeyOf(RankAt(sample.RanksOf(lane), generousPlace));
        sample.Keep(cuts, stride: 1);

        for (int lane = 0; lane < sample.Sets; lane++)
        {
            if (cuts[lane] == float.NegativeInfinity || sample.RanksOf(lane).Length >= needed)
                continue;
            sample.Keep(noCuts, stride: 1);
            return;
        }
    }

    /// <summary>The rank at a 0-based place from the best; below every rank if there are too few.</summary>
    private static long RankAt(Span<long> ranks, int place) =>
        place < ranks.Length ? OrderStatistics.Select(ranks, ranks.Length - 1 - place) : long.MinValue;

    /// <summary>The sampled pairs' ranks in each lane, as far down as a cut.</summary>
    private sealed class SampledRanks(
        LaneUpdates updates,
        float[] values,
        CollectionIndex collection,
        TileLayout layout
    ) : IDisposable
    {
        private readonly AlignedBuffer<int> keptPairs = new(values.Length + 2);
        private readonly AlignedBuffer<float> keptKeys = new((values.Length + 2L) * updates.Lanes);
        private readonly AlignedBuffer<long> ranks = new(values.Length);
        private float[] cuts = [];
        private int kept;

        public int Sets => updates.Updates.Length;

        /// <summary>Of every stride-th pair, keeps those that reach the cut of some lane.</summary>
        public void Keep(float[] cutByLane, int stride)
        {
            cuts = cutByLane;
            kept = updates.KeepReaching(
                values,
                collection.Sample,
                stride,
                collection.Sign.Key(),
                cuts,
                keptPairs.Span,
                keptKeys.Span
            );
        }

        /// <summary>Unordered, and valid until the next call.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<long> RanksOf(int lane)
        {
            ReadOnlySpan<int> pairs = keptPairs.Slice(0, kept);
            ReadOnlySpan<float> keys = keptKeys.Span[lane..];
            Span<long> found = ranks.Span;
            int[] rowSlots = collection.Sample.Rows;
            int[] featureAt = layout.FeatureAt;
            int lanes = updates.Lanes;
            float cut = cuts[lane];
            int count = 0;
            for (int n = 0; n < pairs.Length; n++)
            {
                float key = keys[n * lanes];
                found[count] = RankKey.Descending.Rank(key, featureAt[rowSlots[pairs[n]]]);
                count += key >= cut ? 1 : 0;
            }

            return found[..count];
        }

        public void Dispose()
        {
            keptPairs.Dispose();
            keptKeys.Dispose();
            ranks.Dispose();
        }
    }
}
