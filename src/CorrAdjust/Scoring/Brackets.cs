using System.Buffers;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Estimates from the sampled pairs where the K-th rank lies.</summary>
internal static class Brackets
{
    /// <summary>In standard errors. A miss costs one more pass for that set alone, so it need only be rare.</summary>
    public const double UsualMargin = 3.7;

    /// <summary>The share of pairs expected inside a bracket.</summary>
    public static double ExpectedShare(long pairs, double fraction) => Math.Min(1, 2 * Margin(UsualMargin, fraction, PairSample.SizeFor(pairs), pairs) / PairSample.SizeFor(pairs));

    public static Bracket Estimate(CorrelationSet set, float[] atSample, CollectionIndex collection, TileLayout layout, double standardErrors)
    {
        int size = atSample.Length;
        double centre = collection.HighCorrFrac * size, margin = Margin(standardErrors, collection.HighCorrFrac, size, collection.EligiblePairs[(int)PairSubset.All]);
        long[] ranks = ArrayPool<long>.Shared.Rent(size);
        Rank(set, atSample, collection.Sample, collection.Sign.Key(), layout.FeatureAt, ranks);

        // Positions count from the best. A position off either end of the sample leaves that side open.
        double high = Math.Floor(centre - margin), low = Math.Ceiling(centre + margin);
        Span<long> best = low < size ? KeepBest(ranks.AsSpan(0, size), (int)low + 1) : ranks.AsSpan(0, size);
        var bracket = new Bracket(low < size ? best[0] : long.MinValue, high >= 0 && high < best.Length ? OrderStatistics.Select(best, best.Length - 1 - (int)high) : long.MaxValue);
        ArrayPool<long>.Shared.Return(ranks);
        return bracket;
    }

    private static double Margin(double standardErrors, double fraction, int size, long pairs) =>
        standardErrors * (1 + Math.Sqrt(size * fraction * (1 - fraction) * (1 + 2.0 * size / pairs)));

    /// <summary>The best few, the worst of them first. A rough cut from a thinner sample spares most of the selection.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<long> KeepBest(Span<long> ranks, int count)
    {
        const int Thin = 1024;
        int rough = (int)(2.0 * count / ranks.Length * Thin) + 12;
        if (ranks.Length > 4 * Thin && rough < Thin)
        {
            Span<long> thin = stackalloc long[Thin];
            for (int n = 0; n < Thin; n++) thin[n] = ranks[(int)((long)n * ranks.Length / Thin)];
            long cut = OrderStatistics.Select(thin, Thin - 1 - rough);
            int kept = 0;
            for (int n = 0; n < ranks.Length; n++)
            {
                if (ranks[n] < cut) continue;
                (ranks[n], ranks[kept]) = (ranks[kept], ranks[n]);
                kept++;
            }

            if (kept >= count) ranks = ranks[..kept];
        }

        OrderStatistics.Select(ranks, ranks.Length - count);
        return ranks[^count..];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rank(CorrelationSet set, float[] atSample, PairSample sample, RankKey key, int[] featureAt, long[] ranks)
    {
        int[] rows = sample.Rows, columns = sample.Columns;
        for (int n = 0; n < atSample.Length; n++)
        {
            float value = set.Apply(atSample[n], rows[n], columns[n]);
            ranks[n] = float.IsNaN(value) ? long.MinValue : key.Rank(value, featureAt[rows[n]]);
        }
    }
}
