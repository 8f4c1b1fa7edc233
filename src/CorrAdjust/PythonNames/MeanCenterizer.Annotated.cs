namespace CorrAdjustNet;

public sealed partial class MeanCenterizer
{
    /// <summary>
    /// Learns the means, and returns this centerizer. Without an annotation all samples are one group.
    /// </summary>
    public MeanCenterizer Fit(FeatureMatrix data, SampleAnnotation? samples = null) =>
        Fit(
            data?.RequireOrientation().RequireFinite() ?? throw new ArgumentNullException(nameof(data)),
            SampleAnnotation.GroupsOf(data, samples),
            new Execution()
        );

    /// <summary>A centred copy of data that has the fitted features, in any order.</summary>
    /// <exception cref="CorrAdjustException">A sample's group is not given, or was not seen by Fit.</exception>
    public FeatureMatrix Transform(FeatureMatrix data, SampleAnnotation? samples = null)
    {
        int[] fitted = FittedFeatures.Match(Means.Features, data);
        int[] groupOf = MatchGroups(SampleAnnotation.GroupsFor(Means.Samples, data, samples));
        Columns values = data.Values.Copy();
        for (int j = 0; j < values.Count; j++)
            Centre(values[j], fitted[j], groupOf);
        return data.With(values);
    }
}
