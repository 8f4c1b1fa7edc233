using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Estimates from the sampled pairs where the K-th rank lies.</summary>
internal static class Brackets
{
    /// <summary>In standard errors. A miss costs one more pass for that set alone, so it need only be rare.</summary>
    public const double UsualMargin = 3.7;
    private const int ThinSample = 2048;

    /// <summary>The share of pairs expected inside a bracket.</summary>
    public static double ExpectedShare(long pairs, double fraction) =>
        Math.Min(1, 2 * Margin(UsualMargin, fraction, PairSample.SizeFor(pairs), pairs) / PairSample.SizeFor(pairs));

    /// <summary>A bracket for each of the updates.</summary>
    public static Bracket[] Estimate(
        LaneUpdates updates,
        float[] atSample,
        CollectionIndex collection,
        TileLayout layout,
        double standardErrors
    )
    {
        int size = atSample.Length;
        int sets = updates.Updates.Length;
        double centre = collection.HighCorrFrac * size;
        double margin = Margin(
            standardErrors,
            collection.HighCorrFrac,
            size,
            collection.EligiblePairs[(int)PairSubset.All]
        );
        int high = (int)Math.Max(-1, Math.Floor(centre - margin));
        int low = (int)Math.Min(size, Math.Ceiling(centre + margin));
        using var numbers = new AlignedBuffer<int>(size + 2);
        using var keys = new AlignedBuffer<float>((size + 2L) * updates.Lanes);
        using var ranks = new AlignedBuffer<long>(size);

        // A generous cut from a thinner sample leaves few pairs to rank. Should it prove too high, the cut is dropped.
        float[] open = [.. Enumerable.Repeat(float.NegativeInfinity, updates.Lanes)];
        float[] cuts = [.. open];
        int stride = Math.Max(1, size / ThinSample);
        int kept = Keep(open, stride);
        int rough = (int)(1.5 * low / stride) + 16;
        for (int lane = 0; lane < sets; lane++)
            cuts[lane] = RankKey.KeyOf(Best(Ranks(lane, open), rough, long.MinValue));
        kept = Keep(cuts, 1);
        if (
            Enumerable
                .Range(0, sets)
                .Any(lane => cuts[lane] > float.NegativeInfinity && Ranks(lane, cuts).Length <= low)
        )
        {
            kept = Keep(cuts = open, 1);
        }
        return
        [
            .. Enumerable
                .Range(0, sets)
                .Select(lane =>
                {
                    Span<long> best = Ranks(lane, cuts);
                    return new Bracket(
                        Best(best, low, long.MinValue),
                        high < 0 ? long.MaxValue : Best(best, high, long.MinValue)
                    );
                }),
        ];

        int Keep(float[] least, int step) =>
            updates.KeepReaching(
                atSample,
                collection.Sample.Rows,
                collection.Sample.Columns,
                step,
                collection.Sign.Key(),
                least,
                numbers.Span,
                keys.Span
            );

        Span<long> Ranks(int lane, float[] least) =>
            Gather(
                numbers.Slice(0, kept),
                keys.Span[lane..],
                updates.Lanes,
                least[lane],
                collection.Sample.Rows,
                layout.FeatureAt,
                ranks.Span
            );
    }

    private static double Margin(double standardErrors, double fraction, int size, long pairs) =>
        standardErrors * (1 + Math.Sqrt(size * fraction * (1 - fraction) * (1 + 2.0 * size / pairs)));

    /// <summary>The rank at a position counted from the best.</summary>
    private static long Best(Span<long> ranks, int position, long beyond) =>
        position < ranks.Length ? OrderStatistics.Select(ranks, ranks.Length - 1 - position) : beyond;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<long> Gather(
        ReadOnlySpan<int> numbers,
        ReadOnlySpan<float> keys,
        int lanes,
        float least,
        int[] rowSlots,
        int[] featureAt,
        Span<long> ranks
    )
    {
        int count = 0;
        for (int n = 0; n < numbers.Length; n++)
        {
            ranks[count] = RankKey.Descending.Rank(keys[n * lanes], featureAt[rowSlots[numbers[n]]]);
            count += keys[n * lanes] >= least ? 1 : 0;
        }

        return ranks[..count];
    }
}
