namespace CorrAdjustNet;

/// <summary>How the correction is found. Later releases may add methods.</summary>
public enum SearchMethod
{
    /// <summary>Each iteration removes the PC that gives the best training score.</summary>
    Greedy,

    /// <summary>Iteration i removes PC i − 1.</summary>
    FirstN,

    /// <summary>
    /// Greedy, then a search for the best share of each PC to remove. An extension of the published method.
    /// </summary>
    Weighted,

    /// <summary>No search: removes the first PCs, as many as NPCs says or else as a permutation test finds.</summary>
    TopPcs,

    /// <summary>
    /// Damps all strong directions of each group, rather than removing any. It is ours, and unpublished.
    /// </summary>
    Shrink,

    /// <summary>
    /// Shrinks, then learns from the known pairs how to turn the leading directions. It is ours, and unpublished. The
    /// result favours those pairs, so its enrichment for the same collections is no evidence.
    /// </summary>
    Learned,

    /// <summary>Races no correction, greedy, shrink and learned on features that they do not see, then fits the winner.</summary>
    Auto,
}

/// <summary>
/// Where each method is registered. The checks and the comparison follow from
/// this.
/// </summary>
internal static class Methods
{
    // From the simplest on, which is the order in which a comparison prefers them.
    private static readonly OrderedDictionary<SearchMethod, CorrectionMethod> All = new()
    {
        [SearchMethod.TopPcs] = new TopPcs(),
        [SearchMethod.FirstN] = new FirstNSearch(),
        [SearchMethod.Greedy] = new GreedySearch(),
        [SearchMethod.Weighted] = new WeightedSearch(),
        [SearchMethod.Shrink] = new ShrinkMethod(),
        [SearchMethod.Learned] = new LearnedMethod(),
    };

    public static IEnumerable<SearchMethod> BySimplicity => All.Keys;

    public static CorrectionMethod Of(FitOptions options) =>
        options.RemovePCs is null ? All[options.Method ?? SearchMethod.Greedy] : new ChosenPcs();

    /// <summary>As the command line spells it, such as first-n.</summary>
    public static string Name(this SearchMethod method) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());
}
