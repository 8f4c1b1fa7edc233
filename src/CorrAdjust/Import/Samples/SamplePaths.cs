using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Counting tools name each sample after its file: bam/S12.Aligned.out.bam for S12.</summary>
internal static partial class SamplePaths
{
    /// <summary>
    /// The id within each path, if every path holds exactly one and no two hold the same. Otherwise the names as they
    /// are.
    /// </summary>
    public static IReadOnlyList<string> Resolve(IReadOnlyList<string> names, Ids ids)
    {
        if (names.All(ids.Has))
            return names;
        string[] resolved = [.. names.Select(name => ids.Has(name) ? name : OnlyIdIn(name, ids) ?? name)];
        return resolved.Distinct().Count() == resolved.Length ? resolved : names;
    }

    private static string? OnlyIdIn(string path, Ids ids)
    {
        Match[] words = Word().Matches(path).ToArray();
        if (!FileName().IsMatch(path) || words.Length > 100)
            return null;
        (int Start, int End)[] found =
        [
            .. words
                .SelectMany(
                    (first, n) => words.Skip(n).Select(last => (Start: first.Index, End: last.Index + last.Length))
                )
                .Where(span => ids.Has(path[span.Start..span.End])),
        ];

        // S1 within S1_b is part of a longer id, and no rival to it.
        IEnumerable<string> longest = found
            .Where(span => !found.Any(other => other != span && other.Start <= span.Start && other.End >= span.End))
            .Select(span => path[span.Start..span.End]);
        return longest.Distinct().ToArray() is [string only] ? only : null;
    }

    [GeneratedRegex(@"[\p{L}\p{N}]+?(?=Aligned)|[\p{L}\p{N}]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[/\\]|\.(bam|sam|cram|sf|tab|txt|tsv|counts|raw|mzML|d|CEL)(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();
}
