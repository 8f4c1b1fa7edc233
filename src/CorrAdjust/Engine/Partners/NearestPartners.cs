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
    private readonly Shortlists lists = new(layout, asked, count);
    private readonly PartnerScan?[] scans = new PartnerScan?[workers];

    public static long Bytes(int slots, int count, int workers) =>
        slots * (8L * Shortlists.CapacityFor(count) + 16) + workers * PartnerScan.Bytes;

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
    public long[] RanksOf(int feature) => lists.Of(layout.SlotOf[feature]);

    public void Reduce(in TileVisit visit)
    {
        if (masks?.HasEligiblePairs(visit.Tile) == false)
            return;
        Span<ulong> pairs = stackalloc ulong[Tile.Words];
        if (masks is null)
            layout.PairBits(visit.Tile, pairs);
        else
            masks.EligibleBits(visit.Tile, pairs);
        PartnerScan scan = scans[visit.Worker] ??= new PartnerScan(layout, key, lists.Thresholds);
        scan.Run(visit.Tile, visit.Values, pairs);
        lists.Add(layout.Tiles[visit.Tile].Row, scan.ToRows);
        lists.Add(layout.Tiles[visit.Tile].Column, scan.ToColumns);
    }
}
