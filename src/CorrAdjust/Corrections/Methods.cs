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
}

/// <summary>
/// Where each method is registered. The tool's --method, the model file and the checks follow from this.
/// </summary>
internal static class Methods
{
    private static readonly Dictionary<SearchMethod, CorrectionMethod> All = new()
    {
        [SearchMethod.Greedy] = new GreedySearch(),
        [SearchMethod.FirstN] = new FirstNSearch(),
        [SearchMethod.Weighted] = new WeightedSearch(),
    };

    public static IEnumerable<CorrectionFormat> Formats => All.Values.Select(method => method.Format).Distinct();

    public static CorrectionMethod Of(FitOptions options) => All[options.Method];

    /// <summary>As the command line spells it, such as first-n.</summary>
    public static string Name(this SearchMethod method) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());
}
