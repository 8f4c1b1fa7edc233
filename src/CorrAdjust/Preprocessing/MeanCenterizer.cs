using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Subtracts from each feature its training mean within the sample's group.</summary>
public sealed partial class MeanCenterizer
{
    private FeatureMatrix? means;

    /// <summary>Creates an unfitted centerizer.</summary>
    public MeanCenterizer() { }

    internal MeanCenterizer(FeatureMatrix means) => this.means = means;

    /// <summary>The training means: a row per group, named as the group.</summary>
    public FeatureMatrix Means => means ?? throw FittedFeatures.NotFitted(nameof(MeanCenterizer));

    /// <summary>The ids of the fitted features.</summary>
    public IReadOnlyList<string> AllFeatures => Means.Features;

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
