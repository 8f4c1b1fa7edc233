using System.Globalization;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Reads the numbers of one file, in any locale, and holds the file to one decimal mark.</summary>
internal sealed class NumberReader(char? declaredMark)
{
    private static readonly NumberFormatInfo DecimalComma = new()
    {
        NumberDecimalSeparator = ",",
        NumberGroupSeparator = ".",
    };
    private byte mark = (byte)(declaredMark ?? 0);
    private bool markIsDecimal = declaredMark is not null;
    private bool sawLargeWholeNumber;

    /// <summary>
    /// The first value with a mark, while every such value could be a whole number with a thousands separator.
    /// </summary>
    public string? FirstMarked { get; private set; }

    /// <summary>
    /// Whether the file so far reads as well with the mark as a thousands separator: 812 beside 1,204 and never 1,2.
    /// </summary>
    public bool IsAmbiguous => FirstMarked is not null && !markIsDecimal && sawLargeWholeNumber;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool LooksNumeric(ReadOnlySpan<byte> cell) => new NumberReader(null).TryRead(cell, out _);

    public static bool LooksNumeric(string text) => LooksNumeric(System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Text that is not a number gone wrong, as 1,234.5 and 35% and Inf and #DIV/0! are.</summary>
    public static bool IsWord(string text)
    {
        bool isSpelledAsNumber =
            text.Any(char.IsAsciiDigit)
            && text.All(c => char.IsAsciiDigit(c) || char.IsWhiteSpace(c) || ".,'%+-−<>eE".Contains(c));
        bool isFailedSum = text.StartsWith('#') || IsInfinity(text);
        return !isSpelledAsNumber && !isFailedSum && !IsMissing(text);
    }

    public static string ExplainAmbiguity(string text) =>
        $"{Wording.Quote(text)} may have a decimal mark or a thousands separator, and no other value settles it. "
        + $"Save the table without thousands separators, or name the decimal mark ({Option("DecimalMark")}).";

    public static bool IsMissing(string text) =>
        text.Trim().ToUpperInvariant() is "" or "NA" or "NAN" or "N/A" or "#N/A" or "NULL" or "<NA>" or ".";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(ReadOnlySpan<byte> cell, out double value)
    {
        // Up to 15 digits are exact in a double, as is the power of ten, so one division rounds correctly.
        long digits = 0;
        int start = cell is [(byte)'-', ..] ? 1 : 0;
        int markAt = -1;
        if (cell.Length - start is 0 or > 15)
            return TryReadSlowly(cell, out value);
        for (int at = start; at < cell.Length; at++)
        {
            uint digit = (uint)(cell[at] - '0');
            if (digit <= 9)
                digits = digits * 10 + digit;
            else if (cell[at] == mark && markIsDecimal && markAt < 0 && cell.Length - start > 1)
                markAt = at;
            else
                return TryReadSlowly(cell, out value);
        }

        value = markAt < 0 ? digits : digits / PowersOfTen[cell.Length - 1 - markAt];
        if (start == 1)
            value = -value;
        sawLargeWholeNumber |= digits >= 20;
        return true;
    }

    /// <summary>Why <see cref="TryRead"/> refused a cell, and what to do.</summary>
    public string Explain(ReadOnlySpan<byte> cell)
    {
        string text = Row.Decode(cell);
        string shown = Wording.Quote(text);
        if (IsInfinity(text) || (TryParse(cell, out double value) && double.IsInfinity(value)))
        {
            return $"{shown} is infinite. If it is the logarithm of 0, add a pseudocount before taking logarithms.";
        }
        if (LooksNumeric(cell))
        {
            return $"{shown} is not a number; the rest of the file uses decimal {(mark == ',' ? "commas" : "points")}. "
                + $"Use one decimal mark, and no thousands separators.";
        }
        return $"{shown} is not a number. Correct the cell, or leave the column out ({Option("IgnoreColumns")}). "
            + $"Write numbers without units or thousands separators.";
    }

    private static bool IsInfinity(string text) =>
        text.TrimStart('-', '+').ToUpperInvariant() is "INF" or "INFINITY" or "∞";

    private bool TryReadSlowly(ReadOnlySpan<byte> cell, out double value)
    {
        value = 0;
        cell = cell.Trim((byte)' ');
        if (cell.StartsWith("\u2212"u8))
            cell = (byte[])[(byte)'-', .. cell[3..]];
        int markAt = cell.IndexOfAny((byte)'.', (byte)',');
        if ((markAt >= 0 && mark != 0 && cell[markAt] != mark) || !TryParse(cell, out value) || !double.IsFinite(value))
            return false;
        if (markAt < 0 || markIsDecimal)
            return true;

        mark = cell[markAt];
        ReadOnlySpan<byte> whole = cell[..markAt].TrimStart((byte)'-');
        markIsDecimal =
            whole.Length is 0 or > 3
            || whole[0] == '0'
            || cell.Length - markAt != 4
            || cell[(markAt + 1)..].ContainsAnyExceptInRange((byte)'0', (byte)'9');
        FirstMarked ??= Row.Decode(cell);
        return true;
    }

    private static bool TryParse(ReadOnlySpan<byte> cell, out double value) =>
        double.TryParse(
            cell,
            NumberStyles.Float,
            cell.Contains((byte)',') ? DecimalComma : NumberFormatInfo.InvariantInfo,
            out value
        );
}
