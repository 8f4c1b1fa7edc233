using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>Finds the cells whose key reaches a threshold, 64 at a time. A NaN reaches none.</summary>
internal static class KeyFilter
{
    public const int Cells = 64;

    /// <summary>A bit for each cell that reaches its row's threshold or its own column's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Reaching(ReadOnlySpan<float> values, RankKey key, float ofRow, ReadOnlySpan<float> ofColumns)
    {
        ulong bits = 0;
        for (int at = 0; at < Cells; at += Vector256<float>.Count)
        {
            Vector256<float> keys =
                (Vector256.Create(values[at..]) & Vector256.Create(key.AndMask)) ^ Vector256.Create(key.XorMask);
            Vector256<float> least = Vector256.MinNative(Vector256.Create(ofRow), Vector256.Create(ofColumns[at..]));
            bits |= (ulong)Vector256.GreaterThanOrEqual(keys, least).ExtractMostSignificantBits() << at;
        }

        return bits;
    }

    /// <summary>A bit for each cell that reaches its row's threshold, and one for each that reaches its own column's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong OfRow, ulong OfColumns) ReachingEach(
        ReadOnlySpan<float> values,
        RankKey key,
        float ofRow,
        ReadOnlySpan<float> ofColumns
    )
    {
        ReadOnlySpan<Vector256<float>> cells = MemoryMarshal.Cast<float, Vector256<float>>(values[..Cells]);
        ReadOnlySpan<Vector256<float>> least = MemoryMarshal.Cast<float, Vector256<float>>(ofColumns[..Cells]);
        ulong rowBits = 0;
        ulong columnBits = 0;
        for (int n = 0; n < cells.Length; n++)
        {
            Vector256<float> keys = (cells[n] & Vector256.Create(key.AndMask)) ^ Vector256.Create(key.XorMask);
            int at = n * Vector256<float>.Count;
            rowBits |=
                (ulong)Vector256.GreaterThanOrEqual(keys, Vector256.Create(ofRow)).ExtractMostSignificantBits() << at;
            columnBits |= (ulong)Vector256.GreaterThanOrEqual(keys, least[n]).ExtractMostSignificantBits() << at;
        }

        return (rowBits, columnBits);
    }
}
