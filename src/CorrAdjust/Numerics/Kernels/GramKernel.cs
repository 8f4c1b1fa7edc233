using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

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
        nuint rowsAtOnce = HasManyRegisters<TVector>() ? 8u : 4u;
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

                RowSums<T, TVector, TLanes> s0 = default;
                RowSums<T, TVector, TLanes> s1 = default;
                RowSums<T, TVector, TLanes> s2 = default;
                RowSums<T, TVector, TLanes> s3 = default;
                RowSums<T, TVector, TLanes> s4 = default;
                RowSums<T, TVector, TLanes> s5 = default;
                RowSums<T, TVector, TLanes> s6 = default;
                RowSums<T, TVector, TLanes> s7 = default;
                for (nuint k = 0; k < steps; k += strip)
                {
                    TVector l = TLanes.Load(left + k);
                    TVector r = TLanes.Load(right + k);
                    s0.Add(across[k], l, r);
                    s1.Add(across[k + 1], l, r);
                    s2.Add(across[k + 2], l, r);
                    s3.Add(across[k + 3], l, r);
                    if (!HasManyRegisters<TVector>())
                        continue;
                    s4.Add(across[k + 4], l, r);
                    s5.Add(across[k + 5], l, r);
                    s6.Add(across[k + 6], l, r);
                    s7.Add(across[k + 7], l, r);
                }

                nuint at = row * Tile.Side + column;
                s0.Store(start, target, at);
                s1.Store(start, target, at + Tile.Side);
                s2.Store(start, target, at + 2 * Tile.Side);
                s3.Store(start, target, at + 3 * Tile.Side);
                if (HasManyRegisters<TVector>())
                {
                    s4.Store(start, target, at + 4 * Tile.Side);
                    s5.Store(start, target, at + 5 * Tile.Side);
                    s6.Store(start, target, at + 6 * Tile.Side);
                    s7.Store(start, target, at + 7 * Tile.Side);
                }

                if (depth <= Shallow)
                    Step(ref column, 2 * lanes, Tile.Side, ref row, rowsAtOnce);
                else
                    Step(ref row, rowsAtOnce, (nuint)rows, ref column, 2 * lanes);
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

    /// <summary>AVX-512 and Arm have 32, which hold the sums of eight rows. AVX2's 16 hold those of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasManyRegisters<TVector>()
        where TVector : unmanaged => sizeof(TVector) == Vector512<byte>.Count || AdvSimd.Arm64.IsSupported;

    /// <summary>Two vectors of one row of the product, which stay in registers.</summary>
    private struct RowSums<T, TVector, TLanes>
        where T : unmanaged
        where TVector : unmanaged
        where TLanes : ILanes<TVector, T>
    {
        private TVector left;
        private TVector right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T factor, TVector toLeft, TVector toRight)
        {
            TVector factors = TLanes.Broadcast(factor);
            left = TLanes.MultiplyAdd(factors, toLeft, left);
            right = TLanes.MultiplyAdd(factors, toRight, right);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(T* start, T* target, nuint at)
        {
            if (start != null)
            {
                left = TLanes.Add(left, TLanes.Load(start + at));
                right = TLanes.Add(right, TLanes.Load(start + at + TLanes.Count));
            }

            TLanes.Store(left, target + at);
            TLanes.Store(right, target + at + TLanes.Count);
        }
    }
}
