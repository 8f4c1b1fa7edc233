using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Keeps the pairs with the highest keys, in one pass. On a tie, the lower pair wins.</summary>
internal sealed class StrongestPairs(TileLayout layout, RankKey key, int count, int workers) : ITileReducer
{
    private const int BytesPerPair = 48;

    // By worker, the weakest first.
    private readonly PriorityQueue<RankedPair, RankedPair>[] kept =
    [
        .. Enumerable.Range(0, workers).Select(_ => new PriorityQueue<RankedPair, RankedPair>(new WeakestFirst())),
    ];

    /// <summary>Weaker pairs are left out.</summary>
    public float LeastMagnitude { get; init; }

    /// <summary>What rounding may have taken a value beyond.</summary>
    public float MostMagnitude { get; init; } = float.PositiveInfinity;

    public static long Bytes(long count, int workers) => count * (workers + 1) * BytesPerPair;

    public RankedPair[] StrongestFirst() =>
        [.. kept.SelectMany(queue => queue.UnorderedItems).Select(item => item.Element).Order().Take(count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        PriorityQueue<RankedPair, RankedPair> queue = kept[visit.Worker];
        Span<float> least = stackalloc float[KeyFilter.Cells];
        least.Fill(queue.Count < count ? float.NegativeInfinity : RankedPair.KeyAt(queue.Peek().Position));

        // A value below the limit's negative counts as that, so it may tie with the weakest kept.
        if (least[0] <= -MostMagnitude)
            least.Fill(float.NegativeInfinity);
        Span<ulong> pairs = stackalloc ulong[Tile.Words];
        layout.PairBits(visit.Tile, pairs);
        var (rows, columns) = layout.FeaturesOf(visit.Tile);
        for (int word = 0; word < Tile.Words; word++)
        {
            ulong reaching = KeyFilter.Reaching(visit.Values[(64 * word)..], key, least[0], least);
            for (ulong left = pairs[word] & reaching; left != 0; left &= left - 1)
            {
                int cell = 64 * word + BitOperations.TrailingZeroCount(left);
                float value = Math.Clamp(visit.Values[cell], -MostMagnitude, MostMagnitude);
                if (Math.Abs(value) < LeastMagnitude)
                    continue;
                var pair = RankedPair.Of(key, value, rows[cell / Tile.Side], columns[cell % Tile.Side]);
                if (queue.Count < count)
                    queue.Enqueue(pair, pair);
                else
                    queue.EnqueueDequeue(pair, pair);
            }
        }
    }

    private sealed class WeakestFirst : IComparer<RankedPair>
    {
        public int Compare(RankedPair x, RankedPair y) => y.CompareTo(x);
    }
}
