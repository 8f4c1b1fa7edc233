using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Finds each feature's few strongest partners among a collection's eligible pairs or, without masks, among all the
/// layout's. On a tie, the lower feature wins.
/// </summary>
internal sealed class NearestPartners(TileLayout layout, PairMasks? masks, RankKey key, int count, int workers)
    : ITileReducer
{
    private readonly Shortlists[] byWorker =
    [
        .. Enumerable.Range(0, workers).Select(_ => new Shortlists(layout.Slots, count)),
    ];

    public static long Bytes(int slots, int count, int workers) => (long)workers * slots * (8L * count + 4);

    /// <summary>Goes over all of a layout's pairs.</summary>
    public static NearestPartners Find(
        TileLayout layout,
        TileSource source,
        RankKey key,
        int count,
        Execution execution,
        Action<double> advance
    )
    {
        var nearest = new NearestPartners(layout, null, key, count, execution.Threads);
        TilePass.Run(source, TilePass.Over(layout), [nearest], execution, advance);
        return nearest;
    }

    /// <summary>Strongest first; fewer than asked for if the feature has fewer defined pairs.</summary>
    public int[] Of(int feature) => Array.ConvertAll(RanksOf(feature), RankKey.FirstOf);

    /// <summary>As <see cref="Of"/>, but each partner is in a rank with its key.</summary>
    public long[] RanksOf(int feature)
    {
        int slot = layout.SlotOf[feature];
        if (slot < 0)
            return [];
        List<long> ranks = [];
        foreach (Shortlists lists in byWorker)
            ranks.AddRange(lists.Of(slot));
        ranks.Sort();
        ranks.Reverse();
        return [.. ranks[..Math.Min(count, ranks.Count)]];
    }

    public void Reduce(in TileVisit visit)
    {
        if (masks?.HasEligiblePairs(visit.Tile) == false)
            return;
        Span<ulong> pairs = stackalloc ulong[Tile.Words];
        if (masks is null)
            layout.PairBits(visit.Tile, pairs);
        else
            masks.EligibleBits(visit.Tile, pairs);
        PartnerScan.Run(layout, visit, pairs, key, byWorker[visit.Worker]);
    }

    /// <summary>Each slot's best ranks so far, ascending.</summary>
    private readonly struct Shortlists : IPartnerSink
    {
        private const long Empty = long.MinValue;
        private readonly long[] ranks;
        private readonly int length;

        public Shortlists(int slots, int length)
        {
            this.length = length;
            ranks = new long[checked(slots * length)];
            Array.Fill(ranks, Empty);
            Thresholds = new float[slots];
            Array.Fill(Thresholds, float.NegativeInfinity);
        }

        /// <summary>By slot: the key that a partner must reach.</summary>
        public float[] Thresholds { get; }

        public ReadOnlySpan<long> Of(int slot) => ranks.AsSpan(slot * length, length).TrimStart(Empty);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(int slot, long rank)
        {
            Span<long> list = ranks.AsSpan(slot * length, length);
            if (rank <= list[0])
                return;
            int place = 0;
            for (; place + 1 < list.Length && list[place + 1] < rank; place++)
                list[place] = list[place + 1];
            list[place] = rank;
            Thresholds[slot] = RankKey.KeyOf(list[0]);
        }
    }
}
