using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// Evaluates a scan's findings exactly. For each lane, cells above its bracket are counted and those inside it are
/// kept.
/// </summary>
internal sealed unsafe class TallyKernel : IDisposable
{
    private const int Stride = LaneUpdates.MostLanes;

    // BitLists writes a little beyond what it lists.
    private const int Room = Tile.Cells + 8;

    // For each cell found: its position, its key in each lane, and a bit for each lane that the key leaves undecided.
    private readonly AlignedBuffer<int> positions = new(Room);
    private readonly AlignedBuffer<float> keys = new(Room * Stride);
    private readonly AlignedBuffer<ushort> undecidedLanes = new(Room);

    // Those bits again, as positions in keys.
    private readonly AlignedBuffer<int> undecided = new(Room * Stride);
    private readonly AlignedBuffer<Contender> contenders = new(Room * Stride);
    private readonly int[] contenderCounts = new int[Stride];

    /// <summary>A lane's contenders from the last call.</summary>
    public ReadOnlySpan<Contender> Contenders(int lane) => contenders.Slice(lane * Room, contenderCounts[lane]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(
        VectorWidth width,
        in TileCells tile,
        RankKey key,
        ReadOnlySpan<Bracket> brackets,
        in TileEdge rows,
        in TileEdge columns
    )
    {
        int lanes = LaneUpdates.LanesOf(width);
        Debug.Assert(brackets.Length <= lanes, "Each bracket needs a lane.");

        // No key compares with NaN, so idle lanes count nothing.
        float* ends = stackalloc float[2 * Stride];
        for (int lane = 0; lane < lanes; lane++)
        {
            bool isUsed = lane < brackets.Length;
            ends[lane] = isUsed ? RankKey.KeyOf(brackets[lane].Low) : float.NaN;
            ends[Stride + lane] = isUsed ? RankKey.KeyOf(brackets[lane].High) : float.NaN;
        }

        int count = ListFound(tile);
        if (width == VectorWidth.Bits512)
            CountByKey<Vector512<float>, Lanes512<float>>(tile, count, key, ends, rows, columns);
        else if (width == VectorWidth.Bits256)
            CountByKey<Vector256<float>, Lanes256<float>>(tile, count, key, ends, rows, columns);
        else
            CountByKey<Vector128<float>, Lanes128<float>>(tile, count, key, ends, rows, columns);
        DecideByRank(tile, ListUndecided(count), lanes, brackets, rows, columns);
    }

    public void Dispose()
    {
        positions.Dispose();
        keys.Dispose();
        undecidedLanes.Dispose();
        undecided.Dispose();
        contenders.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint BitAt(ulong* bits, nuint cell) => (nuint)(bits[cell / 64] >> (int)cell) & 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListFound(in TileCells tile)
    {
        fixed (ulong* found = tile.Found)
        fixed (ulong* eligible = tile.Eligible)
            return BitLists.Positions(found, eligible, Tile.Words, positions.Pointer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListUndecided(int count)
    {
        // Four cells' lanes make a word. The last word is padded with zeros.
        *(ulong*)(undecidedLanes.Pointer + count) = 0;
        ulong* words = (ulong*)undecidedLanes.Pointer;
        return BitLists.Positions(words, words, (count + 3) / 4, undecided.Pointer);
    }

    /// <summary>Counts the lanes whose key is above the bracket's, and notes those between its two keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CountByKey<TVector, TLanes>(
        in TileCells tile,
        int count,
        RankKey key,
        float* ends,
        in TileEdge rows,
        in TileEdge columns
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        int vectors = Tile.Side * TLanes.Count;
        fixed (float* values = tile.Values)
        fixed (ulong* reference = tile.Reference)
        fixed (
            float* rowUpdates = rows.Updates[..(3 * vectors)],
                columnUpdates = columns.Updates[..(3 * vectors)]
        )
        fixed (
            float* rowCounts = rows.Counts[..(2 * vectors)],
                columnCounts = columns.Counts[..(2 * vectors)]
        )
        {
            float* nextKeys = keys.Pointer;
            ushort* nextLanes = undecidedLanes.Pointer;
            int* position = positions.Pointer;
            TVector and = TLanes.Broadcast(key.AndMask);
            TVector xor = TLanes.Broadcast(key.XorMask);
            TVector low = TLanes.Load(ends);
            TVector high = TLanes.Load(ends + Stride);
            TVector one = TLanes.Broadcast(1);
            for (int* end = position + count; position < end; position++)
            {
                nuint cell = (uint)*position;
                nuint row = cell / Tile.Side * (nuint)TLanes.Count;
                nuint column = cell % Tile.Side * (nuint)TLanes.Count;
                TVector cellKeys = LaneUpdates.Keys<TVector, TLanes>(
                    values[cell],
                    rowUpdates + 3 * row,
                    columnUpdates + 3 * column,
                    and,
                    xor
                );
                TVector isAbove = TLanes.Above(cellKeys, high);

                TVector step = TLanes.And(isAbove, one);
                nuint kind = BitAt(reference, cell) * (nuint)TLanes.Count;
                float* ofRow = rowCounts + 2 * row + kind;
                float* ofColumn = columnCounts + 2 * column + kind;
                TLanes.Store(TLanes.Add(step, TLanes.Load(ofRow)), ofRow);
                TLanes.Store(TLanes.Add(step, TLanes.Load(ofColumn)), ofColumn);

                TVector isBetween = TLanes.Xor(TLanes.AtLeast(cellKeys, low), isAbove);
                TLanes.Store(cellKeys, nextKeys);
                nextKeys += Stride;
                *nextLanes++ = (ushort)TLanes.Signs(isBetween);
            }
        }
    }

    /// <summary>A key equal to a bracket's end may fall on either side of it, by the pair's first feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecideByRank(
        in TileCells tile,
        int count,
        int lanes,
        ReadOnlySpan<Bracket> brackets,
        in TileEdge rows,
        in TileEdge columns
    )
    {
        int* open = undecided.Pointer;
        int* cells = positions.Pointer;
        float* cellKeys = keys.Pointer;
        Contender* kept = contenders.Pointer;
        Span<int> keptCounts = contenderCounts;
        keptCounts.Clear();
        fixed (ulong* reference = tile.Reference)
        {
            for (int n = 0; n < count; n++)
            {
                uint at = (uint)open[n];
                int lane = (int)(at % Stride);
                uint cell = (uint)cells[at / Stride];
                int row = (int)(cell / Tile.Side);
                int column = (int)(cell % Tile.Side);
                int isReference = (int)BitAt(reference, cell);
                long rank = RankKey.Descending.Rank(cellKeys[at], rows.Features[row]);
                if (rank > brackets[lane].High)
                {
                    rows.Counts[(2 * row + isReference) * lanes + lane]++;
                    columns.Counts[(2 * column + isReference) * lanes + lane]++;
                }
                else if (rank >= brackets[lane].Low)
                {
                    kept[lane * Room + keptCounts[lane]++] = new Contender(
                        rank,
                        2 * columns.Features[column] + isReference
                    );
                }
            }
        }
    }
}
