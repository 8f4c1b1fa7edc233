using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Sums, for each feature, the chances of its pairs among the top K: the reference pairs that it would have there by
/// chance.
/// </summary>
internal sealed class TopChances(TileLayout layout, CollectionIndex collection, Chances chances, Cut cut, int workers)
    : ITileReducer
{
    // Whole numbers add up to the same in any order.
    private const double Unit = 1L << 36;
    private readonly long[][] sumsByWorker = Jagged.New<long>(workers, layout.FeatureCount);
    private readonly float[] thresholds = [.. Enumerable.Repeat(RankKey.KeyOf(cut.Rank), KeyFilter.Cells)];

    public double[] ByFeature() =>
        [.. Enumerable.Range(0, layout.FeatureCount).Select(feature => sumsByWorker.Sum(sums => sums[feature]) / Unit)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in TileVisit visit)
    {
        if (!collection.Masks.HasEligiblePairs(visit.Tile))
            return;
        Span<ulong> eligible = stackalloc ulong[Tile.Words];
        collection.Masks.EligibleBits(visit.Tile, eligible);
        var (rows, columns) = layout.FeaturesOf(visit.Tile);
        RankKey key = collection.Sign.Key();
        long[] sums = sumsByWorker[visit.Worker];
        for (int word = 0; word < rows.Length * Tile.WordsPerRow; word++)
        {
            ulong near =
                eligible[word] & KeyFilter.Reaching(visit.Values[(64 * word)..], key, thresholds[0], thresholds);
            for (; near != 0; near &= near - 1)
            {
                int cell = 64 * word + BitOperations.TrailingZeroCount(near);
                int first = rows[cell / Tile.Side];
                int second = columns[cell % Tile.Side];
                if (!cut.Admits(key.Rank(visit.Values[cell], first), second))
                    continue;
                long chance = double.ConvertToIntegerNative<long>(chances.Of(first, second) * Unit + 0.5);
                sums[first] += chance;
                sums[second] += chance;
            }
        }
    }
}
