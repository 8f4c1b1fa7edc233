using System.Diagnostics;

namespace CorrAdjustNet;

/// <summary>
/// Streams a layout's pairs in ranked order within a fixed capacity. One pass counts the pairs into bins; each later
/// pass collects as many bins as fit, so only the pairs asked for are ever stored or sorted.
/// </summary>
internal sealed class RankedPairs(TileLayout layout, TileSource ranked, GramTiles? other, Execution execution)
{
    // A position's upper half is the key, so bins of this width hold one value each.
    private const int OneValueShift = 32;
    private const int BinsSortedPerJob = 64;

    // So few are found sooner by one pass that keeps the best.
    private const int MostForOnePass = 50_000;

    private readonly int[][] stripes = TilePass.InStripes(layout.Tiles.Length, StripesFor(execution.Threads));

    public static long Bytes(int threads) => (3L * StripesFor(threads) + 6) * PairBins.Most * sizeof(long);

    /// <summary>
    /// The smallest |r| whose Benjamini-Hochberg adjusted p-value, among all defined pairs, is at most the level;
    /// infinity if none.
    /// </summary>
    public (float Magnitude, long Tested, long Passing) SmallestSignificant(double level, double sampleSize)
    {
        const int FinerBits = PairBins.WidestShift - OneValueShift;
        var coarse = PairBins.Everything(RankKey.Magnitude, 0);
        long[] counts = Count(coarse).Total();
        long tested = counts.Sum();

        // From the weakest pair up: the first that passes is the answer.
        long rank = tested;
        for (int bin = coarse.Count - 1; bin >= 0; bin--)
        {
            if (counts[bin] == 0 || !Passes(coarse.StartOf(bin)))
            {
                rank -= counts[bin];
                continue;
            }

            // This bin may hold the last significant pair: count it, and the bins before it, by exact value.
            int first = Math.Max(0, bin + 1 - (PairBins.Most >> FinerBits));
            PairBins fine = coarse.Refine(first, bin + 1 - first, FinerBits);
            long[] exact = Count(fine).Total();
            for (int value = fine.Count - 1; value >= 0; value--)
            {
                if (exact[value] > 0 && Passes(fine.StartOf(value)))
                    return (RankedPair.KeyAt(fine.StartOf(value)), tested, rank);
                rank -= exact[value];
            }

            bin = first;
        }

        return (float.PositiveInfinity, tested, 0);

        bool Passes(ulong position)
        {
            double pValue = Significance.OfCorrelation(RankedPair.KeyAt(position), sampleSize);
            return BenjaminiHochberg.Bound(pValue, rank, tested) <= level;
        }
    }

    /// <summary>Sorted runs of pairs, each valid until the next is asked for.</summary>
    /// <param name="key">Highest first.</param>
    /// <param name="leastMagnitude">NaN keeps every pair, the undefined ones too.</param>
    /// <param name="limit">The most pairs to give.</param>
    /// <param name="capacity">The most to hold at once.</param>
    /// <param name="counted">Is told how many there will be.</param>
    public IEnumerable<ArraySegment<RankedPair>> Stream(
        RankKey key,
        float leastMagnitude,
        long limit,
        int capacity,
        Action<long> counted
    )
    {
        if (limit <= Math.Min(MostForOnePass, capacity) && !float.IsNaN(leastMagnitude))
            return [FindInOnePass(key, leastMagnitude, (int)limit, counted)];
        RankedPair[] buffer = [];
        long wanted = limit;
        return Walk(PairBins.Everything(key, leastMagnitude));

        IEnumerable<ArraySegment<RankedPair>> Walk(PairBins bins)
        {
            BinCounter counter = Count(bins);
            long[] counts = counter.Total();
            if (bins.Shift == PairBins.WidestShift)
                counted(Math.Min(wanted, counts.Sum()));

            int next = 0;
            while (next < bins.Count && wanted > 0)
            {
                int first = next++;
                if (counts[first] > capacity && bins.Shift > 0)
                {
                    PairBins finer = bins.Refine(first, 1, Math.Min(PairBins.MostBits, bins.Shift));
                    foreach (ArraySegment<RankedPair> run in Walk(finer))
                        yield return run;
                    continue;
                }

                long size = counts[first];
                while (next < bins.Count && size < wanted && size + counts[next] <= capacity)
                    size += counts[next++];
                if (size == 0)
                    continue;

                bool moreWillFollow = size < wanted && next < bins.Count;
                if (buffer.Length < size)
                    buffer = HugePages.NewArray<RankedPair>((int)(moreWillFollow ? Math.Max(size, capacity) : size));
                int collected = Collect(bins.Slice(first, next - first), counter.ByJob, first, buffer);
                Debug.Assert(collected == size, "Both passes must see the same pairs.");
                int given = (int)Math.Min(size, wanted);
                wanted -= given;
                yield return new ArraySegment<RankedPair>(buffer, 0, given);
            }
        }
    }

    private static int StripesFor(int threads) => Math.Max(4, threads);

    private RankedPair[] FindInOnePass(RankKey key, float leastMagnitude, int limit, Action<long> counted)
    {
        var strongest = new StrongestPairs(layout, key, limit, execution.Threads)
        {
            LeastMagnitude = leastMagnitude,
            MostMagnitude = 1,
        };
        TilePass.Run(ranked, TilePass.Over(layout), [strongest], execution);
        RankedPair[] pairs = strongest.StrongestFirst();
        counted(pairs.Length);
        if (other is null)
            return pairs;
        float[] others = other.At(Array.ConvertAll(pairs, pair => new Link(pair.First, pair.Second)), execution);
        return [.. pairs.Select((pair, n) => pair with { Other = Math.Clamp(others[n], -1, 1) })];
    }

    private BinCounter Count(PairBins bins)
    {
        var counter = new BinCounter(layout, bins, stripes.Length);
        TilePass.Run(ranked, stripes, [counter], execution);
        return counter;
    }

    /// <summary>Fills the buffer with the bins' pairs, sorted, and returns their number.</summary>
    private int Collect(PairBins bins, long[][] countsByStripe, int firstBin, RankedPair[] buffer)
    {
        int[][] next = Jagged.New<int>(stripes.Length, bins.Count);
        int start = 0;
        for (int bin = 0; bin < bins.Count; bin++)
        {
            for (int stripe = 0; stripe < stripes.Length; stripe++)
            {
                next[stripe][bin] = start;
                start += (int)countsByStripe[stripe][firstBin + bin];
            }
        }

        using var scratch = new AlignedBuffer<float>((long)execution.Threads * Tile.Cells);
        TilePass.Run(ranked, stripes, [new BinCollector(layout, bins, next, buffer, other, scratch)], execution);

        // The last stripe has now reached the end of each bin.
        int[] ends = next[^1];
        execution.ForBlocks(bins.Count, BinsSortedPerJob, SortBins);
        return ends[^1];

        void SortBins(int from, int to)
        {
            for (int bin = from; bin < to; bin++)
            {
                int begin = bin == 0 ? 0 : ends[bin - 1];
                buffer.AsSpan(begin..ends[bin]).Sort();
            }
        }
    }
}
