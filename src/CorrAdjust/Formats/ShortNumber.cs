using System.Globalization;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Formats the export's hundreds of millions of p-values; the benchmarks compare it with the runtime's formatter.</summary>
internal static class ShortNumber
{
    private const int Digits = 8;
    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 301).Select(power => Math.Pow(10, power))];

    /// <summary>A number from 0 to 1 with eight significant digits, such as 3.0670965e-09; nothing for NaN. Returns the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int WriteProbability(Span<byte> text, double value)
    {
        if (double.IsNaN(value)) return 0;
        if (value is < 1e-290 or >= 0.99999999) return value.TryFormat(text, out int length, "g8", CultureInfo.InvariantCulture) ? length : 0;

        // The binary exponent gives the decimal one, or one too few.
        int zeros = ((1022 - (int)(BitConverter.DoubleToInt64Bits(value) >> 52)) * 78913 >> 18) + 1;
        double scaled = value * PowersOfTen[zeros + Digits - 1];
        if (scaled < 9_999_999.95) (scaled, zeros) = (scaled * 10, zeros + 1);
        uint digits = (uint)(scaled + 0.5);
        if (digits >= 100_000_000) (digits, zeros) = (digits / 10, zeros - 1);
        for (int at = Digits; at >= 2; at--, digits /= 10) text[at] = (byte)('0' + digits % 10);
        (text[0], text[1], text[Digits + 1], text[Digits + 2]) = ((byte)('0' + digits), (byte)'.', (byte)'e', (byte)'-');
        int end = Digits + 3;
        if (zeros >= 100) text[end++] = (byte)('0' + zeros / 100);
        (text[end], text[end + 1]) = ((byte)('0' + zeros / 10 % 10), (byte)('0' + zeros % 10));
        return end + 2;
    }
}
