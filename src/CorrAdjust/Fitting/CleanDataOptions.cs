namespace CorrAdjustNet;

/// <summary>The form of the cleaned data, for other tools.</summary>
public sealed record CleanDataOptions
{
    /// <summary>
    /// Puts each group's mean back. Without it every feature has mean 0 in every group, so nothing is related to the
    /// group. With it, correlations across groups include the groups' differences again.
    /// </summary>
    public bool AddGroupMeans { get; init; }

    /// <summary>
    /// Names the features in <c>data_clean.tsv</c>. A name that several share becomes <c>name|id</c>.
    /// </summary>
    public bool FeatureNames { get; init; }

    /// <summary>Gives <c>data_clean.tsv</c> a row for each feature, and a column for each sample.</summary>
    public bool FeaturesInRows { get; init; }

    /// <summary>Writes <c>data_clean.bin</c> too, for programs: the same values, by id, with nothing to parse.</summary>
    public bool Binary { get; init; }

    internal int FurtherCopies => (AddGroupMeans ? 1 : 0) + (FeaturesInRows ? 1 : 0);
}
