namespace CorrAdjustNet;

/// <summary>The feature scores of one group of samples, before and after cleaning.</summary>
[TypeFormatterSource(typeof(NotebookDisplay))]
public sealed partial class FeatureScores : IDisplayable
{
    internal FeatureScores(
        string group,
        PairSubset subset,
        ScoreMetric metric,
        OrderedDictionary<string, FeatureScoreTable> raw,
        OrderedDictionary<string, FeatureScoreTable> clean
    )
    {
        Group = group;
        PairsSubset = subset;
        Metric = metric;
        Raw = raw;
        Clean = clean;
    }

    /// <summary>The group of samples.</summary>
    public string Group { get; }

    /// <summary>The pairs that were ranked.</summary>
    public PairSubset PairsSubset { get; }

    /// <summary>The metric of each table's score.</summary>
    public ScoreMetric Metric { get; }

    /// <summary>What the pairs were ranked by.</summary>
    public CorrelationKind Correlation { get; internal init; }

    /// <summary>By collection, with no PC removed.</summary>
    public IReadOnlyDictionary<string, FeatureScoreTable> Raw { get; }

    /// <summary>By collection, with the confounders removed. Empty after FitPca alone.</summary>
    public IReadOnlyDictionary<string, FeatureScoreTable> Clean { get; }

    /// <summary>
    /// Whether the correction was learned from these very pairs, so that the Clean scores are no evidence.
    /// </summary>
    public bool IsCircular { get; internal set; }

    internal IReadOnlyList<string> InputFiles { get; set; } = [];

    /// <summary>A row per collection, with its scores and significant features.</summary>
    public Microsoft.Data.Analysis.DataFrame ToDataFrame() => Summary().ToDataFrame();

    /// <summary>Each collection's scores.</summary>
    public override string ToString() => Preview.Text(Summary(), Raw.Count, Summary().Columns.Count);

    string IDisplayable.ToHtml() => Preview.Html(Summary(), Raw.Count, Summary().Columns.Count);

    internal IEnumerable<(string Name, IReadOnlyDictionary<string, FeatureScoreTable> Tables)> States =>
        Clean.Count > 0 ? [("Raw", Raw), ("Clean", Clean)] : [("Raw", Raw)];

    internal PlainTable Summary()
    {
        var table = new PlainTable().Text("collection", Raw.Keys);
        foreach (var (name, tables) in States)
            table.Number($"score_{name.ToLowerInvariant()}", tables.Values.Select(scores => scores.Score));
        foreach (var (name, tables) in States)
        {
            table.Whole(
                $"significant_{name.ToLowerInvariant()}",
                tables.Values.Select(scores => (int?)scores.SignificantFeatures)
            );
        }
        return table;
    }
}
