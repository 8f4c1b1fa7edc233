using System.Buffers;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Features' strongest partners in each resample, from one pass over the tiles.</summary>
internal sealed class ResampledPartners
{
    // More than a value can differ by between two ways of computing it.
    private const float Rounding = 2e-3f;

    private readonly TileLayout layout;
    private readonly Shortlists[] byResample;

    private readonly bool isOnFisherScale;

    private ResampledPartners(TileLayout layout, Shortlists[] byResample, bool isOnFisherScale)
    {
        this.isOnFisherScale = isOnFisherScale;
        this.layout = layout;
        this.byResample = byResample;
    }

    public int Count => byResample.Length;

    /// <summary>Beside the source's own.</summary>
    public static long Bytes(int slots, int asked, int count, int resamples, int workers)
    {
        long lists = resamples * (8L * asked * count + 4L * slots);
        long stacks =
            (long)workers * (2 * resamples + Resamples.MostBlocks + 2) * ResampledTiles.Stride * sizeof(float);
        return lists + stacks;
    }

    public static ResampledPartners None(TileLayout layout) => new(layout, [], false);

    /// <param name="layout">The pairs.</param>
    /// <param name="source">Their values.</param>
    /// <param name="key">The strongest first.</param>
    /// <param name="count">Partners for each feature.</param>
    /// <param name="asked">The features, each with some likely partners. These only save time.</param>
    /// <param name="execution">How to run.</param>
    /// <param name="advance">Gets the share done.</param>
    public static ResampledPartners Find(
        TileLayout layout,
        ResampledTiles source,
        RankKey key,
        int count,
        (int Feature, int[] Likely)[] asked,
        Execution execution,
        Action<double> advance
    )
    {
        // The threads share the lists, so that memory does not grow with their number.
        Shortlists[] lists = Shortlists.For(layout, Array.ConvertAll(asked, each => each.Feature), count, source.Count);
        execution.For(asked.Length, n =>
            RaiseThresholds(lists, source, key, count, layout.SlotOf[asked[n].Feature], asked[n])
        );

        Lock[] gates = Array.ConvertAll(lists, _ => new Lock());
        int stackLength = source.Count * ResampledTiles.Stride;
        int perWorker = stackLength + source.ScratchLength;
        using var room = new AlignedBuffer<float>((long)execution.Threads * perWorker);
        execution.ForWorkers(layout.Tiles.Length, Visit);
        return new ResampledPartners(layout, lists, source.IsOnFisherScale);

        void Visit(int worker, int tile)
        {
            Span<float> own = room.Slice((long)worker * perWorker, perWorker);
            source.Fill(tile, own[stackLength..], own[..stackLength]);

            Span<ulong> pairs = stackalloc ulong[Tile.Words];
            layout.PairBits(tile, pairs);
            for (int resample = 0; resample < lists.Length; resample++)
            {
                lock (gates[resample])
                    PartnerScan.Run(layout, tile, ResampledTiles.TileIn(own, resample), pairs, key, lists[resample]);
            }

            advance((double)tile / layout.Tiles.Length);
        }
    }

    /// <summary>The weakest first. Each partner is in a rank with its key.</summary>
    public ReadOnlySpan<long> RanksOf(int resample, int feature) => byResample[resample].Of(layout.SlotOf[feature]);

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

    /// <summary>The k-th of the likely partners is a floor for the k-th of all, so few others need a look.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RaiseThresholds(
        Shortlists[] lists,
        ResampledTiles source,
        RankKey key,
        int count,
        int slot,
        (int Feature, int[] Likely) asked
    )
    {
        int likely = asked.Likely.Length;
        if (likely < count)
            return;

        Span<float> byResample = stackalloc float[source.Padded];
        float[] keys = ArrayPool<float>.Shared.Rent(lists.Length * likely);
        for (int n = 0; n < likely; n++)
        {
            source.At(new Link(asked.Feature, asked.Likely[n]), byResample);
            for (int resample = 0; resample < lists.Length; resample++)
                keys[resample * likely + n] = key.Of(byResample[resample]);
        }

        for (int resample = 0; resample < lists.Length; resample++)
        {
            lists[resample].Thresholds[slot] =
                OrderStatistics.Select(keys.AsSpan(resample * likely, likely), likely - count) - Rounding;
        }

        ArrayPool<float>.Shared.Return(keys);
    }
}
