namespace CorrAdjustNet;

/// <summary>One feature, and a partner of it.</summary>
internal readonly record struct Link(int Feature, int Partner)
{
    public int First => Math.Min(Feature, Partner);

    public int Second => Math.Max(Feature, Partner);

    public Link Reversed => new(Partner, Feature);
}

/// <summary>Finds the place of some partners among all of a feature's, by counting the stronger ones.</summary>
internal sealed class PartnerRanks : ITileReducer
{
    private readonly TileLayout layout;
    private readonly RankKey key;

    private readonly float[] thresholds;
    private readonly PartnerScan?[] scans;
    private readonly Lock[] bandGates;

    private readonly StrongerPartners stronger;

    /// <param name="layout">The pairs.</param>
    /// <param name="key">Highest first.</param>
    /// <param name="asked">By slot: the ranks whose places are wanted, ascending.</param>
    /// <param name="workers">How many threads may count.</param>
    private PartnerRanks(TileLayout layout, RankKey key, long[][] asked, int workers)
    {
        this.layout = layout;
        this.key = key;

        thresholds = Array.ConvertAll(asked, ranks =>
            ranks.Length > 0 ? RankKey.KeyOf(ranks[0]) : float.PositiveInfinity
        );
        scans = new PartnerScan?[workers];
        bandGates = Array.ConvertAll(layout.Bands, _ => new Lock());
        stronger = new StrongerPartners(asked);
    }

    /// <summary>Each link's place from 1, where a tie goes to the lower partner; 0 if its value is NaN.</summary>
    public static int[] Of(
        Link[] links,
        float[] values,
        TileLayout layout,
        TileSource source,
        RankKey key,
        Execution execution,
        Action<double>? advance = null
    )
    {
        ILookup<int, int> linksBySlot = Enumerable
            .Range(0, links.Length)
            .Where(n => !float.IsNaN(values[n]))
            .ToLookup(n => layout.SlotOf[links[n].Feature]);
        int[][] linksOf = [.. Enumerable.Range(0, layout.Slots).Select(slot => linksBySlot[slot].ToArray())];
        var counter = new PartnerRanks(layout, key, execution.Map(linksOf, SortByRank), execution.Threads);
        TilePass.Run(source, TilePass.Over(layout), [counter], execution, advance);

        int[] places = new int[links.Length];
        foreach (var (slot, weakestFirst) in linksOf.Index())
        {
            for (int n = 0; n < weakestFirst.Length; n++)
                places[weakestFirst[n]] = 1 + counter.stronger.CountOf(slot, n);
        }

        return places;

        long[] SortByRank(int[] numbers)
        {
            long[] ranks = Array.ConvertAll(numbers, n => key.Rank(values[n], links[n].Partner));
            Array.Sort(ranks, numbers);
            return ranks;
        }
    }

    public void Reduce(in TileVisit visit)
    {
        Span<ulong> pairs = stackalloc ulong[Tile.Words];
        layout.PairBits(visit.Tile, pairs);
        PartnerScan scan = scans[visit.Worker] ??= new PartnerScan(layout, key, thresholds);
        scan.Run(visit.Tile, visit.Values, pairs);
        Count(layout.Tiles[visit.Tile].Row, scan.ToRows);
        Count(layout.Tiles[visit.Tile].Column, scan.ToColumns);
    }

    private void Count(int band, ReadOnlySpan<PartnerOffer> offers)
    {
        lock (bandGates[band])
            stronger.Add(offers);
    }
}
