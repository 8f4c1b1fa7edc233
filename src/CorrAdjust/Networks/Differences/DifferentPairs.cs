namespace CorrAdjustNet;

/// <summary>A pair's correlations in two groups of samples, A and B, and the test of their difference.</summary>
public sealed class DifferentPair : FeaturePair
{
    internal DifferentPair(PairIndex index, Link link)
        : base(index, link) { }

    /// <summary>In the first group.</summary>
    public float CorrA { get; internal init; }

    /// <summary>In the second group.</summary>
    public float CorrB { get; internal init; }

    /// <summary>Spearman's correlation in the first group. The test is always on ranks.</summary>
    public float RankCorrA { get; internal init; }

    /// <summary>Spearman's correlation in the second group.</summary>
    public float RankCorrB { get; internal init; }

    /// <summary>The difference of their Fisher's z over its standard error; positive if that of A is higher. After PCs were removed, it is at most twice that of the Raw data.</summary>
    public float Z { get; internal init; }

    /// <summary>Two-sided.</summary>
    public double PValue { get; internal init; }

    /// <summary>Benjamini-Hochberg, over all pairs that were tested.</summary>
    public double AdjustedPValue { get; internal init; }

    /// <summary>The names, both correlations and the adjusted p-value.</summary>
    public override string ToString() =>
        Invariant($"{FeatureName1} - {FeatureName2}: {CorrA:0.000} and {CorrB:0.000}, padj {AdjustedPValue:g2}");
}

/// <summary>The pairs that differ most, by |z|: the table <c>diff_pairs.tsv</c>.</summary>
public sealed class DifferentPairs : ResultTable<DifferentPair>
{
    private readonly PairIndex index;
    private readonly string[] groups;

    internal DifferentPairs(IEnumerable<DifferentPair> rows, PairIndex index, string[] groups)
        : base(rows)
    {
        this.index = index;
        this.groups = groups;
    }

    internal override PlainTable ToTable()
    {
        PlainTable table = FeaturePair
            .Labels(this)
            .Singles("corr_" + groups[0], this.Select(row => row.CorrA))
            .Singles("corr_" + groups[1], this.Select(row => row.CorrB))
            .Number("z", this.Select(row => Math.Round(row.Z, 5)))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue));
        return FeaturePair
            .WithFlags(table, index, this)
            .Singles("spearman_" + groups[0], this.Select(row => row.RankCorrA))
            .Singles("spearman_" + groups[1], this.Select(row => row.RankCorrB));
    }
}
