namespace CorrAdjustNet;

internal static class FileNames
{
    /// <summary>
    /// A piece of a file name for each name: safe on every system, and distinct even where case is ignored.
    /// Names that need no change keep their spelling.
    /// </summary>
    public static string[] For(IReadOnlyList<string> names, params string[] reserved)
    {
        var taken = new HashSet<string>(reserved, StringComparer.OrdinalIgnoreCase);
        string[] safe = [.. names.Select(Safe)];
        string[] result = new string[names.Count];
        foreach (int i in Enumerable.Range(0, names.Count).OrderBy(i => safe[i] != names[i]))
        {
            result[i] = safe[i];
            for (int copy = 2; !taken.Add(result[i]); copy++)
                result[i] = Invariant($"{safe[i]}_{copy}");
        }

        return result;
    }

    private static string Safe(string name)
    {
        string kept = string.Concat(
            name.Take(60).Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '+' or '.' ? c : '_')
        );
        return kept.Replace("..", "__", StringComparison.Ordinal).Trim('.') is { Length: > 0 } trimmed ? trimmed : "_";
    }
}
