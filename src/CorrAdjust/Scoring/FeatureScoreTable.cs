namespace CorrAdjustNet;

/// <summary>Every feature's score for one collection, most significant first and unscored last.</summary>
public sealed class FeatureScoreTable : ResultTable<FeatureScore>
{
    private readonly Dictionary<string, FeatureScore> byId;

    internal FeatureScoreTable(
        FeatureScore[] rows,
        CollectionIndex collection,
        SubsetScore score,
        CorrHistogram histogram
    )
        : base(
            rows.OrderBy(row => row.IsScored ? row.AdjustedPValue : 2)
                .ThenBy(row => row.PValue)
                .ThenBy(row => row.FeatureId, StringComparer.Ordinal)
        )
    {
        byId = rows.ToDictionary(row => row.FeatureId);
        Score = score.Value;
        Sign = collection.Sign;
        HighCorrFrac = collection.HighCorrFrac;
        Histogram = histogram;
    }

    /// <summary>The overall score, by the model's metric.</summary>
    public double Score { get; }

    /// <summary>How many features have an adjusted p-value of at most 0.05.</summary>
    public int SignificantFeatures => this.Count(row => row.AdjustedPValue <= Enrichment.SignificanceLevel);

    internal CorrSign Sign { get; }

    internal double HighCorrFrac { get; }

    internal CorrHistogram Histogram { get; }

    /// <summary>One feature's row.</summary>
    public FeatureScore this[string featureId] => byId[featureId];

    internal override PlainTable ToTable() =>
        WithStatistics(
            Labels()
                .Whole("ref_pairs_at_k", this.Select(row => (int?)row.RefPairsAtK))
                .Whole("pairs_at_k", this.Select(row => (int?)row.PairsAtK))
                .Whole("ref_pairs_total", this.Select(row => (int?)row.RefPairsTotal))
                .Whole("pairs_total", this.Select(row => (int?)row.PairsTotal))
        );

    internal override PlainTable ToFileTable() =>
        WithStatistics(
            Labels()
                .Text("ref_pairs@K", this.Select(row => Invariant($"{row.RefPairsAtK}/{row.PairsAtK}")))
                .Text("ref_pairs@total", this.Select(row => Invariant($"{row.RefPairsTotal}/{row.PairsTotal}")))
        );

    private PlainTable Labels() =>
        new PlainTable()
            .Text("feature_id", this.Select(row => row.FeatureId))
            .Text("feature_name", this.Select(row => row.FeatureName));

    private PlainTable WithStatistics(PlainTable table) =>
        table
            .Number("enrichment", this.Select(row => row.Enrichment))
            .Number("balanced_precision", this.Select(row => row.BalancedPrecision))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue));
}
