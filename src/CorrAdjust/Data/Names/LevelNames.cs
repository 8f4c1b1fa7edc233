using System.Globalization;
using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>What the names of a trait's levels mean: which are one level, and in what order they come.</summary>
internal static partial class LevelNames
{
    // A short form counts only beside its opposite: F is female beside M, and false beside T.
    private static readonly string[][][] Opposites =
    [
        [
            ["female", "f", "woman", "women"],
            ["male", "m", "man", "men"],
        ],
        [
            ["normal", "n"],
            ["tumor", "tumour", "t"],
        ],
        [
            ["no", "n", "false", "f", "0"],
            ["yes", "y", "true", "t", "1"],
        ],
        [
            ["negative", "neg", "-"],
            ["positive", "pos", "+"],
        ],
    ];

    private static readonly string[][] Scales =
    [
        ["low", "medium", "high"],
        ["low", "intermediate", "high"],
        ["low", "moderate", "high"],
        ["none", "mild", "moderate", "severe"],
        ["-", "+", "++", "+++", "++++"],
        ["early", "intermediate", "late"],
    ];

    private static readonly string[] Numerals = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];

    /// <summary>For each level, a name that all its usual spellings share.</summary>
    public static string[] Meanings(IReadOnlyList<string> levels)
    {
        string[] plain = [.. levels.Select(Plain)];
        string[][]? pair = Array.Find(Opposites, sides => IsAmong(sides, plain));
        return Array.ConvertAll(plain, level => pair?.FirstOrDefault(side => side.Contains(level))?[0] ?? level);
    }

    /// <summary>Each level's place in their order, or null if they have none. A level such as "Stage X" has NaN.</summary>
    public static double[]? Ranks(IReadOnlyList<string> levels) =>
        OnScale(levels) ?? Numbered(levels, Arabic()) ?? Numbered(levels, Roman()) ?? Binned(levels);

    /// <summary>A short name for the unit of an amount, as in "3 mg", or of a time, as in "day 3". Null if there is none.</summary>
    public static string? UnitOf(string level, bool isAmount)
    {
        if (!level.Any(char.IsAsciiDigit))
            return null;

        Match time = UnitOfTime().Match(level);
        string unit = (
            time.Success ? time
            : isAmount ? LastWord().Match(level)
            : Match.Empty
        ).Value.ToLowerInvariant();

        // Minutes are no months.
        return unit.Length == 0 ? null
            : unit.StartsWith("mi", StringComparison.Ordinal) ? "min"
            : unit[..1];
    }

    /// <summary>Case makes no other level, except in genotypes such as Aa and AA.</summary>
    private static string Plain(string level) =>
        Genotype().IsMatch(level) ? level : Separators().Replace(level.ToLowerInvariant(), "");

    /// <summary>Among many levels, a letter or a digit is only a label, as in the plates A to M.</summary>
    private static bool IsAmong(string[][] sides, string[] levels)
    {
        int others = levels.Distinct().Count(level => !sides.Any(side => side.Contains(level)));
        int mostOthers = sides == Opposites[0] ? 2 : 0;
        return others <= mostOthers && sides.All(side => levels.Any(side.Contains));
    }

    private static double[]? OnScale(IReadOnlyList<string> levels) =>
        Scales
            .Select(scale => levels.Select(level => (double)Array.IndexOf(scale, Plain(level))).ToArray())
            .FirstOrDefault(ranks => !ranks.Contains(-1));

    /// <summary>The names must differ in nothing but a number, and perhaps a letter after it, as in IIA and IIB.</summary>
    private static double[]? Numbered(IReadOnlyList<string> levels, Regex pattern)
    {
        Match[] parts = [.. levels.Select(level => pattern.Match(level))];
        if (!Array.TrueForAll(parts, part => part.Success))
            return null;
        int frames = parts.DistinctBy(part => Plain($"{part.Groups["before"]}|{part.Groups["after"]}")).Count();
        return frames == 1 ? Array.ConvertAll(parts, part => RankOf(part.Groups["rank"].Value)) : null;
    }

    /// <summary>Classes such as &lt;40, 40-49 and 50+ are numbered in their order.</summary>
    private static double[]? Binned(IReadOnlyList<string> levels)
    {
        Match[] parts = [.. levels.Select(level => Bin().Match(level))];
        IEnumerable<string> units = parts
            .Select(part => Plain(part.Groups["unit"].Value))
            .Where(unit => unit.Length > 0);
        if (!Array.TrueForAll(parts, part => part.Success) || units.Distinct().Count() > 1)
            return null;

        Match[] ascending =
        [
            .. parts
                .OrderBy(part => RankOf(part.Groups["from"].Value))
                .ThenBy(part => !part.Groups["below"].Success)
                .ThenBy(part => part.Groups["above"].Success),
        ];
        return Array.ConvertAll(parts, part => (double)Array.IndexOf(ascending, part));
    }

    private static double RankOf(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number
        : Array.IndexOf(Numerals, text.ToUpperInvariant()) is >= 0 and int place ? place + 1
        : double.NaN;

    [GeneratedRegex(@"^(?:(\p{L})\1)+$", RegexOptions.IgnoreCase)]
    private static partial Regex Genotype();

    [GeneratedRegex(
        @"^(?:(?<below>[<≤])|(?<above>[>≥]))?=? ?(?<from>[0-9]+(?:\.[0-9]+)?)(?: ?[-–] ?[0-9.]+|\+)?(?<unit> ?\p{L}*)$"
    )]
    private static partial Regex Bin();

    [GeneratedRegex(
        @"(?<!\p{L})(min(ute)?|h(ou)?r|h|day|d|week|wk|w|month|mon?|year|yr|y)s?(?!\p{L})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitOfTime();

    [GeneratedRegex(@"\p{L}+(?=\s*$)")]
    private static partial Regex LastWord();

    [GeneratedRegex(@"[ _]")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"^(?<before>\D*?)(?:(?<rank>(?:(?<=^| )-)?[0-9]+(?:\.[0-9]+)?)(?:[a-c][0-9]?\b)?(?<after>\D*)|(?<rank>X))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Arabic();

    [GeneratedRegex(
        @"^(?<before>|.*\P{L}|stage|grade)(?<rank>0|I{1,3}|IV|VI{0,3}|IX|X)(?:[a-c][0-9]?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Roman();
}
