using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Counting tools name a sample after its file, bam/S12.Aligned.out.bam. A barcode starts with its patient's id.</summary>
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
        if (!resolved.Any(ids.Has) && !names.Any(FileName().IsMatch))
            return [.. names.Select(name => LongestStart(name, ids) ?? AfterAccession(name, ids) ?? name)];
        return resolved.Distinct().Count() == resolved.Length ? resolved : names;
    }

    /// <summary>It ends at a mark, or where a letter follows a digit, so that S1 does not start S12.</summary>
    private static string? LongestStart(string name, Ids ids) =>
        Enumerable
            .Range(1, name.Length - 1)
            .Reverse()
            .Where(end => !char.IsLetterOrDigit(name[end]) || (char.IsDigit(name[end - 1]) && char.IsLetter(name[end])))
            .Select(end => name[..end])
            .FirstOrDefault(start => ids.Has(start) && start.Any(char.IsLetter));

    /// <summary>GEO puts its own id before the name of a sample's file.</summary>
    private static string? AfterAccession(string name, Ids ids) =>
        Accession().Replace(name, "") is var rest && ids.Has(rest) ? rest : null;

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

    [GeneratedRegex("^GSM[0-9]+_")]
    private static partial Regex Accession();

    [GeneratedRegex(@"[/\\]|\.(bam|sam|cram|sf|tab|txt|tsv|counts|raw|mzML|d|CEL)(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();
}
