using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>A range of ranks, ends included, expected to hold the K-th.</summary>
internal readonly record struct Bracket(long Low, long High);

/// <summary>A cell inside the bracket. Its first index is part of the rank; Tail is twice its second, plus 1 if it is marked.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Contender(long Rank, int Tail) : IComparable<Contender>
{
    public const int Bytes = 12;

    /// <summary>The better one comes first.</summary>
    public int CompareTo(Contender other) => Rank != other.Rank ? other.Rank.CompareTo(Rank) : Tail.CompareTo(other.Tail);
}

/// <summary>Sorts a scan's findings into those above a bracket, which are counted, and those inside it, which are kept.</summary>
internal static unsafe class TallyKernel
{
    /// <summary>
    /// Adds 1, and 2³² more for a marked cell, to the row's and the column's count of each eligible cell above the bracket.
    /// Returns the number of contenders written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Count(
        ReadOnlySpan<int> cells, ReadOnlySpan<float> values, ReadOnlySpan<ulong> eligible, ReadOnlySpan<ulong> marked, RankKey key, Bracket bracket,
        ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, Span<long> rowCounts, Span<long> columnCounts, Span<Contender> contenders)
    {
        fixed (int* cellAt = cells, rowIndex = rowIndices[..Tile.Side], columnIndex = columnIndices[..Tile.Side])
        fixed (float* valueAt = values[..cells.Length])
        fixed (ulong* eligibleBits = eligible[..Tile.Words], markedBits = marked[..Tile.Words])
        fixed (long* rowCount = rowCounts[..Tile.Side], columnCount = columnCounts[..Tile.Side])
        fixed (Contender* kept = contenders[..(cells.Length + 1)])
        {
            Contender* next = kept;
            long low = bracket.Low, high = bracket.High;
            for (nint n = 0, count = cells.Length; n < count; n++)
            {
                // Branch-free: each of these tests is close to a coin toss.
                nuint cell = (uint)cellAt[n], row = cell / Tile.Side, column = cell % Tile.Side;
                long counts = (long)(eligibleBits[cell / 64] >> (int)cell) & 1, mark = (long)(markedBits[cell / 64] >> (int)cell) & 1;
                long rank = key.Rank(valueAt[n], rowIndex[row]), above = (rank > high ? 1 : 0) & counts;
                long step = (mark << 32 | 1) & -above;
                rowCount[row] += step;
                columnCount[column] += step;
                *next = new Contender(rank, 2 * columnIndex[column] + (int)mark);
                next += ((rank >= low ? 1 : 0) & counts) - above;
            }

            return (int)(next - kept);
        }
    }
}
