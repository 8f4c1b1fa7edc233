namespace CorrAdjustNet;

/// <summary>
/// Finds each feature's few strongest partners among a collection's eligible pairs or, without masks, among all the
/// layout's. On a tie, the lower feature wins.
/// </summary>
internal sealed class NearestPartners(
    TileLayout layout,
    PairMasks? masks,
    RankKey key,
    int count,
    int workers,
    int[]? asked = null
) : ITileReducer
{
    private readonly Shortlists[] byWorker = Shortlists.For(layout, asked, count, workers);

    public static long Bytes(int slots, int count, int workers) => (long)workers * slots * (8L * count + 8);

    /// <summary>Goes over all of a layout's pairs, for the features asked about or else for all.</summary>
    public static NearestPartners Find(
        TileLayout layout,
        TileSource source,
        RankKey key,
        int count,
        Execution execution,
        Action<double>? advance = null,
        int[]? asked = null
    )
    {
        var nearest = new NearestPartners(layout, null, key, count, execution.Threads, asked);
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
        PartnerScan.Run(layout, visit.Tile, visit.Values, pairs, key, byWorker[visit.Worker]);
    }
}
