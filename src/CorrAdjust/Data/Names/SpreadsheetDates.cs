using System.Globalization;

namespace CorrAdjustNet;

/// <summary>Spreadsheets turn gene names such as SEPT2 and MARCH1 into dates.</summary>
internal static class SpreadsheetDates
{
    private static readonly string[] Months =
    [
        "Jan",
        "Feb",
        "Mar",
        "Mrz",
        "Apr",
        "May",
        "Jun",
        "Jul",
        "Aug",
        "Sep",
        "Sept",
        "Oct",
        "Okt",
        "Nov",
        "Dec",
        "Dez",
    ];

    public static bool LooksLikeOne(string name) =>
        name.Length is >= 5 and <= 10
        && name.AsSpan().ContainsAny('-', '/')
        && name.Split('-', '/') switch
        {
            [var first, var second] => (IsNumber(first) && Months.Contains(second))
                || (Months.Contains(first) && IsNumber(second)),
            [var first, var second, var third] => IsNumber(first)
                && (IsNumber(second) || Months.Contains(second))
                && IsNumber(third),
            _ => false,
        };

    private static bool IsNumber(string text) =>
        text.Length <= 4 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out _);
}
