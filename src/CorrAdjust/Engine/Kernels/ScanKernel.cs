using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>A tile's two bands, and how many of its rows hold features.</summary>
internal readonly record struct TilePlace(int RowBand, int ColumnBand, int Rows);

/// <summary>
/// Finds the few cells of a tile that any of several rank-2 updates may lift to its threshold. Each cell has a verdict,
/// whose sign bit stays set for as long as key·dⱼ − threshold/dᵢ is negative for every update.
/// </summary>
internal static unsafe class ScanKernel
{
    // A strip of the tile and its verdicts stay in the first-level cache while every update is tried.
    private const int StripRows = 16;
    private const int StripCells = StripRows * Tile.Side;
    private const int LinesAhead = 24;

    /// <summary>
    /// Sets a bit for each cell whose key reaches some update's threshold, and perhaps for a few others.
    /// </summary>
    public static void Find(
        VectorWidth width,
        ReadOnlySpan<float> tile,
        TilePlace place,
        ReadOnlySpan<float[]> updates,
        RankKey key,
        ReadOnlySpan<float> thresholds,
        Span<ulong> bits,
        Prefetcher ahead
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(place.Rows, Tile.Side);
        fixed (float* cells = tile[..Tile.Cells])
        fixed (ulong* found = bits[..Tile.Words])
        {
            if (width == VectorWidth.Bits512)
                Find<Vector512<float>, Lanes512<float>>(cells, place, updates, key, thresholds, found, ahead);
            else if (width == VectorWidth.Bits256)
                Find<Vector256<float>, Lanes256<float>>(cells, place, updates, key, thresholds, found, ahead);
            else
                Find<Vector128<float>, Lanes128<float>>(cells, place, updates, key, thresholds, found, ahead);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Find<TVector, TLanes>(
        float* tile,
        TilePlace place,
        ReadOnlySpan<float[]> updates,
        RankKey key,
        ReadOnlySpan<float> thresholds,
        ulong* bits,
        Prefetcher ahead
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        float* space = stackalloc float[StripCells + 3 * StripRows + 16];
        float* verdicts = (float*)(((nuint)space + 63) & ~(nuint)63);
        float* rowTerms = verdicts + StripCells;
        for (int top = 0; top < place.Rows; top += StripRows)
        {
            for (nint at = 0; at < StripCells; at += TLanes.Count)
                TLanes.Store(TLanes.Broadcast(-1), verdicts + at);
            for (int set = 0; set < updates.Length; set++)
            {
                fixed (float* rows = updates[set].AsSpan(place.RowBand * BandUpdate.Length, BandUpdate.Length))
                fixed (float* columns = updates[set].AsSpan(place.ColumnBand * BandUpdate.Length, BandUpdate.Length))
                {
                    PrepareRows<TVector, TLanes>(rows + top, thresholds[set], rowTerms);
                    ahead.Fetch(LinesAhead);
                    TryUpdate<TVector, TLanes>(tile + top * Tile.Side, rowTerms, columns, key, verdicts);
                }
            }

            PackVerdicts<TVector, TLanes>(verdicts, bits + top * Tile.WordsPerRow);
        }
    }

    /// <summary>Writes a strip's −wᵢ, then its −vᵢ, then its −threshold/dᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrepareRows<TVector, TLanes>(float* rows, float threshold, float* terms)
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        // The test moves dᵢ to the other side, which rounds differently, so it needs a little slack.
        float slack = MathF.Abs(threshold) * 1e-6f + 1e-30f;
        TVector least = TLanes.Broadcast(slack - threshold);
        TVector minusOne = TLanes.Broadcast(-1);
        for (nint row = 0; row < StripRows; row += TLanes.Count)
        {
            TLanes.Store(TLanes.Multiply(minusOne, TLanes.Load(rows + row + BandUpdate.W)), terms + row);
            TLanes.Store(TLanes.Multiply(minusOne, TLanes.Load(rows + row + BandUpdate.V)), terms + StripRows + row);
            TLanes.Store(TLanes.Divide(least, TLanes.Load(rows + row + BandUpdate.D)), terms + 2 * StripRows + row);
        }
    }

    /// <summary>Two vectors of columns at a time, whose terms stay in registers down the strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TryUpdate<TVector, TLanes>(
        float* strip,
        float* rowTerms,
        float* columns,
        RankKey key,
        float* verdicts
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        TVector and = TLanes.Broadcast(key.AndMask);
        TVector flip = TLanes.Broadcast(key.XorMask);
        for (nint column = 0; column < Tile.Side; column += 2 * TLanes.Count)
        {
            float* left = columns + column;
            TVector leftW = TLanes.Load(left + BandUpdate.W);
            TVector leftV = TLanes.Load(left + BandUpdate.V);
            TVector leftD = TLanes.Xor(TLanes.Load(left + BandUpdate.D), flip);
            float* right = left + TLanes.Count;
            TVector rightW = TLanes.Load(right + BandUpdate.W);
            TVector rightV = TLanes.Load(right + BandUpdate.V);
            TVector rightD = TLanes.Xor(TLanes.Load(right + BandUpdate.D), flip);

            float* cell = strip + column;
            float* verdict = verdicts + column;
            for (float* row = rowTerms; row < rowTerms + StripRows; row++)
            {
                TVector w = TLanes.Broadcast(row[0]);
                TVector v = TLanes.Broadcast(row[StripRows]);
                TVector least = TLanes.Broadcast(row[2 * StripRows]);

                TVector leftSum = TLanes.MultiplyAdd(v, leftW, TLanes.MultiplyAdd(w, leftV, TLanes.Load(cell)));
                TVector rightSum = TLanes.MultiplyAdd(
                    v,
                    rightW,
                    TLanes.MultiplyAdd(w, rightV, TLanes.Load(cell + TLanes.Count))
                );
                TVector leftExcess = TLanes.MultiplyAdd(TLanes.And(leftSum, and), leftD, least);
                TVector rightExcess = TLanes.MultiplyAdd(TLanes.And(rightSum, and), rightD, least);
                TLanes.Store(TLanes.And(leftExcess, TLanes.Load(verdict)), verdict);
                TLanes.Store(TLanes.And(rightExcess, TLanes.Load(verdict + TLanes.Count)), verdict + TLanes.Count);
                cell += Tile.Side;
                verdict += Tile.Side;
            }
        }
    }

    /// <summary>A bit for each verdict whose sign was cleared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PackVerdicts<TVector, TLanes>(float* verdicts, ulong* bits)
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        for (nint word = 0; word < StripCells / 64; word++)
        {
            ulong signs = 0;
            for (int at = 0; at < 64; at += 4 * TLanes.Count)
            {
                float* from = verdicts + 64 * word + at;
                ulong four = TLanes.Signs(TLanes.Load(from));
                four |= TLanes.Signs(TLanes.Load(from + TLanes.Count)) << TLanes.Count;
                four |= TLanes.Signs(TLanes.Load(from + 2 * TLanes.Count)) << 2 * TLanes.Count;
                four |= TLanes.Signs(TLanes.Load(from + 3 * TLanes.Count)) << 3 * TLanes.Count;
                signs |= four << at;
            }

            bits[word] = ~signs;
        }
    }
}
