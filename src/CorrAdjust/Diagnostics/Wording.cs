namespace CorrAdjustNet;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    /// <summary>Users' text in quotes, shortened, and without control characters that a terminal would obey.</summary>
    public static string Quote(string text) => $"\"{Printable(text.Length > 60 ? text[..57] + "..." : text)}\"";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    public static string Few(IEnumerable<string> items, int shown = 3)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(shown).Select(Quote))
            + (all.Length > shown ? Invariant($" and {all.Length - shown:N0} more") : "");
    }

    /// <summary>"a, b and c".</summary>
    public static string Listed(IEnumerable<string> items) =>
        items.ToArray() is { Length: > 1 } all
            ? $"{string.Join(", ", all[..^1])} and {all[^1]}"
            : items.FirstOrDefault("");

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"20 to 65 features", or "20 features" where the ends are equal.</summary>
    public static string CountRange(long least, long most, string noun) =>
        least == most ? Count(most, noun) : Invariant($"{least:N0} to {Count(most, noun)}");

    public static string Bytes(long bytes) =>
        bytes >= 1L << 30
            ? Invariant($"{Math.Ceiling(bytes * 10.0 / (1L << 30)) / 10:0.#} GB")
            : Invariant($"{Math.Ceiling(bytes / (double)(1 << 20)):0} MB");

    /// <summary>A heading without case, spaces or punctuation: "Feature ID" and "feature_id" are one.</summary>
    public static string Heading(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>A heading for people: share_removed becomes "Share removed".</summary>
    public static string Words(string heading) =>
        heading.Length == 0 ? "" : char.ToUpperInvariant(heading[0]) + heading[1..].Replace('_', ' ');

    /// <summary>To two decimals, with its sign.</summary>
    public static string Signed(double value) => Invariant($"{value:+0.00;−0.00;0.00}");
}
