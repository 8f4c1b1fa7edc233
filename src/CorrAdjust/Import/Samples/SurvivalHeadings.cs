using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>The headings under which cohorts give times of follow-up, and how those ended.</summary>
internal static partial class SurvivalHeadings
{
    public const string OverallSurvival = "os";

    /// <summary>The endpoint of a column that is headed only "time", "status" or "event".</summary>
    public const string Unnamed = "time";

    // The particular come first, since "disease-free survival" is survival too.
    private static readonly (string Endpoint, string[] Words)[] Endpoints =
    [
        ("pfi", ["pfi", "progression free interval"]),
        ("dfi", ["dfi", "disease free interval"]),
        ("pfs", ["pfs", "ttp", "progression", "progress"]),
        ("dfs", ["dfs", "disease free"]),
        ("dss", ["dss", "css", "bcss", "specific survival"]),
        ("rfs", ["rfs", "ttr", "relapse", "recurrence", "recurred"]),
        ("efs", ["efs", "event free"]),
        ("mfs", ["mfs", "dmfs", "drfs", "metastasis"]),
        (
            OverallSurvival,
            ["os", "survival", "surv", "death", "dead", "died", "deceased", "vital", "follow up", "last contact", "fu"]
        ),
    ];

    /// <summary>What a heading is about, such as "os" or "pfs"; null if it is about no such thing.</summary>
    public static string? EndpointOf(string heading)
    {
        string[] words = WordsOf(heading);
        string joined = string.Concat(words);
        string stem = string.Concat(words.Select(WithoutRole));
        return Endpoints.FirstOrDefault(each => each.Words.Any(IsNamed)).Endpoint
            ?? (stem is "" or "to" && joined.Length > 1 && !OnlyUnit().IsMatch(joined) ? Unnamed : null);

        // A short word must stand alone: "dose" holds "os" too.
        bool IsNamed(string name) =>
            name.Length > 5
                ? joined.Contains(name.Replace(" ", "", StringComparison.Ordinal), StringComparison.Ordinal)
                : words.Any(word => WithoutRole(word) == name);
    }

    /// <summary>Not an age at death, nor the hours since it, nor a score that predicts it.</summary>
    public static bool NamesTime(string heading)
    {
        string[] words = WordsOf(heading);
        string joined = string.Concat(words);
        bool isBare = words.All(IsOfEndpoint);
        return !words.Any(word => word is "age" or "since" or "after" or "postmortem")
            && !joined.Contains("ofdeath", StringComparison.Ordinal)
            && (
                isBare
                || words.Contains("t")
                || Time().IsMatch(joined)
                || joined.EndsWith("survival", StringComparison.Ordinal)
            );
    }

    public static bool HasWordOfTime(string heading) => Time().IsMatch(string.Concat(WordsOf(heading)));

    /// <summary>Such as "os_years". Under "time" or "follow_up_month" there may be the visits of a study.</summary>
    public static bool IsOnlyOfSurvival(string heading) =>
        HasWordOfTime(heading)
        && EndpointOf(heading) != Unnamed
        && !AboutFollowUp().IsMatch(string.Concat(WordsOf(heading)));

    /// <summary>What a heading says beyond its endpoint, as "lost_to_follow_up" and "local_relapse_days" do. Empty if nothing.</summary>
    public static string QualifierOf(string heading) =>
        string.Join(' ', WordsOf(heading).Select(WithoutRole).Where(word => word.Length > 0 && !IsOfEndpoint(word)));

    /// <summary>Under "censored", "alive" or "relapse_free", 1 means an event in some sheets and the opposite in others.</summary>
    /// <param name="heading">Of a column of events.</param>
    /// <param name="saysYesOrNo">Whether its values are such words, and not 1 and 0.</param>
    public static bool MayCountTheOthers(string heading, bool saysYesOrNo)
    {
        string joined = string.Concat(WordsOf(heading));
        bool countsEvents =
            CountsEvents().IsMatch(joined) || (!saysYesOrNo && joined.Contains("stat", StringComparison.Ordinal));
        return AboutCensoring().IsMatch(joined) || (AboutNoEvent().IsMatch(joined) && !countsEvents);
    }

    private static bool IsOfEndpoint(string word) =>
        Filler().IsMatch(word)
        || Endpoints
            .SelectMany(each => each.Words)
            .Any(name => name.Replace(" ", "", StringComparison.Ordinal) == word || name.Split(' ').Contains(word));

    private static string WithoutRole(string word) => Role().Replace(word, "");

    private static string[] WordsOf(string heading) =>
        [.. Word().Matches(heading).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*")]
    private static partial Regex Word();

    [GeneratedRegex("(time|days?|weeks?|months?|years?|yrs|status|stat|event|ind|cens(or(ed|ing)?)?|^t|^e)$")]
    private static partial Regex Role();

    [GeneratedRegex("^(days?|weeks?|months?|years?|yrs)$")]
    private static partial Regex OnlyUnit();

    [GeneratedRegex("^(overall|distant|tumou?r|patient|is|indicator|ch|to|till|until|in|of|from|diagnosis|duration)$")]
    private static partial Regex Filler();

    [GeneratedRegex("follow|^fu")]
    private static partial Regex AboutFollowUp();

    [GeneratedRegex("cens|cnsr|alive")]
    private static partial Regex AboutCensoring();

    [GeneratedRegex("free|surviv")]
    private static partial Regex AboutNoEvent();

    [GeneratedRegex("event(?!free)|ind(icator)?$")]
    private static partial Regex CountsEvents();

    [GeneratedRegex("time|day|week|month|year|yrs|duration")]
    private static partial Regex Time();
}
