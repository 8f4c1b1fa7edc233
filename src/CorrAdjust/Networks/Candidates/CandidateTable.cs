namespace CorrAdjustNet;

/// <summary>A feature outside a set, with its tie to the set.</summary>
public sealed class Candidate
{
    internal Candidate(FeatureAnnotation features, int feature)
    {
        FeatureId = features.Ids[feature];
        FeatureName = features.Names[feature];
    }

    /// <summary>The feature's id.</summary>
    public string FeatureId { get; }

    /// <summary>The feature's name.</summary>
    public string FeatureName { get; }

    /// <summary>Its mean correlation with the set's members, after cleaning.</summary>
    public double Score { get; internal init; }

    /// <summary>From 1, the highest score first.</summary>
    public int Rank { get; internal init; }

    /// <summary>The score before cleaning.</summary>
    public double ScoreRaw { get; internal init; }

    /// <summary>The rank before cleaning.</summary>
    public int RankRaw { get; internal init; }

    /// <summary>The rank, the name and the score.</summary>
    public override string ToString() => Invariant($"{Rank}. {FeatureName}: {Score:0.000}");
}

/// <summary>The best first: the table <c>candidates.tsv</c>.</summary>
public sealed class CandidateTable : ResultTable<Candidate>
{
    internal CandidateTable(IEnumerable<Candidate> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("feature_id", this.Select(row => row.FeatureId))
            .Text("feature_name", this.Select(row => row.FeatureName))
            .Number("score", this.Select(row => row.Score))
            .Whole("rank", this.Select(row => (int?)row.Rank))
            .Number("score_raw", this.Select(row => row.ScoreRaw))
            .Whole("rank_raw", this.Select(row => (int?)row.RankRaw));
}
