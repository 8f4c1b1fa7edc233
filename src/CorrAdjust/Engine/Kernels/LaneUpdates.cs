using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// Several rank-2 updates side by side, one in each vector lane, so that a cell is evaluated for all of them at once.
/// Candidates share most of their top pairs, which makes this far cheaper than taking them in turn.
/// </summary>
internal sealed unsafe class LaneUpdates : IDisposable
{
    public const int MostLanes = 16;

    // Three vectors a slot: w, v and d.
    private readonly AlignedBuffer<float> bySlot;

    public LaneUpdates(VectorWidth widest, float[][] updates)
    {
        Debug.Assert(updates.Length <= LanesOf(widest), "Each update needs a lane.");

        Width = WidthFor(updates.Length, widest);
        Lanes = LanesOf(Width);
        Updates = updates;
        bySlot = new AlignedBuffer<float>((long)updates[0].Length * Lanes);
        for (int band = 0; band < updates[0].Length / BandUpdate.Length; band++)
            Interleave(band);
    }

    public VectorWidth Width { get; }

    public int Lanes { get; }

    public float[][] Updates { get; }

    public static int LanesOf(VectorWidth width) => 4 << (int)width;

    /// <summary>The narrowest that holds them, since idle lanes would only take up cache.</summary>
    public static VectorWidth WidthFor(int updates, VectorWidth widest)
    {
        VectorWidth width = widest;
        while (width > VectorWidth.Bits128 && LanesOf(width - 1) >= updates)
            width--;
        return width;
    }

    /// <summary>
    /// The engine's keys for a cell, from its row's and its column's w, v and d. Unused lanes are NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Keys<TVector, TLanes>(float cell, float* row, float* column, TVector and, TVector xor)
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        int v = TLanes.Count;
        int d = 2 * TLanes.Count;

        // Computed with the opposite sign, since only a·b + c is fused.
        TVector negated = TLanes.MultiplyAdd(TLanes.Load(row), TLanes.Load(column + v), TLanes.Broadcast(-cell));
        negated = TLanes.MultiplyAdd(TLanes.Load(row + v), TLanes.Load(column), negated);
        negated = TLanes.Multiply(negated, TLanes.Load(column + d));
        negated = TLanes.Multiply(negated, TLanes.Load(row + d));
        TVector correlations = TLanes.Xor(negated, TLanes.Broadcast(-0f));
        return TLanes.Xor(TLanes.And(correlations, and), xor);
    }

    public Span<float> Band(int band) =>
        bySlot.Slice((long)band * BandUpdate.Length * Lanes, BandUpdate.Length * Lanes);

    /// <summary>
    /// Evaluates every stride-th sampled pair, and keeps those where a lane reaches its cut: their numbers, and Lanes
    /// keys for each. Returns how many.
    /// </summary>
    public int KeepReaching(
        float[] values,
        PairSample sample,
        int stride,
        RankKey key,
        ReadOnlySpan<float> cuts,
        Span<int> kept,
        Span<float> keys
    ) =>
        Width switch
        {
            VectorWidth.Bits512 => KeepReaching<Vector512<float>, Lanes512<float>>(
                values,
                sample,
                stride,
                key,
                cuts,
                kept,
                keys
            ),
            VectorWidth.Bits256 => KeepReaching<Vector256<float>, Lanes256<float>>(
                values,
                sample,
                stride,
                key,
                cuts,
                kept,
                keys
            ),
            _ => KeepReaching<Vector128<float>, Lanes128<float>>(values, sample, stride, key, cuts, kept, keys),
        };

    public void Dispose() => bySlot.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave(int band)
    {
        int lanes = Lanes;
        Span<float> target = Band(band);
        target.Fill(float.NaN);
        for (int lane = 0; lane < Updates.Length; lane++)
        {
            ReadOnlySpan<float> source = Updates[lane].AsSpan(band * BandUpdate.Length, BandUpdate.Length);
            for (int seat = 0; seat < Tile.Side; seat++)
            {
                int at = 3 * seat * lanes + lane;
                target[at] = source[BandUpdate.W + seat];
                target[at + lanes] = source[BandUpdate.V + seat];
                target[at + 2 * lanes] = source[BandUpdate.D + seat];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int KeepReaching<TVector, TLanes>(
        float[] values,
        PairSample sample,
        int stride,
        RankKey key,
        ReadOnlySpan<float> cuts,
        Span<int> kept,
        Span<float> keys
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        int room = values.Length / stride + 2;
        fixed (
            float* cutByLane = cuts[..TLanes.Count],
                keptKeys = keys[..(room * TLanes.Count)]
        )
        {
            float* slots = bySlot.Pointer;
            int[] rows = sample.Rows;
            int[] columns = sample.Columns;
            TVector and = TLanes.Broadcast(key.AndMask);
            TVector xor = TLanes.Broadcast(key.XorMask);
            TVector cut = TLanes.Load(cutByLane);
            int filled = 0;
            for (int n = 0; n < values.Length; n += stride)
            {
                float* row = slots + (nint)rows[n] * 3 * TLanes.Count;
                float* column = slots + (nint)columns[n] * 3 * TLanes.Count;
                TVector pairKeys = Keys<TVector, TLanes>(values[n], row, column, and, xor);
                if (TLanes.Signs(TLanes.AtLeast(pairKeys, cut)) == 0)
                    continue;
                TLanes.Store(pairKeys, keptKeys + (nint)filled * TLanes.Count);
                kept[filled++] = n;
            }

            return filled;
        }
    }
}
