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
    private readonly AlignedBuffer<float> bySlot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneUpdates(VectorWidth width, float[][] updates)
    {
        // Idle lanes would only take up cache.
        while (width > VectorWidth.Bits128 && LanesOf(width - 1) >= updates.Length)
            width--;
        Width = width;
        Lanes = LanesOf(width);
        Updates = updates;
        int slots = updates[0].Length / 3;
        int lanes = Lanes;
        bySlot = new AlignedBuffer<float>(3L * slots * lanes);
        for (int band = 0; band < slots / Tile.Side; band++)
        {
            Span<float> target = Band(band);
            target.Fill(float.NaN);
            for (int lane = 0; lane < updates.Length; lane++)
            {
                ReadOnlySpan<float> source = updates[lane].AsSpan(band * BandUpdate.Length, BandUpdate.Length);
                for (int seat = 0, at = lane; seat < Tile.Side; seat++, at += 3 * lanes)
                {
                    target[at] = source[BandUpdate.W + seat];
                    target[at + lanes] = source[BandUpdate.V + seat];
                    target[at + 2 * lanes] = source[BandUpdate.D + seat];
                }
            }
        }
    }

    public VectorWidth Width { get; }

    public int Lanes { get; }

    public float[][] Updates { get; }

    public static int LanesOf(VectorWidth width) => 4 << (int)width;

    /// <summary>
    /// The engine's keys for a cell, from its row's and its column's w, v and d. Unused lanes are NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Keys<TVector, TLanes>(float cell, float* i, float* j, TVector and, TVector xor)
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        TVector negated = TLanes.MultiplyAdd(
            TLanes.Load(i + TLanes.Count),
            TLanes.Load(j),
            TLanes.MultiplyAdd(TLanes.Load(i), TLanes.Load(j + TLanes.Count), TLanes.Broadcast(-cell))
        );
        TVector value = TLanes.Xor(
            TLanes.Multiply(
                TLanes.Multiply(negated, TLanes.Load(j + 2 * TLanes.Count)),
                TLanes.Load(i + 2 * TLanes.Count)
            ),
            TLanes.Broadcast(-0f)
        );
        return TLanes.Xor(TLanes.And(value, and), xor);
    }

    public Span<float> Band(int band) => bySlot.Slice(3L * band * Tile.Side * Lanes, 3 * Tile.Side * Lanes);

    /// <summary>
    /// Evaluates every stride-th of some cells, and keeps those where a lane reaches its cut: their numbers, and Lanes
    /// keys for each. Returns how many.
    /// </summary>
    public int KeepReaching(
        float[] cells,
        int[] rowSlots,
        int[] columnSlots,
        int stride,
        RankKey key,
        ReadOnlySpan<float> cuts,
        Span<int> kept,
        Span<float> keys
    )
    {
        int room = cells.Length / stride + 2;
        fixed (
            float* c = cells,
                cut = cuts[..Lanes],
                all = bySlot.Span,
                keptKeys = keys[..(room * Lanes)]
        )
        fixed (
            int* rows = rowSlots.AsSpan(0, cells.Length),
                columns = columnSlots.AsSpan(0, cells.Length),
                numbers = kept[..room]
        )
        {
            return Width == VectorWidth.Bits512
                    ? KeepReaching<Vector512<float>, Lanes512<float>>(
                        c,
                        rows,
                        columns,
                        cells.Length,
                        stride,
                        all,
                        key,
                        cut,
                        numbers,
                        keptKeys
                    )
                : Width == VectorWidth.Bits256
                    ? KeepReaching<Vector256<float>, Lanes256<float>>(
                        c,
                        rows,
                        columns,
                        cells.Length,
                        stride,
                        all,
                        key,
                        cut,
                        numbers,
                        keptKeys
                    )
                : KeepReaching<Vector128<float>, Lanes128<float>>(
                    c,
                    rows,
                    columns,
                    cells.Length,
                    stride,
                    all,
                    key,
                    cut,
                    numbers,
                    keptKeys
                );
        }
    }

    public void Dispose() => bySlot.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepReaching<TVector, TLanes>(
        float* cells,
        int* rows,
        int* columns,
        int count,
        int stride,
        float* bySlot,
        RankKey key,
        float* cuts,
        int* kept,
        float* keys
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        TVector and = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.And));
        TVector xor = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.Xor));
        TVector cut = TLanes.Load(cuts);
        nint filled = 0;
        for (nint n = 0; n < count; n += stride)
        {
            TVector values = Keys<TVector, TLanes>(
                cells[n],
                bySlot + (nint)rows[n] * 3 * TLanes.Count,
                bySlot + (nint)columns[n] * 3 * TLanes.Count,
                and,
                xor
            );
            if (TLanes.Signs(TLanes.AtLeast(values, cut)) == 0)
                continue;
            TLanes.Store(values, keys + filled * TLanes.Count);
            kept[filled++] = (int)n;
        }

        return (int)filled;
    }
}
