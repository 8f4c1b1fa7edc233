using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Turns a value into the key it is ranked by, highest first: itself, its negative or its magnitude. The key's bits are
/// (value &amp; And) ^ Xor.
/// </summary>
internal readonly record struct RankKey(int And, int Xor)
{
    private const int InfinityBits = 0x7F800000;

    public static RankKey Descending => new(-1, 0);

    public static RankKey Ascending => new(-1, int.MinValue);

    public static RankKey Magnitude => new(int.MaxValue, 0);

    public float AndMask => BitConverter.Int32BitsToSingle(And);

    public float XorMask => BitConverter.Int32BitsToSingle(Xor);

    public static int FirstOf(long rank) => ~(int)rank;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float KeyOf(long rank)
    {
        long order = rank >> 32;
        float magnitude = BitConverter.Int32BitsToSingle((int)Math.Min(Math.Abs(order), InfinityBits));
        return order < 0 ? -magnitude : magnitude;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Of(float value) => BitConverter.Int32BitsToSingle((BitConverter.SingleToInt32Bits(value) & And) ^ Xor);

    /// <summary>Higher is better: by key, with −0 equal to 0, then by the lower first index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Rank(float value, int first)
    {
        int bits = (BitConverter.SingleToInt32Bits(value) & And) ^ Xor;

        // From sign and magnitude to two's complement, which orders as the floats do.
        int sign = bits >> 31;
        int order = ((bits & int.MaxValue) ^ sign) - sign;
        return (long)order << 32 | (uint)~first;
    }
}
