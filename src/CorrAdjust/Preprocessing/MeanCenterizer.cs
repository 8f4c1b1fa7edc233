using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Subtracts from each feature its training mean within the sample's group.</summary>
public sealed class MeanCenterizer
{
    private FeatureMatrix? means;

    /// <summary>Creates an unfitted centerizer.</summary>
    public MeanCenterizer() { }

    internal MeanCenterizer(FeatureMatrix means) => this.means = means;

    /// <summary>The training means: a row per group, named as the group.</summary>
    public FeatureMatrix Means => means ?? throw FittedFeatures.NotFitted(nameof(MeanCenterizer));

    /// <summary>The ids of the fitted features.</summary>
    public IReadOnlyList<string> AllFeatures => Means.Features;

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
        int[] groupOf = MatchGroups(GroupsOf(data, samples));
        Columns values = data.Values.Copy();
        for (int j = 0; j < values.Count; j++)
            Centre(values[j], fitted[j], groupOf);
        return data.With(values);
    }

    internal MeanCenterizer Fit(FeatureMatrix data, Grouping groups, Execution execution)
    {
        var values = new Columns(groups.Count, data.FeatureCount);
        values.ForEach(execution, j =>
        {
            for (int g = 0; g < groups.Count; g++)
                values[j][g] = Mean(data.Values[j], groups.Rows[g]);
        });
        means = new FeatureMatrix(
            new Ids(groups.Names, "the groups"),
            data.Features,
            values,
            Origin.InMemory("the means")
        );
        return this;
    }

    /// <summary>The groups of new data. They are ignored if training had none.</summary>
    internal Grouping GroupsOf(FeatureMatrix data, SampleAnnotation? samples)
    {
        if (Means.Samples is [SampleAnnotation.DefaultGroup])
            return SampleAnnotation.GroupsOf(data, null);
        return samples is { HasGroups: true }
            ? SampleAnnotation.GroupsOf(data, samples)
            : throw new CorrAdjustException(
                $"The model was fitted with the groups {Wording.Few(Means.Samples, 8)}, "
                    + $"so it needs each sample's group. Give a sample annotation ({Option("Samples")}) with a group column."
            );
    }

    /// <summary>Each sample's row in <see cref="Means"/>.</summary>
    internal int[] MatchGroups(Grouping groups)
    {
        int[] fitted = Means.Samples.Locate(
            groups.Names,
            "group",
            "the sample annotation",
            "The training data",
            "Remove those samples, or fit again with them."
        );
        return Array.ConvertAll(groups.GroupOf, group => fitted[group]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Centre(Span<double> column, int feature, int[] groupOf)
    {
        ReadOnlySpan<double> groupMeans = Means.Values[feature];
        for (int i = 0; i < column.Length; i++)
            column[i] -= groupMeans[groupOf[i]];
    }

    /// <summary>Summed about the first value, so that the mean of a constant is that constant exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Mean(ReadOnlySpan<double> column, int[] rows)
    {
        double first = double.NaN;
        double sum = 0;
        int measured = 0;
        foreach (int row in rows)
        {
            if (double.IsNaN(column[row]))
                continue;
            if (measured++ == 0)
                first = column[row];
            sum += column[row] - first;
        }

        return measured == 0 ? 0 : first + sum / measured;
    }
}
