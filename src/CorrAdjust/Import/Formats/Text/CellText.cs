using System.Globalization;

namespace CorrAdjustNet;

/// <summary>Keeps users' text as text in a table, and brings it back unchanged.</summary>
internal static class CellText
{
    /// <summary>The cell as it is written: harmless in a spreadsheet, and quoted if it needs to be.</summary>
    public static string Escape(string text, char separator) =>
        Quoted(LooksLikeFormula(text) ? "'" + text : text, separator);

    /// <summary>Takes off the apostrophe that <see cref="Escape"/> puts before a formula.</summary>
    public static string Unescape(string text) => text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;

    public static string Quoted(string text, char separator) =>
        text.AsSpan().ContainsAny([separator, '"', '\t', '\n', '\r']) || text.AsSpan().Trim().Length != text.Length
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;

    // Leading apostrophes are looked through, so that a name which starts with one also round-trips.
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', _, ..] rest
        && !(
            char.IsAsciiDigit(rest[1]) && double.TryParse(rest, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        );
}
