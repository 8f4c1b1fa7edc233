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
        return FeaturePair.WithFlags(table, index, this);

        void Add(string state, Func<Neighbour, Standing> pick)
        {
            table.Singles("corr_" + state, this.Select(row => pick(row).Correlation));
            table.Number("pvalue_" + state, this.Select(row => pick(row).PValue));
            if (hasAdjusted)
                table.Number("padj_" + state, this.Select(row => pick(row).AdjustedPValue));
        }
    }
}
