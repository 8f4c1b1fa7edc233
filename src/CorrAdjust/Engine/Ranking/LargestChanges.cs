using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A pair's two correlations, and how far its key moved from the first to the second.</summary>
internal readonly record struct PairChange(int First, int Second, float Raw, float Clean, float Change);

/// <summary>
/// Finds each collection's reference pairs whose key differs most between a pass's tiles and another source's.
/// </summary>
internal sealed class LargestChanges(PairIndex index, TileSource clean, int count, int workers)
    : ITileReducer,
        IDisposable
{
    private readonly AlignedBuffer<float> scratch = new((long)workers * Tile.Cells);

    // By collection, then worker.
    private readonly Shortlist[][] falls = NewShortlists(index, workers, count);
    private readonly Shortlist[][] rises = NewShortlists(index, workers, count);

    /// <summary>The largest first.</summary>
    public IEnumerable<PairChange> Falls(int collection) => Merge(falls[collection]);

    public IEnumerable<PairChange> Rises(int collection) => Merge(rises[collection]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        ReadOnlySpan<float> after = clean.Get(visit.Tile, scratch.Slice((long)visit.Worker * Tile.Cells, Tile.Cells));
        var (rows, columns) = index.Layout.FeaturesOf(visit.Tile);
        for (int c = 0; c < index.Collections.Length; c++)
        {
            ReadOnlySpan<ulong> reference = index.Collections[c].Masks.ReferenceBits(visit.Tile);
            RankKey key = index.Collections[c].Sign.Key();
            Shortlist fallen = falls[c][visit.Worker];
            Shortlist risen = rises[c][visit.Worker];
            for (int word = 0; word < Tile.Words; word++)
            {
                for (ulong left = reference[word]; left != 0; left &= left - 1)
                {
                    int cell = 64 * word + BitOperations.TrailingZeroCount(left);
                    float change = key.Of(after[cell]) - key.Of(visit.Values[cell]);
                    if (!(change >= risen.Least || -change >= fallen.Least))
                        continue;
                    var pair = new PairChange(
                        rows[cell / Tile.Side],
                        columns[cell % Tile.Side],
                        Math.Clamp(visit.Values[cell], -1, 1),
                        Math.Clamp(after[cell], -1, 1),
                        change
                    );
                    (change < 0 ? fallen : risen).Offer(pair);
                }
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    private static Shortlist[][] NewShortlists(PairIndex index, int workers, int count) =>
        Array.ConvertAll(index.Collections, _ =>
            Enumerable.Range(0, workers).Select(_ => new Shortlist(count)).ToArray()
        );

    /// <summary>Higher is better; on a tie, the lower pair.</summary>
    private static (float Size, int, int) RankOf(PairChange pair) => (Math.Abs(pair.Change), -pair.First, -pair.Second);

    private IEnumerable<PairChange> Merge(Shortlist[] lists) =>
        lists.SelectMany(list => list.Pairs).OrderByDescending(RankOf).Take(count);

    private sealed class Shortlist(int length)
    {
        // Smaller changes are rounding.
        private const float Negligible = 1e-4f;
        private readonly PriorityQueue<PairChange, (float Size, int, int)> weakestFirst = new();

        /// <summary>The size of change that a pair must reach.</summary>
        public float Least { get; private set; } = Negligible;

        public IEnumerable<PairChange> Pairs => weakestFirst.UnorderedItems.Select(item => item.Element);

        public void Offer(PairChange pair)
        {
            weakestFirst.Enqueue(pair, RankOf(pair));
            if (weakestFirst.Count <= length)
                return;
            weakestFirst.Dequeue();
            Least = Math.Abs(weakestFirst.Peek().Change);
        }
    }
}
