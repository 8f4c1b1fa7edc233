using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Finds each feature's few strongest partners among a collection's eligible pairs. On a tie, the lower feature wins.
/// </summary>
internal sealed class NearestPartners(TileLayout layout, PairMasks masks, RankKey key, int count, int workers)
    : ITileReducer
{
    private readonly Shortlists[] byWorker =
    [
        .. Enumerable.Range(0, workers).Select(_ => new Shortlists(layout.Slots, count)),
    ];

    /// <summary>Strongest first; fewer than asked for if the feature has fewer defined pairs.</summary>
    public int[] Of(int feature)
    {
        int slot = layout.SlotOf[feature];
        if (slot < 0)
            return [];
        IEnumerable<long> ranks = byWorker.SelectMany(lists => lists.Of(slot));
        return [.. ranks.OrderDescending().Take(count).Select(RankKey.FirstOf)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        if (!masks.HasEligiblePairs(visit.Tile))
            return;
        Span<ulong> eligible = stackalloc ulong[Tile.Words];
        masks.EligibleBits(visit.Tile, eligible);
        var (rowBand, columnBand) = layout.Tiles[visit.Tile];
        Shortlists lists = byWorker[visit.Worker];
        for (int word = 0; word < Tile.Words; word++)
        {
            if (eligible[word] == 0)
                continue;
            int rowSlot = rowBand * Tile.Side + word / Tile.WordsPerRow;
            int firstColumnSlot = columnBand * Tile.Side + word % Tile.WordsPerRow * 64;
            ReadOnlySpan<float> values = visit.Values[(64 * word)..];
            ulong near =
                eligible[word]
                & KeyFilter.Reaching(values, key, lists.Thresholds[rowSlot], lists.Thresholds.AsSpan(firstColumnSlot));
            for (; near != 0; near &= near - 1)
            {
                int bit = BitOperations.TrailingZeroCount(near);
                int columnSlot = firstColumnSlot + bit;
                lists.Offer(rowSlot, key.Rank(values[bit], layout.FeatureAt[columnSlot]));
                lists.Offer(columnSlot, key.Rank(values[bit], layout.FeatureAt[rowSlot]));
            }
        }
    }

    /// <summary>Each slot's best ranks so far, ascending.</summary>
    private sealed class Shortlists
    {
        private const long Empty = long.MinValue;
        private readonly long[] ranks;
        private readonly int length;

        public Shortlists(int slots, int length)
        {
            this.length = length;
            ranks = new long[slots * length];
            Array.Fill(ranks, Empty);
            Thresholds = new float[slots];
            Array.Fill(Thresholds, float.NegativeInfinity);
        }

        /// <summary>By slot: the key that a partner must reach.</summary>
        public float[] Thresholds { get; }

        public IEnumerable<long> Of(int slot) =>
            new ArraySegment<long>(ranks, slot * length, length).Where(rank => rank != Empty);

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
