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

    private const int Lanes = 16;

    private interface IKey
    {
        static abstract Vector256<short> Of(Vector256<short> value);
    }

    /// <summary>
    /// Sets a bit for each cell whose key reaches some update's threshold, and perhaps for a few others. The tile is of
    /// a Gram matrix, unless the updates change nothing.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(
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
            for (int at = 0; at < 2 * Tile.Side; at += Lanes)
                Shorts.Multiply(factor, Vector256.Load(lengths + at)).Store(ofSet + at);
        }

        fixed (float* cells = tile[..Tile.Cells])
        fixed (ulong* found = bits[..Tile.Words])
        {
            if (key == RankKey.Magnitude)
                FindBy<Magnitude>(cells, place, updates, bars, found, ahead);
            else if (key == RankKey.Ascending)
                FindBy<Negative>(cells, place, updates, bars, found, ahead);
            else
                FindBy<Positive>(cells, place, updates, bars, found, ahead);
        }
    }

    /// <summary>
    /// A word's 64 cells, and their largest excess so far, stay in registers while every update is tried.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FindBy<TKey>(
        float* tile,
        TilePlace place,
        ScanUpdates updates,
        int* bars,
        ulong* bits,
        Prefetcher ahead
    )
        where TKey : IKey
    {
        float* rowScales = updates.Scales(place.RowBand);
        float* columnScales = updates.Scales(place.ColumnBand);
        int* rowTerms = updates.RowTerms(place.RowBand);
        short* columnTerms = updates.ColumnTerms(place.ColumnBand);
        nint end = updates.Count * BandUpdate.Length;
        nint words = place.Rows * Tile.WordsPerRow;
        for (nint word = 0; word < words; word++)
        {
            nint row = word >> 1;
            nint column = (word & 1) * 64;
            ahead.Fetch();

            var rowScale = Vector256.Create(rowScales[row] * One);
            float* cells = tile + 64 * word;
            float* scales = columnScales + column;
            Vector256<short> c0 = Quantised(cells, scales, rowScale);
            Vector256<short> c1 = Quantised(cells + Lanes, scales + Lanes, rowScale);
            Vector256<short> c2 = Quantised(cells + 2 * Lanes, scales + 2 * Lanes, rowScale);
            Vector256<short> c3 = Quantised(cells + 3 * Lanes, scales + 3 * Lanes, rowScale);

            var e0 = Vector256.Create(short.MinValue);
            Vector256<short> e1 = e0;
            Vector256<short> e2 = e0;
            Vector256<short> e3 = e0;
            for (nint set = 0; set < end; set += BandUpdate.Length)
            {
                Vector256<short> w = Vector256.Create(rowTerms[set + row + BandUpdate.W]).AsInt16();
                Vector256<short> v = Vector256.Create(rowTerms[set + row + BandUpdate.V]).AsInt16();
                Vector256<short> bar = Vector256.Create(bars[set + row]).AsInt16();
                short* terms = columnTerms + set + column;
                e0 = Vector256.Max(e0, Excess<TKey>(c0, w, v, bar, terms));
                e1 = Vector256.Max(e1, Excess<TKey>(c1, w, v, bar, terms + Lanes));
                e2 = Vector256.Max(e2, Excess<TKey>(c2, w, v, bar, terms + 2 * Lanes));
                e3 = Vector256.Max(e3, Excess<TKey>(c3, w, v, bar, terms + 3 * Lanes));
            }

            bits[word] = Reaching(e0, e1) | Reaching(e2, e3) << 32;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Excess<TKey>(
        Vector256<short> cells,
        Vector256<short> w,
        Vector256<short> v,
        Vector256<short> bar,
        short* columns
    )
        where TKey : IKey
    {
        cells -= Shorts.Multiply(w, Vector256.Load(columns + BandUpdate.V));
        cells -= Shorts.Multiply(v, Vector256.Load(columns + BandUpdate.W));
        return TKey.Of(cells) - Shorts.Multiply(bar, Vector256.Load(columns + BandUpdate.D));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reaching(Vector256<short> first, Vector256<short> second)
    {
        var tooLow = Vector256.Create((short)(-Slack - 1));
        return Shorts.Signs(Vector256.GreaterThan(first, tooLow), Vector256.GreaterThan(second, tooLow));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Quantised(float* cells, float* scales, Vector256<float> rowScale) =>
        Shorts.Narrow(Whole(cells, scales, rowScale), Whole(cells + 8, scales + 8, rowScale));

    /// <summary>Within ±1, and 0 for a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Whole(float* cells, float* scales, Vector256<float> rowScale)
    {
        Vector256<float> scaled = Vector256.Load(cells) * rowScale * Vector256.Load(scales);
        scaled &= Vector256.Equals(scaled, scaled);
        scaled = Vector256.ClampNative(scaled, Vector256.Create((float)-One), Vector256.Create((float)One));
        return Vector256.ConvertToInt32Native(scaled);
    }

    private readonly struct Positive : IKey
    {
        public static Vector256<short> Of(Vector256<short> value) => value;
    }

    private readonly struct Negative : IKey
    {
        public static Vector256<short> Of(Vector256<short> value) => -value;
    }

    private readonly struct Magnitude : IKey
    {
        public static Vector256<short> Of(Vector256<short> value) => Vector256.Abs(value);
    }
}
