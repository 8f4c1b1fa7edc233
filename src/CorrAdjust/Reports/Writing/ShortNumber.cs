using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Formats the export's hundreds of millions of numbers; the benchmarks compare it with the runtime's formatter.
/// Each method needs 32 bytes of room, writes nothing for NaN, and returns the length.
/// </summary>
internal static class ShortNumber
{
    private const ulong Zeros = 0x3030_3030_3030_3030;
    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 301).Select(power => Math.Pow(10, power))];

    /// <summary>A number from 0 to 1 with eight significant digits, such as 3.0670965e-09.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WriteProbability(Span<byte> text, double value)
    {
        if (value is not (>= 1e-290 and < 0.99999999))
            return Slowly(text, value, "g8");
        int places = DecimalPlaces(value * 1.000000005);
        ulong digits = EightDigits(
            (uint)
                double.ConvertToIntegerNative<int>(
                    Math.Min(99_999_999, Math.Max(10_000_000, value * PowersOfTen[places + 7] + 0.5))
                )
        );
        BinaryPrimitives.WriteUInt64LittleEndian(text[1..], digits);
        text[0] = (byte)digits;
        text[1] = (byte)'.';
        text[9] = (byte)'e';
        text[10] = (byte)'-';
        int end = places >= 100 ? 12 : 11;
        text[11] = (byte)('0' + (uint)places / 100);
        text[end] = (byte)('0' + (uint)places / 10 % 10);
        text[end + 1] = (byte)('0' + (uint)places % 10);
        return end + 2;
    }

    /// <summary>A number from −1 to 1, with the eight or nine digits that it takes to read it back exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WriteCorrelation(Span<byte> text, float value)
    {
        double size = Math.Abs(value);
        if (size is not (>= 1e-4 and < 1))
            return Slowly(text, value, "g");
        int places = DecimalPlaces(size);
        int sign = value < 0 ? 1 : 0;
        double scale = PowersOfTen[places + 7];
        double eight = Math.Round(size * scale);
        uint nine = (uint)
            double.ConvertToIntegerNative<int>(
                (float)(eight / scale) == size && eight < 1e8 ? 10 * eight : Math.Round(size * scale * 10)
            );
        text[0] = (byte)'-';
        BinaryPrimitives.WriteUInt64LittleEndian(text[sign..], Zeros);
        text[sign + 1] = (byte)'.';
        int start = sign + 1 + places;
        text[start] = (byte)('0' + nine / 100_000_000);
        ulong rest = EightDigits(nine % 100_000_000);
        BinaryPrimitives.WriteUInt64LittleEndian(text[(start + 1)..], rest);
        return start + 9 - BitOperations.LeadingZeroCount(rest ^ Zeros) / 8;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Slowly<T>(Span<byte> text, T value, string format)
        where T : INumber<T> =>
        !T.IsNaN(value) && value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture) ? length : 0;

    /// <summary>
    /// Where the first digit of a number below 1 stands. The binary exponent gives it, or one too few.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DecimalPlaces(double value)
    {
        int places = ((1022 - (int)(BitConverter.DoubleToInt64Bits(value) >> 52)) * 78913 >> 18) + 1;
        return places + (value * PowersOfTen[places] < 1 ? 1 : 0);
    }

    /// <summary>
    /// As ASCII, first digit lowest: halves, then pairs, then digits are split off in all fields at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(uint number)
    {
        ulong halves = number / 10_000 | (ulong)(number % 10_000) << 32;
        ulong hundreds = (halves * 10_486 >> 20) & 0x7F_0000_007F;
        ulong pairs = hundreds | (halves - 100 * hundreds) << 16;
        ulong tens = (pairs * 103 >> 10) & 0x000F_000F_000F_000F;
        return tens | (pairs - 10 * tens) << 8 | Zeros;
    }
}
