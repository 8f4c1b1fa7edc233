namespace CorrAdjustNet;

/// <summary>A study as it was given, before any long work is spent on it.</summary>
/// <param name="Name">The study's.</param>
/// <param name="Data">Not preprocessed, with a column for each of the features.</param>
/// <param name="Features">Those that its model has, or will have.</param>
/// <param name="Design">Of all the data's samples.</param>
/// <param name="Rows">The samples of the study's group.</param>
internal sealed record StudyPreview(
    string Name,
    FeatureMatrix Data,
    FeatureAnnotation Features,
    SampleDesign Design,
    int[] Rows
)
{
    /// <summary>The sample annotation, by which the subjects of two studies may be the same.</summary>
    public object? Sheet { get; init; }

    public static int[] RowsOf(string? group, Grouping groups)
    {
        int position = group is null && groups.Count == 1 ? 0 : Array.IndexOf(groups.Names, group);
        if (position >= 0)
            return groups.Rows[position];

        string remedy = groups.Names is [SampleDesign.DefaultGroup]
            ? $"Its model has no groups, so leave the study's group empty, or fit it with groups ({Option("GroupColumn")})."
            : $"Give one of {Wording.Few(groups.Names, 12)} as the study's group. Each group can be a study of its own.";
        string cause = group is null ? "none was named" : $"no sample is in {Wording.Quote(group)}";
        throw new CorrAdjustException($"Correlations are taken within one group, and {cause}. {remedy}");
    }

    public double MeanOf(int feature) =>
        Rows.Select(row => Data.Values[feature][row]).Where(double.IsFinite).DefaultIfEmpty().Average();
}
