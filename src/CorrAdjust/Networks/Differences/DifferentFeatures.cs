namespace CorrAdjustNet;

/// <summary>How many of a feature's pairs differ significantly between two groups of samples, A and B.</summary>
public sealed class DifferentFeature
{
    internal DifferentFeature(string id, string name, int higherInA, int higherInB)
    {
        FeatureId = id;
        FeatureName = name;
        HigherInA = higherInA;
        HigherInB = higherInB;
    }

    /// <summary>The feature's id.</summary>
    public string FeatureId { get; }

    /// <summary>The feature's name.</summary>
    public string FeatureName { get; }

    /// <summary>Its pairs that differ.</summary>
    public int PairCount => HigherInA + HigherInB;

    /// <summary>Those whose correlation, with its sign, is higher in the first group.</summary>
    public int HigherInA { get; }

    /// <summary>The others.</summary>
    public int HigherInB { get; }

    /// <summary>The name and the count.</summary>
    public override string ToString() => $"{FeatureName}: {Wording.Count(PairCount, "pair")}";
}

/// <summary>The features with a pair that differs, those with most first: the table <c>diff_features.tsv</c>.</summary>
public sealed class DifferentFeatures : ResultTable<DifferentFeature>
{
    private readonly string[] groups;

    internal DifferentFeatures(IEnumerable<DifferentFeature> rows, string[] groups)
        : base(rows.Where(row => row.PairCount > 0).OrderByDescending(row => row.PairCount)) => this.groups = groups;

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("feature_id", this.Select(row => row.FeatureId))
            .Text("feature_name", this.Select(row => row.FeatureName))
            .Whole("pairs", this.Select(row => (int?)row.PairCount))
            .Whole("higher_in_" + groups[0], this.Select(row => (int?)row.HigherInA))
            .Whole("higher_in_" + groups[1], this.Select(row => (int?)row.HigherInB));
}
