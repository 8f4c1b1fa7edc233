using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A pair with the correlation it is ranked by, and one other.</summary>
/// <param name="Position">Ascending: the key, then the first feature.</param>
/// <param name="Tail">Twice the second feature, plus 1 if the correlation is negative.</param>
/// <param name="Other">The pair's other correlation.</param>
internal readonly record struct RankedPair(ulong Position, int Tail, float Other) : IComparable<RankedPair>
{
    public const int Bytes = 16;
    private const ulong Undefined = 0xFFFF_FFFF_0000_0000;

    public int First => (int)Position;

    public int Second => Tail >> 1;

    public float Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Position >= Undefined ? float.NaN : MathF.Abs(KeyAt(Position)) * (1 - 2 * (Tail & 1));
    }

    /// <summary>A NaN comes after everything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PositionOf(RankKey key, float value, int first) =>
        float.IsNaN(value) ? Undefined | (uint)first : (ulong)(long.MaxValue - key.Rank(value, first));

    public static float KeyAt(ulong position) => RankKey.KeyOf(long.MaxValue - (long)position);

    public int CompareTo(RankedPair other) =>
        Position != other.Position ? Position.CompareTo(other.Position) : Tail - other.Tail;
}

/// <summary>
/// Streams a layout's pairs in ranked order within a fixed capacity. One pass counts the pairs into bins; each later
/// pass collects as many bins as fit, so only the pairs asked for are ever stored or sorted.
/// </summary>
internal sealed class RankedPairs(TileLayout layout, TileSource ranked, TileSource? other, Execution execution)
    : IDisposable
{
    private const int BinBits = 18;
    private const int Bins = 1 << BinBits;
    private const int TopShift = 64 - BinBits;
    private readonly AlignedBuffer<float> scratch = new(2L * execution.Threads * Tile.Cells);

    private interface IPairSink
    {
        void Add(int bin, ulong position, int second, float value, int cell);
    }

    public static long Bytes(int threads) => (3L * Stripes(threads) + 6) * Bins * sizeof(long);

    /// <summary>
    /// The smallest |r| whose Benjamini-Hochberg adjusted p-value, among all defined pairs, is at most the level;
    /// infinity if none.
    /// </summary>
    public float SmallestSignificant(double level, int sampleSize)
    {
        var everything = new Selection(RankKey.Magnitude, 0, 0, TopShift, Bins);
        long[] counts = Total(Histogram(everything));
        long tested = counts.Sum();
        long reached = tested;
        for (int bin = Bins - 1; bin >= 0; )
        {
            if (counts[bin] == 0 || !Passes((ulong)bin << TopShift, reached))
            {
                reached -= counts[bin--];
                continue;
            }

            // This bin may hold the last significant pair: count it, and the bins before it, by exact value.
            int first = Math.Max(0, bin + 1 - (Bins >> (TopShift - 32)));
            var window = everything with
            {
                Start = (ulong)first << TopShift,
                Shift = 32,
                Bins = (bin + 1 - first) << (TopShift - 32),
            };
            long[] exact = Total(Histogram(window));
            for (int value = window.Bins - 1; value >= 0; reached -= exact[value--])
            {
                if (exact[value] > 0 && Passes(window.StartOf(value), reached))
                    return RankedPair.KeyAt(window.StartOf(value));
            }

            bin = first - 1;
        }

        return float.PositiveInfinity;

        bool Passes(ulong position, long rank) =>
            Significance.OfCorrelation(RankedPair.KeyAt(position), sampleSize) * tested <= level * rank;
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
        RankedPair[] buffer = [];
        return Walk(new Selection(key, leastMagnitude, 0, TopShift, Bins));

        IEnumerable<ArraySegment<RankedPair>> Walk(Selection range)
        {
            long[][] byStripe = Histogram(range);
            long[] counts = Total(byStripe);
            if (range.Shift == TopShift)
                counted(Math.Min(limit, counts.Sum()));
            for (int bin = 0; bin < range.Bins && limit > 0; )
            {
                if (counts[bin] > capacity && range.Shift > 0)
                {
                    int bits = Math.Min(BinBits, range.Shift);
                    foreach (
                        var run in Walk(
                            range with
                            {
                                Start = range.StartOf(bin++),
                                Shift = range.Shift - bits,
                                Bins = 1 << bits,
                            }
                        )
                    )
                    {
                        yield return run;
                    }
                    continue;
                }

                int first = bin;
                long size = counts[bin++];
                while (bin < range.Bins && size < limit && size + counts[bin] <= capacity)
                    size += counts[bin++];
                if (size == 0)
                    continue;
                if (buffer.Length < size)
                {
                    buffer = HugePages.NewArray<RankedPair>(
                        (int)(size < limit && bin < range.Bins ? Math.Max(size, capacity) : size)
                    );
                }
                Collect(range with { Start = range.StartOf(first), Bins = bin - first }, byStripe, first, buffer);
                int given = (int)Math.Min(size, limit);
                limit -= given;
                yield return new ArraySegment<RankedPair>(buffer, 0, given);
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    private static int Stripes(int threads) => Math.Max(4, threads);

    private static long[] Total(long[][] byStripe)
    {
        long[] total = [.. byStripe[0]];
        foreach (long[] more in byStripe.Skip(1))
            TensorPrimitives.Add(total, more, total);
        return total;
    }

    /// <summary>
    /// Tiles are dealt into fixed stripes. Each then knows where its pairs go, and collecting them needs no lock.
    /// </summary>
    private void ForStripes(Action<int, int, int> visit) =>
        execution.ForWorkers(Stripes(execution.Threads), (worker, stripe) =>
        {
            for (
                int tile = stripe;
                tile < layout.Tiles.Length && !execution.Cancellation.IsCancellationRequested;
                tile += Stripes(execution.Threads)
            )
            {
                visit(worker, stripe, tile);
            }
        });

    private long[][] Histogram(Selection range)
    {
        long[][] counts = [.. Enumerable.Range(0, Stripes(execution.Threads)).Select(_ => new long[range.Bins])];
        ForStripes(
            (worker, stripe, tile) =>
                Scan(tile, ranked.Get(tile, Scratch(2 * worker)), range, new Counter(counts[stripe]))
        );
        return counts;
    }

    private void Collect(Selection range, long[][] byStripe, int firstBin, RankedPair[] buffer)
    {
        int[][] next = [.. byStripe.Select(_ => new int[range.Bins])];
        for (int bin = 0, start = 0; bin < range.Bins; bin++)
        {
            for (int stripe = 0; stripe < next.Length; stripe++)
            {
                next[stripe][bin] = start;
                start = start + (int)byStripe[stripe][firstBin + bin];
            }
        }

        ForStripes(
            (worker, stripe, tile) =>
            {
                ReadOnlySpan<float> values = ranked.Get(tile, Scratch(2 * worker));
                Scan(
                    tile,
                    values,
                    range,
                    new Collector(
                        buffer,
                        next[stripe],
                        other is null ? values : other.Get(tile, Scratch(2 * worker + 1))
                    )
                );
            }
        );
        execution.ForBlocks(range.Bins, 64, (start, end) =>
        {
            for (int bin = start; bin < end; bin++)
                buffer.AsSpan((bin == 0 ? 0 : next[^1][bin - 1])..next[^1][bin]).Sort();
        });
    }

    private Span<float> Scratch(int number) => scratch.Slice((long)number * Tile.Cells, Tile.Cells);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan<TSink>(int tile, ReadOnlySpan<float> values, Selection range, TSink sink)
        where TSink : IPairSink, allows ref struct
    {
        int[] rows = layout.Bands[layout.Tiles[tile].Row];
        int[] columns = layout.Bands[layout.Tiles[tile].Column];
        bool keepAll = float.IsNaN(range.LeastMagnitude);
        for (int r = 0, firstColumn = 0; r < rows.Length; r++)
        {
            while (firstColumn < columns.Length && columns[firstColumn] <= rows[r])
                firstColumn++;
            for (int c = firstColumn, cell = r * Tile.Side + c; c < columns.Length; c++, cell++)
            {
                float value = values[cell];
                if (!keepAll && !(MathF.Abs(value) >= range.LeastMagnitude))
                    continue;
                if (MathF.Abs(value) > 1)
                    value = MathF.CopySign(1, value);
                ulong position = RankedPair.PositionOf(range.Key, value, rows[r]);
                ulong bin = (position - range.Start) >> range.Shift;
                if (position >= range.Start && bin < (ulong)range.Bins)
                    sink.Add((int)bin, position, columns[c], value, cell);
            }
        }
    }

    /// <summary>Bins of 2^Shift positions from Start.</summary>
    private readonly record struct Selection(RankKey Key, float LeastMagnitude, ulong Start, int Shift, int Bins)
    {
        public ulong StartOf(int bin) => Start + ((ulong)bin << Shift);
    }

    private readonly struct Counter(long[] counts) : IPairSink
    {
        public void Add(int bin, ulong position, int second, float value, int cell) => counts[bin]++;
    }

    private readonly ref struct Collector(RankedPair[] buffer, int[] next, ReadOnlySpan<float> others) : IPairSink
    {
        private readonly ReadOnlySpan<float> others = others;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int bin, ulong position, int second, float value, int cell) =>
            buffer[next[bin]++] = new RankedPair(
                position,
                2 * second + (value < 0 ? 1 : 0),
                Math.Clamp(others[cell], -1, 1)
            );
    }
}
