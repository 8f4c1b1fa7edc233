using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>The ways in which one cell can hold a feature's name.</summary>
internal static partial class Spellings
{
    // The forms of an id that holds two names.
    private const string SecondInBrackets = @"^(?<first>[^ ()]+) ?\((?<second>[^()]+)\)$";
    private const string EnsemblFirst = @"^(?<first>ENS[A-Z]*[\d.]+)[_:~ ]+(?<second>.+)$";
    private const string EnsemblLast = @"^(?<first>.+?)[_:~ ]+(?<second>ENS[A-Z]*\d{11}[\d.]*)$";

    /// <summary>Between the names of a feature that has several, as Affymetrix writes them.</summary>
    public const string Also = " /// ";

    public static bool HasSeveral(string text) => text.Contains("///", StringComparison.Ordinal);

    public static string[] Names(string text) =>
        HasSeveral(text)
            ? text.Split("///", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : [text];

    /// <summary>Only for accessions: the symbols AL627309.1 and AL627309.5 are different genes.</summary>
    public static string WithoutVersion(string id) => id.Contains('.') ? Version().Replace(id, "") : id;

    /// <summary>Of TP53|7157, TP53 (7157) or ENSG00000141510_TP53. None for a plain id.</summary>
    public static string[] Parts(string id)
    {
        if (id.Contains('|'))
            return id.Split('|', StringSplitOptions.TrimEntries);
        bool mayBeCompound = id.EndsWith(')') || id.Contains("ENS", StringComparison.Ordinal);
        return mayBeCompound && Compound().Match(id) is { Success: true } match
            ? [match.Groups["first"].Value, match.Groups["second"].Value]
            : [];
    }

    /// <summary>MaxQuant and others list a group's genes with semicolons.</summary>
    public static string AsList(string text) =>
        text.Contains(';') ? string.Join(Also, text.Split(';', StringSplitOptions.TrimEntries)) : text;

    /// <summary>Mends the known names, such as "liver, left lobe", that a list was split in the middle of.</summary>
    public static string[] Rejoined(IReadOnlyList<string> pieces, IEnumerable<string> known)
    {
        ILookup<string, string> byPieces = known
            .Distinct()
            .ToLookup(name => string.Join(',', name.Split(',', StringSplitOptions.TrimEntries)));
        List<string> names = [];
        for (int first = 0; first < pieces.Count; )
        {
            int count = Enumerable
                .Range(2, pieces.Count - first - 1)
                .LastOrDefault(length => byPieces.Contains(Joined(first, length)), 1);
            names.Add(count == 1 ? pieces[first] : byPieces[Joined(first, count)].First());
            first += count;
        }
        return [.. names];

        string Joined(int first, int count) => string.Join(',', pieces.Skip(first).Take(count));
    }

    /// <summary>Whether the text holds a known name in any of these ways.</summary>
    public static bool Holds(string text, Func<string, bool> isKnown) =>
        isKnown(text)
        || Names(AsList(text)).Concat(Parts(text)).Any(name => isKnown(name) || isKnown(WithoutVersion(name)));

    [GeneratedRegex(@"(?<=^(ENS[A-Z]*|[NXY][MRP]_|FBgn)\d+)\.\d+(?=(_PAR_Y)?$)")]
    private static partial Regex Version();

    [GeneratedRegex($"{SecondInBrackets}|{EnsemblFirst}|{EnsemblLast}")]
    private static partial Regex Compound();
}
