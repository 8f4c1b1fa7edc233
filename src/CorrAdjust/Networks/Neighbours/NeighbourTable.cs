namespace CorrAdjustNet;

/// <summary>
/// A pair's correlation, with its test and the partner's place among the feature's; 0 if it has none.
/// </summary>
internal readonly record struct Standing(float Correlation, double PValue, double AdjustedPValue, int Rank)
{
    public static Standing None => new(float.NaN, double.NaN, double.NaN, 0);
}

/// <summary>A feature, and second one of its strongest partners. A missing number is NaN.</summary>
public sealed class Neighbour : FeaturePair
{
    internal Neighbour(PairIndex index, Link link, Standing? clean, Standing raw, int reverseRank)
        : base(index, link)
    {
        Clean = clean ?? Standing.None;
        Raw = raw;
        Rank = (clean ?? raw).Rank;
        ReverseRank = reverseRank;
    }

    /// <inheritdoc cref="CorrPair.CorrClean"/>
    public float CorrClean => Clean.Correlation;

    /// <inheritdoc cref="CorrPair.PValueClean"/>
    public double PValueClean => Clean.PValue;

    /// <inheritdoc cref="CorrPair.AdjustedPValueClean"/>
    public double AdjustedPValueClean => Clean.AdjustedPValue;

    /// <inheritdoc cref="CorrPair.CorrRaw"/>
    public float CorrRaw => Raw.Correlation;

    /// <inheritdoc cref="CorrPair.PValueRaw"/>
    public double PValueRaw => Raw.PValue;

    /// <inheritdoc cref="CorrPair.AdjustedPValueRaw"/>
    public double AdjustedPValueRaw => Raw.AdjustedPValue;

    /// <summary>
    /// The partner's place among the feature's partners, from 1. A tie goes to the earlier in the annotation.
    /// </summary>
    public int Rank { get; }

    /// <summary>The feature's place among its partner's partners.</summary>
    public int ReverseRank { get; }

    /// <summary>The geometric mean of the two ranks (Obayashi and Kinoshita 2009).</summary>
    public double MutualRank => Math.Sqrt((double)Rank * ReverseRank);

    /// <summary>What <see cref="Rank"/> was before cleaning.</summary>
    public int RankRaw => Raw.Rank;

    /// <summary>The lower end of the correlation's 95% interval: the Clean one's, if there is one.</summary>
    public float CorrLow { get; internal init; }

    /// <summary>The upper end.</summary>
    public float CorrHigh { get; internal init; }

    /// <summary>The share of the resamples in which the partner stays among the feature's nearest.</summary>
    public double Support { get; internal init; }

    /// <summary>In a consensus, the correlation in each study; NaN where a study lacks the pair. Otherwise empty.</summary>
    public IReadOnlyList<float> CorrByStudy { get; internal set; } = [];

    /// <summary>In a consensus, I²: the share of the studies' disagreement that chance does not explain.</summary>
    public double Heterogeneity { get; internal set; } = double.NaN;

    internal Standing Clean { get; }

    internal Standing Raw { get; }

    /// <summary>The names, the rank and both correlations.</summary>
    public override string ToString() =>
        Invariant($"{FeatureName1} - {FeatureName2}: rank {Rank}, Clean {CorrClean:0.000}, Raw {CorrRaw:0.000}");
}

/// <summary>Feature by feature, its strongest partners in one group of samples, the strongest first.</summary>
public sealed class NeighbourTable : ResultTable<Neighbour>
{
    private readonly PairIndex index;
    private readonly bool hasClean;
    private readonly bool hasAdjusted;

    internal NeighbourTable(IEnumerable<Neighbour> rows, PairIndex index, bool hasClean, bool hasAdjusted)
        : base(rows)
    {
        this.index = index;
        this.hasClean = hasClean;
        this.hasAdjusted = hasAdjusted;
    }

    internal FeatureAnnotation Features => index.Features;

    /// <summary>Of a consensus; otherwise none.</summary>
    internal string[] Studies { get; init; } = [];

    internal override PlainTable ToTable() => WithStatistics(FeaturePair.Labels(this));

    internal PlainTable WithStatistics(PlainTable table)
    {
        if (hasClean)
            Add("clean", row => row.Clean);
        Add("raw", row => row.Raw);
        table
            .Whole("rank", this.Select(row => (int?)row.Rank))
            .Whole("reverse_rank", this.Select(row => (int?)row.ReverseRank))
            .Number("mutual_rank", this.Select(row => row.MutualRank));
        if (hasClean)
            table.Whole("rank_raw", this.Select(row => (int?)row.RankRaw));
        FeaturePair
            .WithFlags(table, index, this)
            .Singles("corr_low", this.Select(row => row.CorrLow))
            .Singles("corr_high", this.Select(row => row.CorrHigh))
            .Number("support", this.Select(row => Math.Round(row.Support, 3)));
        foreach (var (n, study) in Studies.Index())
            table.Singles("corr_in_" + study, this.Select(row => row.CorrByStudy[n]));
        return Studies.Length == 0
            ? table
            : table.Number("heterogeneity", this.Select(row => Math.Round(row.Heterogeneity, 3)));

        void Add(string state, Func<Neighbour, Standing> pick)
        {
            table.Singles("corr_" + state, this.Select(row => pick(row).Correlation));
            table.Number("pvalue_" + state, this.Select(row => pick(row).PValue));
            if (hasAdjusted)
                table.Number("padj_" + state, this.Select(row => pick(row).AdjustedPValue));
        }
    }
}
