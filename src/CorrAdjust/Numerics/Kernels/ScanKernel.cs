using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>One band's share of a rank-2 update: r = (c − wᵢ·vⱼ − vᵢ·wⱼ)·dⱼ·dᵢ. A NaN d marks an undefined column.</summary>
internal readonly ref struct BandUpdate(ReadOnlySpan<float> values)
{
    public const int Length = 3 * Tile.Side, W = 0, V = Tile.Side, D = 2 * Tile.Side;

    public ReadOnlySpan<float> Values { get; } = values[..Length];

    /// <summary>The engine's value for a cell. Every other path must agree with this to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Apply(float c, float wi, float vi, float di, float wj, float vj, float dj) =>
        float.MultiplyAddEstimate(-vi, wj, float.MultiplyAddEstimate(-wi, vj, c)) * dj * di;
}

/// <summary>Turns a value into the key it is ranked by, highest first: itself, its negative or its magnitude.</summary>
internal readonly record struct RankKey(int And, int Xor)
{
    public static RankKey Descending => new(-1, 0);
    public static RankKey Ascending => new(-1, int.MinValue);
    public static RankKey Magnitude => new(int.MaxValue, 0);

    /// <summary>An integer that orders as the key does, with −0 equal to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Order(float value)
    {
        int bits = (BitConverter.SingleToInt32Bits(value) & And) ^ Xor, sign = bits >> 31;
        return ((bits & int.MaxValue) ^ sign) - sign;
    }

    /// <summary>Higher is better: by key, then by the lower first index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Rank(float value, int first) => (long)Order(value) << 32 | (uint)~first;

    public static int FirstOf(long rank) => ~(int)rank;

    public static float KeyOf(long rank)
    {
        long order = rank >> 32;
        float magnitude = BitConverter.Int32BitsToSingle((int)Math.Min(Math.Abs(order), 0x7F800000));
        return order < 0 ? -magnitude : magnitude;
    }
}

/// <summary>Applies a rank-2 update to a tile and picks out the few cells whose key may reach a threshold.</summary>
internal static unsafe class ScanKernel
{
    /// <summary>Room for every cell, and for the writes that run ahead of the count.</summary>
    public const int Capacity = Tile.Cells + 8;

    /// <summary>
    /// Lists the wanted cells (a bit each) with key ≥ threshold, and perhaps some a rounding error below it, with their
    /// values. A NaN is never listed. Returns how many.
    /// </summary>
    public static int Find(
        VectorWidth width, ReadOnlySpan<float> tile, int rows, BandUpdate rowUpdate, BandUpdate columnUpdate,
        ReadOnlySpan<ulong> wanted, RankKey key, float threshold, Span<int> cells, Span<float> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, Tile.Side);
        fixed (float* c = tile[..Tile.Cells], i = rowUpdate.Values, j = columnUpdate.Values, r = values[..Capacity])
        fixed (ulong* mask = wanted[..Tile.Words])
        fixed (int* found = cells[..Capacity])
        {
            // The scan compares before the last multiplication, so it needs a little slack.
            threshold -= MathF.Abs(threshold) * 1e-6f + 1e-30f;
            int count = width == VectorWidth.Bits512 ? Scan<Vector512<float>, Lanes512<float>>(c, rows, i, j, mask, key, threshold, found)
                : width == VectorWidth.Bits256 ? Scan<Vector256<float>, Lanes256<float>>(c, rows, i, j, mask, key, threshold, found)
                : Scan<Vector128<float>, Lanes128<float>>(c, rows, i, j, mask, key, threshold, found);
            Evaluate(c, i, j, found, count, r);
            return count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Scan<TVector, TLanes>(float* tile, int rows, float* i, float* j, ulong* wanted, RankKey key, float threshold, int* cells)
        where TVector : unmanaged where TLanes : ILanes<TVector, float>
    {
        TVector and = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.And)), xor = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.Xor));
        int* next = cells;
        for (int row = 0; row < rows; row++)
        {
            if ((wanted[2 * row] | wanted[2 * row + 1]) == 0) continue;
            TVector w = TLanes.Broadcast(-i[BandUpdate.W + row]), v = TLanes.Broadcast(-i[BandUpdate.V + row]);
            TVector least = TLanes.Broadcast(threshold / i[BandUpdate.D + row]);
            for (int half = 0; half < Tile.WordsPerRow; half++)
            {
                int origin = row * Tile.Side + half * 64, lanes = TLanes.Count;
                float* c = tile + origin, column = j + half * 64;
                ulong bits = 0;
                for (int at = 0; at < 64; at += 4 * lanes, c += 4 * lanes, column += 4 * lanes)
                {
                    bits |= (Test<TVector, TLanes>(c, column, w, v, and, xor, least)
                        | Test<TVector, TLanes>(c + TLanes.Count, column + TLanes.Count, w, v, and, xor, least) << TLanes.Count
                        | Test<TVector, TLanes>(c + 2 * TLanes.Count, column + 2 * TLanes.Count, w, v, and, xor, least) << 2 * TLanes.Count
                        | Test<TVector, TLanes>(c + 3 * TLanes.Count, column + 3 * TLanes.Count, w, v, and, xor, least) << 3 * TLanes.Count) << at;
                }

                // Writing four at a time, needed or not, spares a branch that no predictor could learn.
                bits &= wanted[2 * row + half];
                int* write = next;
                next += BitOperations.PopCount(bits);
                do
                {
                    write[0] = origin + BitOperations.TrailingZeroCount(bits);
                    write[1] = origin + BitOperations.TrailingZeroCount(bits &= bits - 1);
                    write[2] = origin + BitOperations.TrailingZeroCount(bits &= bits - 1);
                    write[3] = origin + BitOperations.TrailingZeroCount(bits &= bits - 1);
                    bits &= bits - 1;
                    write += 4;
                }
                while (bits != 0);
            }
        }

        return (int)(next - cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Test<TVector, TLanes>(float* c, float* column, TVector w, TVector v, TVector and, TVector xor, TVector least)
        where TVector : unmanaged where TLanes : ILanes<TVector, float>
    {
        TVector updated = TLanes.MultiplyAdd(v, TLanes.Load(column + BandUpdate.W), TLanes.MultiplyAdd(w, TLanes.Load(column + BandUpdate.V), TLanes.Load(c)));
        return TLanes.AtLeast(TLanes.AndXor(TLanes.Multiply(updated, TLanes.Load(column + BandUpdate.D)), and, xor), least);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Evaluate(float* tile, float* i, float* j, int* cells, int count, float* values)
    {
        for (nint n = 0; n < count; n++)
        {
            nuint cell = (uint)cells[n];
            float* row = i + cell / Tile.Side, column = j + cell % Tile.Side;
            values[n] = BandUpdate.Apply(
                tile[cell], row[BandUpdate.W], row[BandUpdate.V], row[BandUpdate.D], column[BandUpdate.W], column[BandUpdate.V], column[BandUpdate.D]);
        }
    }
}
