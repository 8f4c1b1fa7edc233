using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace CorrAdjustNet;

/// <summary>The scan's fixed-point operations, several of which the runtime has no portable form of.</summary>
internal unsafe interface IShorts<TVector>
    where TVector : unmanaged
{
    static abstract int Count { get; }
    static abstract TVector Load(short* source);

    /// <summary>From a number that is in both halves of an int.</summary>
    static abstract TVector Broadcast(int doubled);

    /// <summary>a · b / 2¹⁵, rounded.</summary>
    static abstract TVector Multiply(TVector a, TVector b);
    static abstract TVector Subtract(TVector a, TVector b);
    static abstract TVector Max(TVector a, TVector b);
    static abstract TVector Abs(TVector value);

    /// <summary>Each value · factor · its scale, cut to a whole number within ±limit. A NaN gives 0.</summary>
    static abstract TVector Quantise(float* values, float factor, float* scales, float limit);

    /// <summary>Writes a bit for each number of both vectors: whether it is above the limit.</summary>
    static abstract void StoreAbove(TVector first, TVector second, short limit, byte* bits);
}

/// <summary>For any processor. Without AVX2, a vector is two of 128 bits.</summary>
internal readonly unsafe struct Shorts256 : IShorts<Vector256<short>>
{
    // Packing works within each half of a vector. This puts the quarters back in order.
    private const byte InOrder = 0b11_01_10_00;

    public static int Count => Vector256<short>.Count;

    public static Vector256<short> Load(short* source) => Vector256.Load(source);

    public static Vector256<short> Broadcast(int doubled) => Vector256.Create(doubled).AsInt16();

    public static Vector256<short> Subtract(Vector256<short> a, Vector256<short> b) => a - b;

    public static Vector256<short> Max(Vector256<short> a, Vector256<short> b) => Vector256.Max(a, b);

    public static Vector256<short> Abs(Vector256<short> value) => Vector256.Abs(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> Multiply(Vector256<short> a, Vector256<short> b) =>
        Avx2.IsSupported
            ? Avx2.MultiplyHighRoundScale(a, b)
            : Vector256.Create(Multiply(a.GetLower(), b.GetLower()), Multiply(a.GetUpper(), b.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> Quantise(float* values, float factor, float* scales, float limit)
    {
        Vector256<int> first = Whole(values, factor, scales, limit);
        Vector256<int> second = Whole(values + Count / 2, factor, scales + Count / 2, limit);
        return Avx2.IsSupported
            ? Avx2.Permute4x64(Avx2.PackSignedSaturate(first, second).AsInt64(), InOrder).AsInt16()
            : Vector256.Narrow(first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreAbove(Vector256<short> first, Vector256<short> second, short limit, byte* bits)
    {
        first = Vector256.GreaterThan(first, Vector256.Create(limit));
        second = Vector256.GreaterThan(second, Vector256.Create(limit));
        *(uint*)bits = Avx2.IsSupported
            ? Avx2.Permute4x64(Avx2.PackSignedSaturate(first, second).AsInt64(), InOrder)
                .AsSByte()
                .ExtractMostSignificantBits()
            : first.ExtractMostSignificantBits() | second.ExtractMostSignificantBits() << Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Whole(float* values, float factor, float* scales, float limit)
    {
        Vector256<float> scaled = Vector256.Load(values) * factor * Vector256.Load(scales);
        scaled &= Vector256.Equals(scaled, scaled);
        scaled = Vector256.ClampNative(scaled, Vector256.Create(-limit), Vector256.Create(limit));
        return Vector256.ConvertToInt32Native(scaled);
    }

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

/// <summary>Only for a processor with AVX-512.</summary>
internal readonly unsafe struct Shorts512 : IShorts<Vector512<short>>
{
    public static bool IsSupported => Avx512BW.IsSupported;

    public static int Count => Vector512<short>.Count;

    public static Vector512<short> Load(short* source) => Vector512.Load(source);

    public static Vector512<short> Broadcast(int doubled) => Vector512.Create(doubled).AsInt16();

    public static Vector512<short> Subtract(Vector512<short> a, Vector512<short> b) => a - b;

    public static Vector512<short> Max(Vector512<short> a, Vector512<short> b) => Vector512.Max(a, b);

    public static Vector512<short> Abs(Vector512<short> value) => Vector512.Abs(value);

    public static Vector512<short> Multiply(Vector512<short> a, Vector512<short> b) =>
        Avx512BW.MultiplyHighRoundScale(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<short> Quantise(float* values, float factor, float* scales, float limit)
    {
        Vector512<int> first = Whole(values, factor, scales, limit);
        Vector512<int> second = Whole(values + Count / 2, factor, scales + Count / 2, limit);

        // Packing works within each quarter of a vector.
        var inOrder = Vector512.Create(0L, 2, 4, 6, 1, 3, 5, 7);
        return Avx512F.PermuteVar8x64(Avx512BW.PackSignedSaturate(first, second).AsInt64(), inOrder).AsInt16();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreAbove(Vector512<short> first, Vector512<short> second, short limit, byte* bits)
    {
        uint* halves = (uint*)bits;
        halves[0] = (uint)Vector512.GreaterThan(first, Vector512.Create(limit)).ExtractMostSignificantBits();
        halves[1] = (uint)Vector512.GreaterThan(second, Vector512.Create(limit)).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Whole(float* values, float factor, float* scales, float limit)
    {
        Vector512<float> scaled = Vector512.Load(values) * factor * Vector512.Load(scales);
        scaled &= Vector512.Equals(scaled, scaled);
        scaled = Vector512.ClampNative(scaled, Vector512.Create(-limit), Vector512.Create(limit));
        return Vector512.ConvertToInt32Native(scaled);
    }
}
