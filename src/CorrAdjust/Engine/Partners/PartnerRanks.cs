using System.Runtime.CompilerServices;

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
    private readonly Tally[] byWorker;

    /// <param name="layout">The pairs.</param>
    /// <param name="key">Highest first.</param>
    /// <param name="asked">By slot: the ranks whose places are wanted, ascending.</param>
    /// <param name="workers">How many threads may count.</param>
    private PartnerRanks(TileLayout layout, RankKey key, long[][] asked, int workers)
    {
        this.layout = layout;
        this.key = key;
        float[] thresholds = Array.ConvertAll(asked, ranks =>
            ranks.Length > 0 ? RankKey.KeyOf(ranks[0]) : float.PositiveInfinity
        );
        byWorker = [.. Enumerable.Range(0, workers).Select(_ => new Tally(asked, thresholds))];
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
        var counter = new PartnerRanks(layout, key, Array.ConvertAll(linksOf, SortByRank), execution.Threads);
        TilePass.Run(source, TilePass.Over(layout), [counter], execution, advance);

        int[] places = new int[links.Length];
        foreach (var (slot, weakestFirst) in linksOf.Index())
        {
            int place = 1;
            for (int n = weakestFirst.Length - 1; n >= 0; n--)
            {
                place += counter.byWorker.Sum(tally => tally.JustAbove[slot][n]);
                places[weakestFirst[n]] = place;
            }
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
        PartnerScan.Run(layout, visit.Tile, visit.Values, pairs, key, byWorker[visit.Worker]);
    }

    private readonly struct Tally(long[][] asked, float[] thresholds) : IPartnerSink
    {
        public float[] Thresholds => thresholds;

        /// <summary>For each rank asked for: the partners that beat it, but not the next one asked for.</summary>
        public int[][] JustAbove { get; } = Array.ConvertAll(asked, ranks => new int[ranks.Length]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(int slot, long rank)
        {
            if (RankKey.KeyOf(rank) < thresholds[slot])
                return;

            int beaten = OrderStatistics.CountBelow(asked[slot], rank);
            if (beaten > 0)
                JustAbove[slot][beaten - 1]++;
        }
    }
}
