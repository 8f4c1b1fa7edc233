using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>A tile's two bands, and how many of its rows hold pairs.</summary>
internal readonly record struct TilePlace(int RowBand, int ColumnBand, int Rows);

/// <summary>
/// Finds the few cells of a tile that any of several rank-2 updates may lift to its threshold t: those where key(c −
/// wᵢ·vⱼ − vᵢ·wⱼ) − t·sᵢ·sⱼ is not negative. It works in 16 bits and errs only towards finding a cell, which the tally
/// then evaluates exactly.
/// </summary>
internal static unsafe class ScanKernel
{
    // What stands for 1 in a cell or a product. Four terms of at most 1 still fit in 16 bits.
    private const int One = ScanUpdates.One / 2;

    // Rounding moves a cell by up to 1, each of the update's products by 1, and the threshold's by 1.25.
    private const short Slack = 5;

    // A threshold nearer to ±1 would overflow.
    private const float WidestThreshold = 0.99f;

    // The lowest short, in both halves.
    private const int LowestTwice = unchecked((int)0x8000_8000);

    private interface IKey
    {
        static abstract TVector Of<TVector, TShorts>(TVector value)
            where TVector : unmanaged
            where TShorts : IShorts<TVector>;
    }

    /// <summary>
    /// Sets a bit for each cell whose key reaches some update's threshold, and perhaps for a few others. The tile is of
    /// a Gram matrix, unless the updates change nothing.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(
        VectorWidth width,
        ReadOnlySpan<float> tile,
        TilePlace place,
        ScanUpdates updates,
        RankKey key,
        ReadOnlySpan<float> thresholds,
        Span<ulong> bits,
        Prefetcher ahead
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(place.Rows, Tile.Side);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(updates.Count, LaneUpdates.MostLanes);

        // Each update's t·sᵢ, at the same stride as the rows' other terms.
        int* bars = stackalloc int[LaneUpdates.MostLanes * BandUpdate.Length];
        for (int set = 0; set < updates.Count; set++)
        {
            if (thresholds[set] < -WidestThreshold)
            {
                bits[..Tile.Words].Fill(ulong.MaxValue);
                return;
            }

            float threshold = Math.Min(thresholds[set], WidestThreshold);
            var factor = Vector256.Create((short)MathF.Floor(threshold * 2 * ScanUpdates.One));
            short* lengths = (short*)(updates.RowTerms(place.RowBand) + set * BandUpdate.Length + BandUpdate.D);
            short* ofSet = (short*)(bars + set * BandUpdate.Length);
            for (int at = 0; at < 2 * Tile.Side; at += Shorts256.Count)
                Shorts256.Multiply(factor, Vector256.Load(lengths + at)).Store(ofSet + at);
        }

        fixed (float* cells = tile[..Tile.Cells])
        fixed (ulong* found = bits[..Tile.Words])
        {
            var scan = new Scan(cells, place, updates, bars, (byte*)found, ahead);
            if (width == VectorWidth.Bits512 && Shorts512.IsSupported)
                FindIn<Vector512<short>, Shorts512>(scan, key);
            else
                FindIn<Vector256<short>, Shorts256>(scan, key);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindIn<TVector, TShorts>(in Scan scan, RankKey key)
        where TVector : unmanaged
        where TShorts : IShorts<TVector>
    {
        if (key == RankKey.Magnitude)
            FindBy<TVector, TShorts, Magnitude>(scan);
        else if (key == RankKey.Ascending)
            FindBy<TVector, TShorts, Negative>(scan);
        else
            FindBy<TVector, TShorts, Positive>(scan);
    }

    /// <summary>
    /// Four vectors of cells, and their largest excess so far, stay in registers while every update is tried.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FindBy<TVector, TShorts, TKey>(in Scan scan)
        where TVector : unmanaged
        where TShorts : IShorts<TVector>
        where TKey : IKey
    {
        float* rowScales = scan.Updates.Scales(scan.Place.RowBand);
        float* columnScales = scan.Updates.Scales(scan.Place.ColumnBand);
        int* rowTerms = scan.Updates.RowTerms(scan.Place.RowBand);
        short* columnTerms = scan.Updates.ColumnTerms(scan.Place.ColumnBand);
        int* bars = scan.Bars;
        nuint lanes = (nuint)TShorts.Count;
        nuint endOfSets = (nuint)scan.Updates.Count * BandUpdate.Length;
        nuint endOfCells = (nuint)scan.Place.Rows * Tile.Side;
        for (nuint cell = 0; cell < endOfCells; cell += 4 * lanes)
        {
            nuint row = cell / Tile.Side;
            nuint column = cell % Tile.Side;
            scan.Ahead.Fetch(lines: TShorts.Count / 8);

            float rowScale = rowScales[row] * One;
            float* cells = scan.Cells + cell;
            float* scales = columnScales + column;
            TVector c0 = TShorts.Quantise(cells, rowScale, scales, One);
            TVector c1 = TShorts.Quantise(cells + lanes, rowScale, scales + lanes, One);
            TVector c2 = TShorts.Quantise(cells + 2 * lanes, rowScale, scales + 2 * lanes, One);
            TVector c3 = TShorts.Quantise(cells + 3 * lanes, rowScale, scales + 3 * lanes, One);

            TVector e0 = TShorts.Broadcast(LowestTwice);
            TVector e1 = e0;
            TVector e2 = e0;
            TVector e3 = e0;
            for (nuint set = 0; set < endOfSets; set += BandUpdate.Length)
            {
                TVector w = TShorts.Broadcast(rowTerms[set + row + BandUpdate.W]);
                TVector v = TShorts.Broadcast(rowTerms[set + row + BandUpdate.V]);
                TVector bar = TShorts.Broadcast(bars[set + row]);
                short* terms = columnTerms + set + column;
                e0 = TShorts.Max(e0, Excess<TVector, TShorts, TKey>(c0, w, v, bar, terms));
                e1 = TShorts.Max(e1, Excess<TVector, TShorts, TKey>(c1, w, v, bar, terms + lanes));
                e2 = TShorts.Max(e2, Excess<TVector, TShorts, TKey>(c2, w, v, bar, terms + 2 * lanes));
                e3 = TShorts.Max(e3, Excess<TVector, TShorts, TKey>(c3, w, v, bar, terms + 3 * lanes));
            }

            TShorts.StoreAbove(e0, e1, -Slack - 1, scan.Bits + cell / 8);
            TShorts.StoreAbove(e2, e3, -Slack - 1, scan.Bits + (cell + 2 * lanes) / 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Excess<TVector, TShorts, TKey>(
        TVector cells,
        TVector w,
        TVector v,
        TVector bar,
        short* columns
    )
        where TVector : unmanaged
        where TShorts : IShorts<TVector>
        where TKey : IKey
    {
        cells = TShorts.Subtract(cells, TShorts.Multiply(w, TShorts.Load(columns + BandUpdate.V)));
        cells = TShorts.Subtract(cells, TShorts.Multiply(v, TShorts.Load(columns + BandUpdate.W)));
        TVector needed = TShorts.Multiply(bar, TShorts.Load(columns + BandUpdate.D));
        return TShorts.Subtract(TKey.Of<TVector, TShorts>(cells), needed);
    }

    /// <summary>What one scan reads and writes.</summary>
    private readonly ref struct Scan(
        float* cells,
        TilePlace place,
        ScanUpdates updates,
        int* bars,
        byte* bits,
        Prefetcher ahead
    )
    {
        public float* Cells { get; } = cells;

        public TilePlace Place { get; } = place;

        public ScanUpdates Updates { get; } = updates;

        public int* Bars { get; } = bars;

        public byte* Bits { get; } = bits;

        public Prefetcher Ahead { get; } = ahead;
    }

    private readonly struct Positive : IKey
    {
        static TVector IKey.Of<TVector, TShorts>(TVector value) => value;
    }

    private readonly struct Negative : IKey
    {
        static TVector IKey.Of<TVector, TShorts>(TVector value) => TShorts.Subtract(default, value);
    }

    private readonly struct Magnitude : IKey
    {
        static TVector IKey.Of<TVector, TShorts>(TVector value) => TShorts.Abs(value);
    }
}
