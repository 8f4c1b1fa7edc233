namespace CorrAdjustNet;

/// <summary>
/// One fit on half of the samples, scored on the other half: on all pairs, as a mean over groups and collections.
/// </summary>
public sealed class SplitScore
{
    internal SplitScore(int split, Confounders confounders, HeldOutScores scores)
    {
        Split = split;
        Confounders = confounders;
        Scores = scores;
    }

    /// <summary>From 1.</summary>
    public int Split { get; }

    /// <summary>
    /// The PCs that this fit chose. They are PCs of its own half, so their numbers need not match the model's.
    /// </summary>
    public IReadOnlyList<int> ConfounderPCs => Confounders.PCs.AsReadOnly();

    /// <summary>The held-out score with no PC removed.</summary>
    public double RawScore => Scores.Raw;

    /// <summary>The held-out score after cleaning.</summary>
    public double CleanScore => Scores.Clean;

    /// <summary>
    /// The share of reference pairs among the held-out half's highly ranked pairs, with no PC removed.
    /// </summary>
    public double RawPrecision => Scores.RawPrecision;

    /// <summary>The same share after cleaning.</summary>
    public double CleanPrecision => Scores.CleanPrecision;

    internal Confounders Confounders { get; }

    internal HeldOutScores Scores { get; }

    /// <summary>Both scores.</summary>
    public override string ToString() => Invariant($"Split {Split}: {RawScore:g4} Raw, {CleanScore:g4} Clean");
}

/// <summary>Whether the correction helps on samples it has not seen: the table <c>splits.tsv</c>.</summary>
public sealed class SplitCheck : ResultTable<SplitScore>
{
    internal SplitCheck(IEnumerable<SplitScore> rows)
        : base(rows) { }

    /// <summary>The mean held-out score with no PC removed.</summary>
    public double MeanRawScore => this.Average(row => row.RawScore);

    /// <summary>The mean held-out score after cleaning.</summary>
    public double MeanCleanScore => this.Average(row => row.CleanScore);

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Whole("split", this.Select(row => (int?)row.Split))
            .Text("confounder_pcs", this.Select(row => row.Confounders.ToString()))
            .Number("score_raw", this.Select(row => row.RawScore))
            .Number("score_clean", this.Select(row => row.CleanScore))
            .Number("precision_raw", this.Select(row => row.RawPrecision))
            .Number("precision_clean", this.Select(row => row.CleanPrecision));
}
