using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace CorrAdjustNet;

/// <summary>Fixed-point operations on 16 numbers at a time, which the runtime has no portable form of.</summary>
internal static class Shorts
{
    // Packing works within each half of a vector. This puts the quarters back in order.
    private const byte InOrder = 0b11_01_10_00;

    /// <summary>a · b / 2¹⁵, rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> Multiply(Vector256<short> a, Vector256<short> b) =>
        Avx2.IsSupported
            ? Avx2.MultiplyHighRoundScale(a, b)
            : Vector256.Create(Multiply(a.GetLower(), b.GetLower()), Multiply(a.GetUpper(), b.GetUpper()));

    /// <summary>For numbers that fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> Narrow(Vector256<int> first, Vector256<int> second) =>
        Avx2.IsSupported
            ? Avx2.Permute4x64(Avx2.PackSignedSaturate(first, second).AsInt64(), InOrder).AsInt16()
            : Vector256.Narrow(first, second);

    /// <summary>The sign bits of both vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Signs(Vector256<short> first, Vector256<short> second) =>
        Avx2.IsSupported
            ? Avx2.Permute4x64(Avx2.PackSignedSaturate(first, second).AsInt64(), InOrder)
                .AsSByte()
                .ExtractMostSignificantBits()
            : first.ExtractMostSignificantBits() | second.ExtractMostSignificantBits() << 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Multiply(Vector128<short> a, Vector128<short> b)
    {
        if (Ssse3.IsSupported)
            return Ssse3.MultiplyHighRoundScale(a, b);
        if (AdvSimd.IsSupported)
            return AdvSimd.MultiplyRoundedDoublingSaturateHigh(a, b);
        Vector128<int> half = Vector128.Create(1 << 14);
        Vector128<int> lower = Vector128.WidenLower(a) * Vector128.WidenLower(b) + half;
        Vector128<int> upper = Vector128.WidenUpper(a) * Vector128.WidenUpper(b) + half;
        return Vector128.Narrow(lower >> 15, upper >> 15);
    }
}
