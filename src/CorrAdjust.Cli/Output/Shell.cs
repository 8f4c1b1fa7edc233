namespace CorrAdjustNet.Cli;

internal static class Shell
{
    /// <summary>The words as a POSIX shell must be given them, so that none can be taken for code.</summary>
    public static string Line(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Quote(string word)
    {
        bool isPlain = word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_.,/=:@+".Contains(c));
        return isPlain ? word : "'" + word.Replace("'", "'\\''", StringComparison.Ordinal) + "'";
    }
}
