using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>A range of ranks, ends included, expected to hold the K-th.</summary>
internal readonly record struct Bracket(long Low, long High);

/// <summary>
/// A cell inside the bracket. Its first index is part of the rank; Tail is twice its second, plus 1 if it is marked.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Contender(long Rank, int Tail)
{
    public const int Bytes = 12;
}

/// <summary>
/// One edge of a tile: its band's updates, indices and counts. The counts are, per seat, a vector for unmarked cells
/// and one for marked.
/// </summary>
internal readonly ref struct TileEdge(ReadOnlySpan<float> updates, ReadOnlySpan<int> indices, Span<float> counts)
{
    public ReadOnlySpan<float> Updates { get; } = updates;

    public ReadOnlySpan<int> Indices { get; } = indices[..Tile.Side];

    public Span<float> Counts { get; } = counts;
}

/// <summary>
/// Evaluates a scan's findings exactly. For each lane, cells above its bracket are counted and those inside it are
/// kept.
/// </summary>
internal sealed unsafe class TallyKernel : IDisposable
{
    private const int Stride = LaneUpdates.MostLanes;
    private const int Room = Tile.Cells + 8;
    private readonly AlignedBuffer<int> cells = new(Room);
    private readonly AlignedBuffer<int> undecided = new(Room * Stride);
    private readonly AlignedBuffer<float> keys = new(Room * Stride);
    private readonly AlignedBuffer<ushort> lanesInside = new(Room);
    private readonly AlignedBuffer<Contender> contenders = new(Room * Stride);
    private readonly int[] kept = new int[Stride];

    /// <summary>A lane's contenders from the last call.</summary>
    public ReadOnlySpan<Contender> Contenders(int lane) => contenders.Slice(lane * Room, kept[lane]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(
        VectorWidth width,
        ReadOnlySpan<float> tile,
        ReadOnlySpan<ulong> found,
        ReadOnlySpan<ulong> eligible,
        ReadOnlySpan<ulong> marked,
        RankKey key,
        ReadOnlySpan<Bracket> brackets,
        TileEdge rows,
        TileEdge columns
    )
    {
        int lanes = LaneUpdates.LanesOf(width);
        float* ends = stackalloc float[2 * Stride];
        for (int lane = 0; lane < lanes; lane++)
        {
            (ends[lane], ends[Stride + lane]) =
                lane < brackets.Length
                    ? (RankKey.KeyOf(brackets[lane].Low), RankKey.KeyOf(brackets[lane].High))
                    : (float.NaN, float.NaN);
        }
        fixed (
            float* c = tile[..Tile.Cells],
                i = rows.Updates[..(3 * Tile.Side * lanes)],
                j = columns.Updates[..(3 * Tile.Side * lanes)],
                keyAt = keys.Span
        )
        fixed (
            float* rowCounts = rows.Counts[..(2 * Tile.Side * lanes)],
                columnCounts = columns.Counts[..(2 * Tile.Side * lanes)]
        )
        fixed (
            ulong* foundBits = found[..Tile.Words],
                eligibleBits = eligible[..Tile.Words],
                markedBits = marked[..Tile.Words]
        )
        fixed (
            int* cellAt = cells.Span,
                undecidedAt = undecided.Span,
                rowIndex = rows.Indices,
                columnIndex = columns.Indices,
                keptAt = kept
        )
        fixed (ushort* inside = lanesInside.Span)
        fixed (Contender* contenderAt = contenders.Span)
        fixed (Bracket* bracket = brackets)
        {
            int count = ScanKernel.List(foundBits, eligibleBits, Tile.Words, cellAt);
            if (width == VectorWidth.Bits512)
            {
                CountClear<Vector512<float>, Lanes512<float>>(
                    c,
                    cellAt,
                    count,
                    markedBits,
                    i,
                    j,
                    rowCounts,
                    columnCounts,
                    key,
                    ends,
                    keyAt,
                    inside
                );
            }
            else if (width == VectorWidth.Bits256)
            {
                CountClear<Vector256<float>, Lanes256<float>>(
                    c,
                    cellAt,
                    count,
                    markedBits,
                    i,
                    j,
                    rowCounts,
                    columnCounts,
                    key,
                    ends,
                    keyAt,
                    inside
                );
            }
            else
            {
                CountClear<Vector128<float>, Lanes128<float>>(
                    c,
                    cellAt,
                    count,
                    markedBits,
                    i,
                    j,
                    rowCounts,
                    columnCounts,
                    key,
                    ends,
                    keyAt,
                    inside
                );
            }

            *(ulong*)(inside + count) = 0;
            new Span<int>(keptAt, Stride).Clear();
            for (
                int n = 0, open = ScanKernel.List((ulong*)inside, (ulong*)inside, (count + 3) / 4, undecidedAt);
                n < open;
                n++
            )
            {
                nuint at = (uint)undecidedAt[n];
                nuint lane = at % Stride;
                nuint cell = (uint)cellAt[at / Stride];
                nuint mark = (nuint)(markedBits[cell / 64] >> (int)cell) & 1;
                long rank = RankKey.Descending.Rank(keyAt[at], rowIndex[cell / Tile.Side]);
                if (rank > bracket[lane].High)
                {
                    // Only a key equal to the bracket's end gets here.
                    rowCounts[(2 * (cell / Tile.Side) + mark) * (nuint)lanes + lane]++;
                    columnCounts[(2 * (cell % Tile.Side) + mark) * (nuint)lanes + lane]++;
                }
                else if (rank >= bracket[lane].Low)
                {
                    contenderAt[lane * Room + (nuint)keptAt[lane]++] = new Contender(
                        rank,
                        2 * columnIndex[cell % Tile.Side] + (int)mark
                    );
                }
            }
        }
    }

    public void Dispose()
    {
        foreach (IDisposable buffer in (IDisposable[])[cells, undecided, keys, lanesInside, contenders])
            buffer.Dispose();
    }

    /// <summary>
    /// Counts the lanes that are clearly above, and notes those between the bracket's keys. Floats count exactly up to
    /// 2²⁴.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void CountClear<TVector, TLanes>(
        float* tile,
        int* cells,
        int count,
        ulong* marked,
        float* i,
        float* j,
        float* rowCounts,
        float* columnCounts,
        RankKey key,
        float* ends,
        float* keys,
        ushort* inside
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        TVector and = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.And));
        TVector xor = TLanes.Broadcast(BitConverter.Int32BitsToSingle(key.Xor));
        TVector low = TLanes.Load(ends);
        TVector high = TLanes.Load(ends + Stride);
        TVector one = TLanes.Broadcast(1);
        for (int* end = cells + count; cells < end; cells++, keys += Stride, inside++)
        {
            nuint cell = (uint)*cells;
            nuint row = cell / Tile.Side * (nuint)TLanes.Count;
            nuint column = cell % Tile.Side * (nuint)TLanes.Count;
            nuint mark = ((nuint)(marked[cell / 64] >> (int)cell) & 1) * (nuint)TLanes.Count;
            TVector values = LaneUpdates.Keys<TVector, TLanes>(tile[cell], i + 3 * row, j + 3 * column, and, xor);
            TVector above = TLanes.Above(values, high);
            TVector step = TLanes.And(above, one);
            float* ofRow = rowCounts + 2 * row + mark;
            float* ofColumn = columnCounts + 2 * column + mark;
            TLanes.Store(TLanes.Add(step, TLanes.Load(ofRow)), ofRow);
            TLanes.Store(TLanes.Add(step, TLanes.Load(ofColumn)), ofColumn);
            TLanes.Store(values, keys);
            *inside = (ushort)TLanes.Signs(TLanes.Xor(TLanes.AtLeast(values, low), above));
        }
    }
}
