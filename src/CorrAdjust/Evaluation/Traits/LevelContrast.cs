namespace CorrAdjustNet;

/// <summary>By how much an outcome is higher in one level than in another, given the covariates.</summary>
internal sealed record LevelContrast(string First, string Second, Effect Difference)
{
    public LevelContrast Reversed => new(Second, First, Difference.Times(-1));

    private LevelContrast Descending => Difference.Estimate < 0 ? Reversed : this;

    /// <summary>The level that is above the most others.</summary>
    public static string? Highest(LevelContrast[]? all) =>
        all is [_, ..] ? all.CountBy(pair => pair.Descending.First).MaxBy(level => level.Value).Key : null;

    /// <summary>The pairs that differ after a Bonferroni correction, as in "III, IV > I, II; II > I". Null if none does.</summary>
    public static string? Describe(LevelContrast[]? all)
    {
        string[] parts =
        [
            .. (all ?? [])
                .Where(pair => pair.Difference.PValue * all!.Length <= Enrichment.SignificanceLevel)
                .Select(pair => pair.Descending)
                .GroupBy(
                    pair => pair.First,
                    (level, pairs) => (Level: level, Below: pairs.Select(pair => pair.Second).ToArray())
                )
                .OrderByDescending(each => each.Below.Length)
                .GroupBy(each => string.Join(", ", each.Below), each => each.Level)
                .Select(above => $"{string.Join(", ", above)} > {above.Key}"),
        ];
        return parts.Length == 0 ? null : string.Join("; ", parts);
    }
}
