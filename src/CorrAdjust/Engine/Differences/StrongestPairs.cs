using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Keeps the pairs of the largest magnitude. On a tie, the lower pair wins.</summary>
internal sealed class StrongestPairs(TileLayout layout, int count, int workers) : ITileReducer
{
    private const int BytesPerPair = 48;

    // By worker, the weakest first.
    private readonly PriorityQueue<RankedPair, RankedPair>[] kept =
    [
        .. Enumerable.Range(0, workers).Select(_ => new PriorityQueue<RankedPair, RankedPair>(new WeakestFirst())),
    ];

    public static long Bytes(long count, int workers) => count * (workers + 1) * BytesPerPair;

    public RankedPair[] StrongestFirst() =>
        [.. kept.SelectMany(queue => queue.UnorderedItems).Select(item => item.Element).Order().Take(count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        PriorityQueue<RankedPair, RankedPair> queue = kept[visit.Worker];
        float least = queue.Count < count ? 0 : Math.Abs(queue.Peek().Value);
        var (rows, columns) = layout.FeaturesOf(visit.Tile);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = columns.Length - 1; column >= 0 && columns[column] > rows[row]; column--)
            {
                float value = visit.Values[row * Tile.Side + column];
                if (!(Math.Abs(value) >= least))
                    continue;
                var pair = RankedPair.Of(RankKey.Magnitude, value, rows[row], columns[column]);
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
