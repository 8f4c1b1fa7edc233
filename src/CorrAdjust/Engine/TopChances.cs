using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Sums, for each feature, the chances of its pairs among the top K: the reference pairs that it would have there by
/// chance. Pairs above a bracket are summed at once, and those inside it when the cut is known.
/// </summary>
internal sealed class TopChances(
    TileLayout layout,
    CollectionIndex collection,
    Chances chances,
    Bracket bracket,
    int workers
) : ITileReducer
{
    // Whole numbers add up to the same in any order.
    private const double Unit = 1L << 36;
    private readonly long[][] sumsByWorker = Jagged.New<long>(workers, layout.FeatureCount);
    private readonly List<Contender>[] insideByWorker =
    [
        .. Enumerable.Range(0, workers).Select(_ => new List<Contender>()),
    ];
    private readonly float[] thresholds = [.. Enumerable.Repeat(RankKey.KeyOf(bracket.Low), KeyFilter.Cells)];

    /// <summary>Null if the bracket does not hold the cut.</summary>
    public double[]? ByFeature(Cut cut)
    {
        if (cut.Rank < bracket.Low || cut.Rank > bracket.High)
            return null;
        long[] total = new long[layout.FeatureCount];
        foreach (long[] sums in sumsByWorker)
            TensorPrimitives.Add(total, sums, total);
        foreach (List<Contender> inside in insideByWorker)
        {
            foreach (Contender pair in inside.FindAll(pair => cut.Admits(pair.Rank, pair.Second)))
                Add(total, pair.First, pair.Second);
        }

        return Array.ConvertAll(total, sum => sum / Unit);
    }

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
                long rank = key.Rank(visit.Values[cell], first);
                if (rank > bracket.High)
                    Add(sums, first, second);
                else if (rank >= bracket.Low)
                    insideByWorker[visit.Worker].Add(new Contender(rank, 2 * second));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(long[] sums, int first, int second)
    {
        long chance = double.ConvertToIntegerNative<long>(chances.Of(first, second) * Unit + 0.5);
        sums[first] += chance;
        sums[second] += chance;
    }
}
