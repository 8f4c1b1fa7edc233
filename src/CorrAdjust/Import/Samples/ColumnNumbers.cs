using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>
/// The numbers in a column of the sample annotation, with their percent signs and thousands separators.
/// </summary>
/// <param name="Values">NaN where the text is no number.</param>
/// <param name="Ambiguous">The first value whose mark could be decimal or a thousands separator, or −1.</param>
internal sealed partial record ColumnNumbers(double[] Values, int Ambiguous)
{
    /// <param name="texts">The cells.</param>
    /// <param name="decimalMark">Settles the mark only where the values leave it open.</param>
    public static ColumnNumbers Of(string[] texts, char? decimalMark)
    {
        // 35% beside 0.4 could be on either scale, so that is left for the user.
        bool arePercents = texts.All(text => text.EndsWith('%') || NumberReader.IsMissing(text));
        string[] cells = arePercents ? Array.ConvertAll(texts, text => text.TrimEnd('%').TrimEnd()) : texts;
        char[] separators = [.. cells.Select(ProvenSeparator).OfType<char>().Distinct()];

        ColumnNumbers read = Read(cells, separators is [char only] ? only : null);
        if (read.Ambiguous < 0 || decimalMark is null)
            return read;
        char mark = cells[read.Ambiguous].First(letter => letter is '.' or ',');
        return Read(cells, mark == decimalMark ? null : mark) with { Ambiguous = -1 };
    }

    private static ColumnNumbers Read(string[] cells, char? separator)
    {
        var reader = new NumberReader(
            separator switch
            {
                ',' => '.',
                '.' => ',',
                _ => null,
            }
        );
        double[] values = Array.ConvertAll(cells, cell =>
            reader.TryRead(Ungrouped(cell).Trim(), out double value) ? value : double.NaN
        );
        return new ColumnNumbers(
            values,
            reader.IsAmbiguous ? Array.FindIndex(cells, cell => cell.Trim() == reader.FirstMarked) : -1
        );

        string Ungrouped(string cell)
        {
            Match grouped = Grouped().Match(cell);
            bool usesSeparator = grouped.Success && grouped.Groups["separator"].Value[0] == separator;
            return usesSeparator ? cell.Replace(grouped.Groups["separator"].Value, "", StringComparison.Ordinal) : cell;
        }
    }

    /// <summary>
    /// A mark that comes twice, or before another, or is no decimal mark anywhere, separates thousands.
    /// </summary>
    private static char? ProvenSeparator(string cell)
    {
        if (Grouped().Match(cell) is not { Success: true } grouped)
            return null;
        char separator = grouped.Groups["separator"].Value[0];
        bool isProven = separator is not ('.' or ',') || cell.Count(letter => letter is '.' or ',') > 1;
        return isProven ? separator : null;
    }

    [GeneratedRegex(
        @"^-?[1-9]\d{0,2}(?<separator>[,.'\u00A0\u202F ])\d{3}(\k<separator>\d{3})*((?!\k<separator>)[.,]\d+)?$"
    )]
    private static partial Regex Grouped();
}
