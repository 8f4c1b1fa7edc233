using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>The matrix product behind both PCA and the correlations. Every width sums in the same order.</summary>
internal static unsafe class GramKernel
{
    // Keeps both strips in the first-level cache, and rounding error from growing with the depth.
    private const int DepthBlock = 192;

    // So shallow a product is bound by reading its start, which is best done in order. All of B stays in cache anyway.
    private const int Shallow = 32;

    /// <summary>
    /// target = start + Aᵀ·B for two bands of a panel, for at least the first <paramref name="rows"/> rows.
    /// An empty start counts as zero; start may be the target.
    /// </summary>
    public static void Multiply<T>(
        VectorWidth width,
        Panel<T> panel,
        int rowBand,
        int columnBand,
        int rows,
        ReadOnlySpan<T> start,
        Span<T> target
    )
        where T : unmanaged, INumberBase<T> =>
        Multiply<T>(width, panel.Band(rowBand), panel.Band(columnBand), rows, start, target);

    /// <summary>The same for bands of two panels of one depth.</summary>
    public static void Multiply<T>(
        VectorWidth width,
        ReadOnlySpan<T> rowBand,
        ReadOnlySpan<T> columnBand,
        int rows,
        ReadOnlySpan<T> start,
        Span<T> target
    )
        where T : unmanaged, INumberBase<T>
    {
        int depth = rowBand.Length / Tile.Side;
        ArgumentOutOfRangeException.ThrowIfZero(depth);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, Tile.Side);
        fixed (
            T* a = rowBand,
                b = columnBand[..rowBand.Length]
        )
        fixed (
            T* from = start.IsEmpty ? start : start[..Tile.Cells],
                to = target[..Tile.Cells]
        )
        {
            if (width == VectorWidth.Bits512)
                Multiply<T, Vector512<T>, Lanes512<T>>(a, b, depth, rows, from, to);
            else if (width == VectorWidth.Bits256)
                Multiply<T, Vector256<T>, Lanes256<T>>(a, b, depth, rows, from, to);
            else
                Multiply<T, Vector128<T>, Lanes128<T>>(a, b, depth, rows, from, to);
        }
    }

    /// <summary>One cell of the product without a start, rounded exactly as in a tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Cell(Panel<float> panel, int rowSlot, int columnSlot)
    {
        ReadOnlySpan<float> row = panel.Column(rowSlot);
        ReadOnlySpan<float> column = panel.Column(columnSlot);
        float total = 0;
        for (int first = 0; first < panel.Depth; first += DepthBlock)
        {
            float sum = 0;
            for (int k = first; k < Math.Min(panel.Depth, first + DepthBlock); k++)
                sum = float.MultiplyAddEstimate(row[k * Panel<float>.Strip], column[k * Panel<float>.Strip], sum);
            total += sum;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<T, TVector, TLanes>(T* a, T* b, int depth, int rows, T* start, T* target)
        where T : unmanaged
        where TVector : unmanaged
        where TLanes : ILanes<TVector, T>
    {
        nuint strip = (nuint)(64 / sizeof(T));
        nuint lanes = (nuint)TLanes.Count;
        nuint stripCells = strip * (nuint)depth;
        for (int first = 0; first < depth; first += DepthBlock)
        {
            nuint steps = (nuint)Math.Min(DepthBlock, depth - first) * strip;
            nuint row = 0;
            nuint column = 0;
            while (row < (nuint)rows && column < Tile.Side)
            {
                T* left = b + column / strip * stripCells + column % strip;
                T* right = b + (column + lanes) / strip * stripCells + (column + lanes) % strip;
                T* across = a + row / strip * stripCells + row % strip;

                // Four rows by two vectors of sums stay in registers.
                TVector s00 = default;
                TVector s01 = default;
                TVector s10 = default;
                TVector s11 = default;
                TVector s20 = default;
                TVector s21 = default;
                TVector s30 = default;
                TVector s31 = default;
                for (nuint k = 0; k < steps; k += strip)
                {
                    TVector l = TLanes.Load(left + k);
                    TVector r = TLanes.Load(right + k);
                    TVector x = TLanes.Broadcast(across[k]);
                    s00 = TLanes.MultiplyAdd(x, l, s00);
                    s01 = TLanes.MultiplyAdd(x, r, s01);
                    x = TLanes.Broadcast(across[k + 1]);
                    s10 = TLanes.MultiplyAdd(x, l, s10);
                    s11 = TLanes.MultiplyAdd(x, r, s11);
                    x = TLanes.Broadcast(across[k + 2]);
                    s20 = TLanes.MultiplyAdd(x, l, s20);
                    s21 = TLanes.MultiplyAdd(x, r, s21);
                    x = TLanes.Broadcast(across[k + 3]);
                    s30 = TLanes.MultiplyAdd(x, l, s30);
                    s31 = TLanes.MultiplyAdd(x, r, s31);
                }

                T* to = target + row * Tile.Side + column;
                if (start != null)
                {
                    T* from = start + row * Tile.Side + column;
                    s00 = TLanes.Add(s00, TLanes.Load(from));
                    s01 = TLanes.Add(s01, TLanes.Load(from + lanes));
                    s10 = TLanes.Add(s10, TLanes.Load(from + Tile.Side));
                    s11 = TLanes.Add(s11, TLanes.Load(from + Tile.Side + lanes));
                    s20 = TLanes.Add(s20, TLanes.Load(from + 2 * Tile.Side));
                    s21 = TLanes.Add(s21, TLanes.Load(from + 2 * Tile.Side + lanes));
                    s30 = TLanes.Add(s30, TLanes.Load(from + 3 * Tile.Side));
                    s31 = TLanes.Add(s31, TLanes.Load(from + 3 * Tile.Side + lanes));
                }

                Put<T, TVector, TLanes>(s00, s01, to);
                Put<T, TVector, TLanes>(s10, s11, to + Tile.Side);
                Put<T, TVector, TLanes>(s20, s21, to + 2 * Tile.Side);
                Put<T, TVector, TLanes>(s30, s31, to + 3 * Tile.Side);

                if (depth <= Shallow)
                    Step(ref column, 2 * lanes, Tile.Side, ref row, 4);
                else
                    Step(ref row, 4, (nuint)rows, ref column, 2 * lanes);
            }

            // The next block of the depth adds to this one.
            start = target;
            a += DepthBlock * strip;
            b += DepthBlock * strip;
        }
    }

    /// <summary>Moves on as two nested loops would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(ref nuint inner, nuint innerStep, nuint innerEnd, ref nuint outer, nuint outerStep)
    {
        inner += innerStep;
        if (inner < innerEnd)
            return;
        inner = 0;
        outer += outerStep;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T, TVector, TLanes>(TVector left, TVector right, T* target)
        where T : unmanaged
        where TVector : unmanaged
        where TLanes : ILanes<TVector, T>
    {
        TLanes.Store(left, target);
        TLanes.Store(right, target + TLanes.Count);
    }
}
