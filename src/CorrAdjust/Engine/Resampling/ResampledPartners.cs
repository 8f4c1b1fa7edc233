using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Features' strongest partners in each resample. They are sought among a shortlist: the strongest in all samples.
/// </summary>
internal sealed class ResampledPartners
{
    /// <summary>
    /// A shortlist is so many times as long as the partners wanted. It then holds over 99% of a resample's significant edges.
    /// </summary>
    public const int ShortlistFactor = 10;

    private const long Empty = long.MinValue;
    private const int NotAsked = -1;
    private const int FeaturesPerJob = 64;

    // By resample: the ranks of each feature that was asked about.
    private readonly long[][] ranks;
    private readonly int[] positionOf;
    private readonly int perFeature;
    private readonly bool isOnFisherScale;

    private ResampledPartners(int features, int[] asked, int perFeature, int resamples, bool isOnFisherScale)
    {
        this.perFeature = perFeature;
        this.isOnFisherScale = isOnFisherScale;
        ranks = Jagged.New<long>(resamples, checked(asked.Length * perFeature));
        positionOf = new int[features];
        Array.Fill(positionOf, NotAsked);
        foreach (var (position, feature) in asked.Index())
            positionOf[feature] = position;
    }

    public static ResampledPartners None { get; } = new(0, [], 0, 0, false);

    public int Count => ranks.Length;

    /// <summary>Beside the source's own.</summary>
    public static long Bytes(int asked, int count, int resamples, int workers)
    {
        long perWorker = 5L * ShortlistFactor * count * ResampledPairs.PaddedCount(resamples) * sizeof(float);
        return (8L * resamples + 4 * ShortlistFactor) * asked * count + 2 * workers * perWorker;
    }

    /// <param name="source">The pairs' values.</param>
    /// <param name="features">How many there are.</param>
    /// <param name="asked">Those whose partners are wanted.</param>
    /// <param name="shortlists">For each of those, the strongest first.</param>
    /// <param name="key">The strongest first.</param>
    /// <param name="count">Partners for each.</param>
    /// <param name="execution">How to run.</param>
    /// <param name="advance">Gets the share done.</param>
    public static ResampledPartners Find(
        ResampledPairs source,
        int features,
        int[] asked,
        int[][] shortlists,
        RankKey key,
        int count,
        Execution execution,
        Action<double> advance
    )
    {
        var found = new ResampledPartners(features, asked, count, source.Count, source.IsOnFisherScale);
        execution.ForBlocks(asked.Length, FeaturesPerJob, ResampleSome);
        return found;

        void ResampleSome(int start, int end)
        {
            int longest = shortlists[start..end].Max(partners => partners.Length);
            float[] values = new float[longest * source.Padded];
            long[] candidates = new long[longest];
            for (int position = start; position < end; position++)
            {
                int[] partners = shortlists[position];
                source.Fill(asked[position], partners, values);
                for (int resample = 0; resample < source.Count; resample++)
                {
                    Span<long> best = found.ranks[resample].AsSpan(position * count, count);
                    KeepBest(partners, values.AsSpan(resample), source.Padded, key, candidates, best);
                }
            }

            advance((double)end / asked.Length);
        }
    }

    /// <summary>In an order that only the data decides. Each partner is in a rank with its key.</summary>
    public ReadOnlySpan<long> RanksOf(int resample, int feature) =>
        positionOf[feature] == NotAsked
            ? []
            : ranks[resample].AsSpan(positionOf[feature] * perFeature, perFeature).TrimEnd(Empty);

    public float CorrelationOf(long rank) => isOnFisherScale ? MathF.Tanh(RankKey.KeyOf(rank)) : RankKey.KeyOf(rank);

    /// <summary>The share of the resamples in which the partner is among the feature's nearest; NaN without any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Support(Link link)
    {
        int found = 0;
        for (int resample = 0; resample < Count; resample++)
        {
            // A feature that does not vary in a resample ties with all others at 0, and has no partner there.
            foreach (long rank in RanksOf(resample, link.Feature))
            {
                if (RankKey.FirstOf(rank) == link.Partner && RankKey.KeyOf(rank) != 0)
                    found++;
            }
        }

        return (double)found / Count;
    }

    /// <summary>The weakest of any few partners is a floor for as many of the best, so most need no second look.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepBest(
        ReadOnlySpan<int> partners,
        ReadOnlySpan<float> values,
        int stride,
        RankKey key,
        Span<long> candidates,
        Span<long> best
    )
    {
        float floor = partners.Length < best.Length ? float.NegativeInfinity : float.PositiveInfinity;
        for (int n = 0; n < Math.Min(best.Length, partners.Length); n++)
        {
            float own = key.Of(values[n * stride]);
            floor = float.IsNaN(own) ? float.NegativeInfinity : float.MinNative(floor, own);
        }

        int count = 0;
        for (int n = 0; n < partners.Length; n++)
        {
            candidates[count] = key.Rank(values[n * stride], partners[n]);
            count += key.Of(values[n * stride]) >= floor ? 1 : 0;
        }

        int surplus = Math.Max(0, count - best.Length);
        if (surplus > 0)
            OrderStatistics.Select(candidates[..count], surplus);
        best.Fill(Empty);
        candidates[surplus..count].CopyTo(best);
    }
}
