using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>What is done with each pair that falls in a bin.</summary>
internal interface IBinSink
{
    void Add(int bin, ulong position, int second, float value, int cell);
}

/// <summary>A stretch of the ranking: Count bins of 2^Shift positions each, from Start.</summary>
/// <param name="Key">Highest first.</param>
/// <param name="LeastMagnitude">Weaker pairs are in no bin. NaN keeps every pair, the undefined ones too.</param>
/// <param name="Start">The first position of the first bin.</param>
/// <param name="Shift">The logarithm of a bin's width.</param>
/// <param name="Count">The number of bins.</param>
internal readonly record struct PairBins(RankKey Key, float LeastMagnitude, ulong Start, int Shift, int Count)
{
    public const int MostBits = 18;
    public const int Most = 1 << MostBits;
    public const int WidestShift = 64 - MostBits;

    public static PairBins Everything(RankKey key, float leastMagnitude) =>
        new(key, leastMagnitude, 0, WidestShift, Most);

    public ulong StartOf(int bin) => Start + ((ulong)bin << Shift);

    public PairBins Slice(int first, int count) => this with { Start = StartOf(first), Count = count };

    /// <summary>Some of the bins, each cut into 2^bits.</summary>
    public PairBins Refine(int first, int count, int bits) => Slice(first, count << bits) with { Shift = Shift - bits };

    /// <summary>Hands the sink each of the tile's pairs that falls in a bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort<TSink>(TileLayout layout, in TileVisit visit, TSink sink)
        where TSink : IBinSink, allows ref struct
    {
        var (rows, columns) = layout.FeaturesOf(visit.Tile);
        var (key, leastMagnitude, start, shift, count) = this;
        ReadOnlySpan<float> values = visit.Values;
        bool keepsAll = float.IsNaN(leastMagnitude);
        int firstColumn = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            while (firstColumn < columns.Length && columns[firstColumn] <= rows[row])
                firstColumn++;
            for (int column = firstColumn; column < columns.Length; column++)
            {
                int cell = row * Tile.Side + column;
                float value = values[cell];
                if (!keepsAll && !(MathF.Abs(value) >= leastMagnitude))
                    continue;
                if (MathF.Abs(value) > 1)
                    value = MathF.CopySign(1, value);
                ulong position = RankedPair.PositionOf(key, value, rows[row]);
                ulong bin = (position - start) >> shift;
                if (position >= start && bin < (ulong)count)
                    sink.Add((int)bin, position, columns[column], value, cell);
            }
        }
    }
}

/// <summary>Counts the pairs in each bin, for each job apart.</summary>
internal sealed class BinCounter(TileLayout layout, PairBins bins, int jobs) : ITileReducer
{
    public long[][] ByJob { get; } = Jagged.New<long>(jobs, bins.Count);

    public long[] Total()
    {
        long[] total = new long[bins.Count];
        foreach (long[] counts in ByJob)
            System.Numerics.Tensors.TensorPrimitives.Add(total, counts, total);
        return total;
    }

    public void Reduce(in TileVisit visit) => bins.Sort(layout, visit, new Sink(ByJob[visit.Job]));

    private readonly struct Sink(long[] counts) : IBinSink
    {
        public void Add(int bin, ulong position, int second, float value, int cell) => counts[bin]++;
    }
}

/// <summary>
/// Puts the pairs into a buffer, bin after bin. Each job knows where its own go, so none needs a lock.
/// </summary>
/// <param name="layout">The tiles.</param>
/// <param name="bins">The pairs to collect.</param>
/// <param name="next">By job, then bin: the next free place in the buffer.</param>
/// <param name="buffer">Gets the pairs.</param>
/// <param name="other">Gives each pair's other correlation; null if that is the ranked one.</param>
/// <param name="scratch">A tile for each worker.</param>
internal sealed class BinCollector(
    TileLayout layout,
    PairBins bins,
    int[][] next,
    RankedPair[] buffer,
    TileSource? other,
    AlignedBuffer<float> scratch
) : ITileReducer
{
    public void Reduce(in TileVisit visit)
    {
        Span<float> room = scratch.Slice((long)visit.Worker * Tile.Cells, Tile.Cells);
        ReadOnlySpan<float> others = other is null ? visit.Values : other.Get(visit.Tile, room);
        bins.Sort(layout, visit, new Sink(buffer, next[visit.Job], others));
    }

    private readonly ref struct Sink(RankedPair[] buffer, int[] next, ReadOnlySpan<float> others) : IBinSink
    {
        private readonly ReadOnlySpan<float> others = others;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int bin, ulong position, int second, float value, int cell)
        {
            int secondAndSign = 2 * second + (value < 0 ? 1 : 0);
            buffer[next[bin]++] = new RankedPair(position, secondAndSign, Math.Clamp(others[cell], -1, 1));
        }
    }
}
