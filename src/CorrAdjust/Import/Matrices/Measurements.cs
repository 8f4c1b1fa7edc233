namespace CorrAdjustNet;

/// <summary>Parts an oriented matrix from the numbers in it that are no measurements, and finds its samples' annotation.</summary>
internal static class Measurements
{
    /// <param name="data">With samples in rows.</param>
    /// <param name="given">The caller's annotation.</param>
    /// <param name="isKnown">Whether the gene sets, the feature annotation or the model know a feature by this text.</param>
    /// <param name="reporter">Is told what is left out.</param>
    public static (FeatureMatrix Data, SampleAnnotation? Samples) Of(
        FeatureMatrix data,
        SampleAnnotation? given,
        Func<string, bool> isKnown,
        Reporter reporter
    )
    {
        (data, given) = OwnLabels.Apply(data, given ?? SampleAnnotation.FromData(), reporter);
        SampleAnnotation? sheet = given.MatchedTo(data.Samples, reporter);
        MatrixOrigin origin = MatrixOrigin.Of(data);

        // A matrix that was built in code holds what its maker meant it to, and a sample's own file has only counts.
        if (origin.ReadWith is null || origin.Sides is [_, { Given.Unit: SampleFiles.Unit }])
            return (data, sheet ?? given.WithLabels(data, []));

        data = WithoutFalseSamples(data, sheet, reporter);
        int[] traits = FalseFeatures.Find(data, sheet?.Table.Header ?? [], isKnown);
        TextColumn[] labels = [.. origin.Describe(data.Samples).Skip(1), .. traits.Select(j => AsLabel(data, j))];
        if (traits.Length > 0)
        {
            reporter.Note(
                $"{data.Origin}: {Wording.Few(traits.Select(j => data.Features[j]), 20)} describe the samples, and are left out of the features. "
                    + $"To keep one, list it in the feature annotation ({Option("Features")})."
            );
            data = data.SelectFeatures([.. Enumerable.Range(0, data.FeatureCount).Except(traits)]);
        }
        return (data, sheet ?? given.WithLabels(data, labels));
    }

    private static FeatureMatrix WithoutFalseSamples(FeatureMatrix data, SampleAnnotation? sheet, Reporter reporter)
    {
        bool[] isListed = sheet is null
            ? new bool[data.SampleCount]
            : [.. SamplePaths.Resolve(data.Samples, sheet.Table.Ids).Select(sheet.Table.Ids.Has)];
        Dictionary<int, string> reasons = FalseSamples.Find(data, isListed);
        if (reasons.Count == 0)
            return data;
        foreach (var alike in reasons.GroupBy(each => each.Value, each => data.Samples[each.Key]))
        {
            reporter.Note(
                $"{data.Origin}: left out {Wording.Few(alike, 20)}, as no samples: {alike.Key}. "
                    + $"To keep one, list it in the sample annotation ({Option("Samples")})."
            );
        }
        return data.SelectSamples([.. Enumerable.Range(0, data.SampleCount).Except(reasons.Keys)]);
    }

    private static TextColumn AsLabel(FeatureMatrix data, int feature) =>
        new(
            data.Features[feature],
            Array.ConvertAll(data.Values[feature].ToArray(), value => double.IsNaN(value) ? "" : Invariant($"{value}"))
        );
}
