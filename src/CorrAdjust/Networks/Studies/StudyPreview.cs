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
        if (group is null)
            return [.. Enumerable.Range(0, groups.GroupOf.Length)];
        int position = Array.IndexOf(groups.Names, group);
        if (position >= 0)
            return groups.Rows[position];

        string remedy = groups.Names is [SampleDesign.DefaultGroup]
            ? $"Its model has no groups, so leave the study's group empty, or fit it with groups ({Option("GroupColumn")})."
            : $"Give one of {Wording.Few(groups.Names, 12)} as the study's group, or leave that empty for all of them.";
        throw new CorrAdjustException($"No sample is in the group {Wording.Quote(group)}. {remedy}");
    }

    public double MeanOf(int feature) =>
        Rows.Select(row => Data.Values[feature][row]).Where(double.IsFinite).DefaultIfEmpty().Average();
}
