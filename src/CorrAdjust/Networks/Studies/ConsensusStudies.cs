namespace CorrAdjustNet;

/// <summary>One study's part in a consensus.</summary>
public sealed class ConsensusStudy
{
    internal ConsensusStudy(StudyGroup study, double agreement)
    {
        Name = study.Name;
        SampleCount = study.Samples.Count;
        FeatureCount = study.Own.Count(feature => feature >= 0);
        Weight = study.Weight;
        Agreement = agreement;
    }

    /// <summary>The study's name.</summary>
    public string Name { get; }

    /// <summary>Its samples.</summary>
    public int SampleCount { get; }

    /// <summary>The features of the consensus that it has.</summary>
    public int FeatureCount { get; }

    /// <summary>Its share of a pooled correlation. The weights add up to 1.</summary>
    public double Weight { get; }

    /// <summary>The correlation between its correlations and those of the study most like it.</summary>
    public double Agreement { get; }

    /// <summary>The name and the weight.</summary>
    public override string ToString() => Invariant($"{Name}: weight {Weight:0.00}");
}

/// <summary>A row for each study: the table <c>study_weights.tsv</c>.</summary>
public sealed class ConsensusStudies : ResultTable<ConsensusStudy>
{
    internal ConsensusStudies(IEnumerable<ConsensusStudy> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("study", this.Select(row => row.Name))
            .Whole("samples", this.Select(row => (int?)row.SampleCount))
            .Whole("features", this.Select(row => (int?)row.FeatureCount))
            .Number("weight", this.Select(row => Math.Round(row.Weight, 4)))
            .Number("agreement", this.Select(row => Math.Round(row.Agreement, 4)));
}
