using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>The ways in which people write a value, or the lack of one, in a sample sheet.</summary>
internal static partial class SheetCells
{
    private const int MostBins = 8;

    /// <summary>In a column of any kind. "None" and "-" are not here, since they can be levels.</summary>
    public static bool IsNoValue(string cell) => NumberReader.IsMissing(cell) || NoValue().IsMatch(cell);

    /// <summary>In a column of numbers.</summary>
    public static bool IsNoNumber(string cell) =>
        IsNoValue(cell)
        || NumberReader.IsFailedSum(cell)
        || !cell.Any(char.IsLetterOrDigit)
        || Wording.Heading(cell) is "none" or "nd";

    /// <summary>GEO repeats the column's name in each cell, as in "age: 53".</summary>
    public static string[] WithoutKey(string[] cells)
    {
        string[] keys = [.. cells.Where(cell => !IsNoValue(cell)).Select(cell => Key().Match(cell).Value).Distinct()];
        return keys is [{ Length: > 0 } key]
            ? Array.ConvertAll(cells, cell =>
                cell.StartsWith(key, StringComparison.Ordinal) ? cell[key.Length..].Trim() : cell
            )
            : cells;
    }

    /// <summary>A few recurring classes such as &lt;50 and &gt;50, whose numbers are bounds and no values.</summary>
    public static bool AreBins(string[] cells)
    {
        string[] given = Array.FindAll(cells, cell => !IsNoNumber(cell));
        string[] classes = [.. given.Distinct()];
        return classes.Length <= Math.Min(MostBins, given.Length / 2) && Array.Exists(classes, Bound().IsMatch);
    }

    /// <summary>Codes for "not known", such as −999, that lie far from all the other numbers.</summary>
    public static double[] MissingCodes(double[] numbers)
    {
        ILookup<bool, double> values = numbers
            .Where(double.IsFinite)
            .Distinct()
            .ToLookup(number => Math.Abs(number) is 99 or 999 or 9999 or 99999);
        if (values[false].Count() < 2)
            return [];

        var (least, most) = (values[false].Min(), values[false].Max());
        return [.. values[true].Where(code => code > most + 3 * (most - least) || (code < 0 && least >= 0))];
    }

    /// <summary>Without a bound's sign, as in 90+, and without the column's unit. East Asian keyboards type wide digits.</summary>
    public static string[] BareNumbers(string[] cells)
    {
        string[] narrow = Array.ConvertAll(cells, cell => string.Concat(cell.Select(Narrow)));
        Match[] parts = Array.ConvertAll(narrow, cell => Amount().Match(cell));
        string[] units = [.. parts.Where(part => part.Success).Select(part => part.Groups["unit"].Value).Distinct()];

        // Stage 3a beside stage 3 is no unit, and neither are days beside weeks.
        bool hasOneUnit =
            units.Length == 1 || (units.Length == 2 && units.Contains("") && units.Any(unit => unit.StartsWith(' ')));
        return
        [
            .. parts.Select(
                (part, n) =>
                    part.Success && (hasOneUnit || part.Groups["unit"].Length == 0)
                        ? part.Groups["number"].Value
                        : narrow[n]
            ),
        ];

        static char Narrow(char letter) =>
            letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter;
    }

    [GeneratedRegex(
        @"^(\[\s*(not|unknown|discrepancy|pending)[^\]]*\]|'?-{2,}|\?+|#[A-Z/0]+[!?]|unknown|unk|missing|n\.a\.?|not[ _](available|applicable|reported|known|recorded|collected|provided|determined|evaluated|measured))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoValue();

    [GeneratedRegex(@"^[<>≤≥]=? ?[-−]?\d")]
    private static partial Regex Bound();

    [GeneratedRegex(@"^\p{L}[^:]*:(?= |$)")]
    private static partial Regex Key();

    [GeneratedRegex(@"^([<>≤≥]=? ?)?(?<number>[-−]?\d[\d.,]*)\+?(?<unit>| \p{L}[\p{L}/²]*|\p{Ll}[\p{L}/²]*)$")]
    private static partial Regex Amount();
}
