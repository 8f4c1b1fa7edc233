using System.Runtime.CompilerServices;
using csFastFloat;

namespace CorrAdjustNet;

/// <summary>Reads the numbers of one file, in any locale, and holds the file to one decimal mark.</summary>
internal sealed class NumberReader(char? declaredMark)
{
    private char? mark = declaredMark;
    private bool markIsDecimal = declaredMark is not null;
    private bool sawLargeWholeNumber;

    /// <summary>The first value with a mark, while every such value could be a whole number with a thousands separator.</summary>
    public string? FirstMarked { get; private set; }

    /// <summary>Whether the file so far reads as well with the mark as a thousands separator: 812 beside 1,204 and never 1,2.</summary>
    public bool IsAmbiguous => FirstMarked is not null && !markIsDecimal && sawLargeWholeNumber;

    public static bool LooksNumeric(ReadOnlySpan<char> cell) => TryParse(cell, cell.Contains(',') ? ',' : '.', out _);

    /// <summary>Text that is not a number gone wrong, as 1,234.5 and 35% and Inf and #DIV/0! are.</summary>
    public static bool IsWord(string text)
    {
        bool isSpelledAsNumber =
            text.Any(char.IsAsciiDigit)
            && text.All(c => char.IsAsciiDigit(c) || char.IsWhiteSpace(c) || ".,'%+-−<>eE".Contains(c));
        return !isSpelledAsNumber && !IsFailedSum(text) && !IsMissing(text);
    }

    public static bool IsFailedSum(string text) => text.StartsWith('#') || IsInfinity(text);

    public static bool IsMissing(string text) =>
        text.Trim().ToUpperInvariant() is "" or "NA" or "NAN" or "N/A" or "#N/A" or "NULL" or "<NA>" or ".";

    public static string ExplainAmbiguity(string text) =>
        $"{Wording.Quote(text)} may have a decimal mark or a thousands separator, and no other value settles it. "
        + $"Save the table without thousands separators, or name the decimal mark ({Option("DecimalMark")}).";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(ReadOnlySpan<char> cell, out double value)
    {
        if (TryParseCount(cell, out value))
        {
            sawLargeWholeNumber |= value >= 20;
            return true;
        }

        int markAt = markIsDecimal ? -1 : cell.IndexOfAny('.', ',');
        if (!TryParse(cell, mark ?? (markAt < 0 ? '.' : cell[markAt]), out value))
            return false;
        if (markAt >= 0)
            LearnMark(cell, markAt);
        else
            sawLargeWholeNumber |= Math.Abs(value) >= 20;
        return true;
    }

    /// <summary>Why <see cref="TryRead"/> refused a cell, and what to do.</summary>
    public string Explain(string text)
    {
        string shown = Wording.Quote(text);
        if (IsInfinity(text))
            return $"{shown} is infinite. If it is the logarithm of 0, add a pseudocount before taking logarithms.";
        if (LooksNumeric(text))
        {
            return $"{shown} is not a number; the rest of the file uses decimal {(mark == ',' ? "commas" : "points")}. "
                + $"Use one decimal mark, and no thousands separators.";
        }
        return $"{shown} is not a number. Correct the cell, or leave the column out ({Option("IgnoreColumns")}). "
            + $"Write numbers without units or thousands separators.";
    }

    private static bool IsInfinity(string text) =>
        text == "∞"
        || (
            FastDoubleParser.TryParseDouble(text, out int read, out double value)
            && double.IsInfinity(value)
            && read == text.Length
        );

    /// <summary>Most cells are short counts, which need none of a general parser's work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseCount(ReadOnlySpan<char> cell, out double value)
    {
        const int MostDigits = 9;
        int count = 0;
        value = 0;
        foreach (char digit in cell)
        {
            if (!char.IsAsciiDigit(digit))
                return false;
            count = 10 * count + (digit - '0');
        }
        value = count;
        return cell.Length is > 0 and <= MostDigits;
    }

    private static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value)
    {
        if (cell is ['−', .. var rest])
            cell = $"-{rest}";
        value = 0;
        return !cell.IsEmpty
            && FastDoubleParser.TryParseDouble(
                cell,
                out int read,
                out value,
                System.Globalization.NumberStyles.Float,
                mark
            )
            && read == cell.Length
            && double.IsFinite(value);
    }

    private void LearnMark(ReadOnlySpan<char> cell, int markAt)
    {
        ReadOnlySpan<char> whole = cell[..markAt].TrimStart("-−");
        ReadOnlySpan<char> fraction = cell[(markAt + 1)..];
        bool couldBeThousands =
            whole is { Length: 1 or 2 or 3 } and not ['0', ..]
            && fraction.Length == 3
            && !fraction.ContainsAnyExceptInRange('0', '9');
        mark = cell[markAt];
        markIsDecimal = !couldBeThousands;
        FirstMarked ??= cell.ToString();
    }
}
