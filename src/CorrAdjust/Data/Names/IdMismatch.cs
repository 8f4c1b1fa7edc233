namespace CorrAdjustNet;

/// <summary>Guesses why two lists of ids do not match. The guess is only ever shown, never acted on.</summary>
internal static class IdMismatch
{
    public static string? LikelyCause(IReadOnlyCollection<string> ours, IReadOnlyCollection<string> theirs)
    {
        if (ours.Count == 0 || theirs.Count == 0)
            return null;
        (Func<string, string> Simplify, string Cause)[] causes =
        [
            (id => id.Trim(), "They differ in the spaces around them ({0} against {1}): remove those."),
            (
                id => id.ToUpperInvariant(),
                "They differ in case ({0} against {1}), as mouse and human gene symbols do: "
                    + "use files for one species, spelled alike."
            ),
            (WithoutVersion, "One side has a version suffix ({0} against {1}): remove it."),
            (
                AsRWouldName,
                "They differ in punctuation ({0} against {1}), "
                    + "as when R reads a table without check.names = FALSE: spell them alike."
            ),
            (
                id => id.TrimStart('0'),
                "One side has lost its leading zeros ({0} against {1}), as happens in a spreadsheet: restore them."
            ),
        ];
        foreach (var (simplify, cause) in causes)
        {
            Dictionary<string, string> simple = [];
            foreach (string id in theirs)
                simple.TryAdd(simplify(id), id);
            string[] helped = [.. ours.Where(id => simple.TryGetValue(simplify(id), out string? other) && other != id)];
            if (helped.Length > 0 && 4 * helped.Length >= Math.Min(ours.Count, theirs.Count))
                return string.Format(null, cause, Wording.Quote(helped[0]), Wording.Quote(simple[simplify(helped[0])]));
        }

        if (ours.Concat(theirs).FirstOrDefault(SpreadsheetDates.LooksLikeOne) is { } date && ours.Count < 50)
            return $"{Wording.Quote(date)} looks like a gene name that a spreadsheet turned into a date: restore it.";
        if (AreTranscripts(ours) != AreTranscripts(theirs))
            return $"One side has transcripts: add them up into genes ({Option("Transcripts")}).";
        string first = Kind(ours);
        string second = Kind(theirs);
        if (first == second)
            return null;
        return $"They look like {first} against {second}: use one kind of id on both sides. "
            + $"For gene sets, the feature annotation's feature_name can translate.";
    }

    /// <summary>Whether most are Ensembl's ids of transcripts.</summary>
    public static bool AreTranscripts(IReadOnlyCollection<string> ids) =>
        2 * ids.Count(id => id.StartsWith("ENS", StringComparison.Ordinal) && id.TakeWhile(char.IsLetter).Last() == 'T')
        > ids.Count;

    private static string WithoutVersion(string id) =>
        id.LastIndexOf('.') is > 0 and int dot && IsNumber(id.AsSpan(dot + 1)) ? id[..dot] : id;

    private static string AsRWouldName(string id) =>
        (char.IsAsciiDigit(id.FirstOrDefault()) ? "X" : "")
        + string.Concat(id.Select(c => char.IsLetterOrDigit(c) ? c : '.'));

    private static string Kind(IReadOnlyCollection<string> ids)
    {
        if (Most(id => IsNumber(id)))
            return "numbers (Entrez ids?)";
        return Most(id => id.StartsWith("ENS", StringComparison.Ordinal) && id.Length > 12)
            ? "Ensembl ids"
            : "names or symbols";

        bool Most(Func<string, bool> holds) => 2 * ids.Count(holds) > ids.Count;
    }

    private static bool IsNumber(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange('0', '9');
}
