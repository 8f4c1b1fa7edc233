using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// A rank-2 update, r = (c − wᵢ·vⱼ − vᵢ·wⱼ)·dⱼ·dᵢ, is stored band by band: all w, then all v, then all d. A NaN d marks
/// an undefined feature.
/// </summary>
internal static class BandUpdate
{
    public const int Length = 3 * Tile.Side;
    public const int W = 0;
    public const int V = Tile.Side;
    public const int D = 2 * Tile.Side;

    /// <summary>Where a slot's w is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Position(int slot) => (int)((uint)slot / Tile.Side * Length + (uint)slot % Tile.Side);
}

/// <summary>Finds the few cells of a tile that any of several rank-2 updates may lift to its threshold.</summary>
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
        int rows,
        ReadOnlySpan<float[]> updates,
        int rowBand,
        int columnBand,
        RankKey key,
        ReadOnlySpan<float> thresholds,
        Span<ulong> bits,
        Prefetcher ahead
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, Tile.Side);
        fixed (float* c = tile[..Tile.Cells])
        fixed (ulong* found = bits[..Tile.Words])
        {
            if (width == VectorWidth.Bits512)
            {
                Find<Vector512<float>, Lanes512<float>>(
                    c,
                    rows,
                    updates,
                    rowBand,
                    columnBand,
                    key,
                    thresholds,
                    found,
                    ahead
                );
            }
            else if (width == VectorWidth.Bits256)
            {
                Find<Vector256<float>, Lanes256<float>>(
                    c,
                    rows,
                    updates,
                    rowBand,
                    columnBand,
                    key,
                    thresholds,
                    found,
                    ahead
                );
            }
            else
            {
                Find<Vector128<float>, Lanes128<float>>(
                    c,
                    rows,
                    updates,
                    rowBand,
                    columnBand,
                    key,
                    thresholds,
                    found,
                    ahead
                );
            }
        }
    }

    /// <summary>
    /// Lists the positions of the set bits. It writes up to four entries beyond the count that it returns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int List(ulong* bits, ulong* mask, int words, int* positions)
    {
        int* next = positions;
        for (int word = 0; word < words; word++)
        {
            // Writing four at a time, needed or not, spares a branch that no predictor could learn.
            ulong left = bits[word] & mask[word];
            int* write = next;
            next += BitOperations.PopCount(left);
            do
            {
                write[0] = 64 * word + BitOperations.TrailingZeroCount(left);
                write[1] = 64 * word + BitOperations.TrailingZeroCount(left &= left - 1);
                write[2] = 64 * word + BitOperations.TrailingZeroCount(left &= left - 1);
                write[3] = 64 * word + BitOperations.TrailingZeroCount(left &= left - 1);
                left &= left - 1;
                write += 4;
            } while (left != 0);
        }

        return (int)(next - positions);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Find<TVector, TLanes>(
        float* tile,
        int rows,
        ReadOnlySpan<float[]> updates,
        int rowBand,
        int columnBand,
        RankKey key,
        ReadOnlySpan<float> thresholds,
        ulong* bits,
        Prefetcher ahead
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        float* space = stackalloc float[StripCells + 3 * StripRows + 16];
        float* below = (float*)(((nuint)space + 63) & ~(nuint)63);
        float* across = below + StripCells;
        for (int top = 0; top < rows; top += StripRows)
        {
            for (nint at = 0; at < StripCells; at += TLanes.Count)
                TLanes.Store(TLanes.Broadcast(-1), below + at);
            for (int set = 0; set < updates.Length; set++)
            {
                fixed (
                    float* i = updates[set].AsSpan(rowBand * BandUpdate.Length, BandUpdate.Length),
                        j = updates[set].AsSpan(columnBand * BandUpdate.Length, BandUpdate.Length)
                )
                {
                    // The test moves dᵢ to the other side, so it needs a little slack.
                    TVector least = TLanes.Broadcast(MathF.Abs(thresholds[set]) * 1e-6f + 1e-30f - thresholds[set]);
                    TVector minus = TLanes.Broadcast(-1);
                    for (nint row = 0; row < StripRows; row += TLanes.Count)
                    {
                        TLanes.Store(TLanes.Multiply(minus, TLanes.Load(i + top + row + BandUpdate.W)), across + row);
                        TLanes.Store(
                            TLanes.Multiply(minus, TLanes.Load(i + top + row + BandUpdate.V)),
                            across + StripRows + row
                        );
                        TLanes.Store(
                            TLanes.Divide(least, TLanes.Load(i + top + row + BandUpdate.D)),
                            across + 2 * StripRows + row
                        );
                    }

                    ahead.Fetch(LinesAhead);
                    TryUpdate<TVector, TLanes>(tile + top * Tile.Side, across, j, key, below);
                }
            }

            for (nint word = 0; word < StripCells / 64; word++)
            {
                ulong signs = 0;
                for (int at = 0; at < 64; at += 4 * TLanes.Count)
                {
                    float* from = below + 64 * word + at;
                    signs |=
                        (
                            TLanes.Signs(TLanes.Load(from))
                            | TLanes.Signs(TLanes.Load(from + TLanes.Count)) << TLanes.Count
                            | TLanes.Signs(TLanes.Load(from + 2 * TLanes.Count)) << 2 * TLanes.Count
                            | TLanes.Signs(TLanes.Load(from + 3 * TLanes.Count)) << 3 * TLanes.Count
                        ) << at;
                }

                bits[top * Tile.WordsPerRow + word] = ~signs;
            }
        }
    }

    /// <summary>
    /// A cell's sign bit stays set for as long as key·dⱼ − threshold/dᵢ is negative for every update.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TryUpdate<TVector, TLanes>(
        float* strip,
        float* across,
        float* columns,
        RankKey key,
        float* below
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        TVector and = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.And));
        TVector flip = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.Xor));
        for (nint column = 0; column < Tile.Side; column += 2 * TLanes.Count)
        {
            float* j = columns + column;
            float* c = strip + column;
            float* verdict = below + column;
            TVector w0 = TLanes.Load(j + BandUpdate.W);
            TVector v0 = TLanes.Load(j + BandUpdate.V);
            TVector d0 = TLanes.Xor(TLanes.Load(j + BandUpdate.D), flip);
            j += TLanes.Count;
            TVector w1 = TLanes.Load(j + BandUpdate.W);
            TVector v1 = TLanes.Load(j + BandUpdate.V);
            TVector d1 = TLanes.Xor(TLanes.Load(j + BandUpdate.D), flip);
            for (float* i = across, end = across + StripRows; i < end; i++, c += Tile.Side, verdict += Tile.Side)
            {
                TVector w = TLanes.Broadcast(i[0]);
                TVector v = TLanes.Broadcast(i[StripRows]);
                TVector least = TLanes.Broadcast(i[2 * StripRows]);
                TVector left = TLanes.And(TLanes.MultiplyAdd(v, w0, TLanes.MultiplyAdd(w, v0, TLanes.Load(c))), and);
                TVector right = TLanes.And(
                    TLanes.MultiplyAdd(v, w1, TLanes.MultiplyAdd(w, v1, TLanes.Load(c + TLanes.Count))),
                    and
                );
                TLanes.Store(TLanes.And(TLanes.MultiplyAdd(left, d0, least), TLanes.Load(verdict)), verdict);
                TLanes.Store(
                    TLanes.And(TLanes.MultiplyAdd(right, d1, least), TLanes.Load(verdict + TLanes.Count)),
                    verdict + TLanes.Count
                );
            }
        }
    }
}
