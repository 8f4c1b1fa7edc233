namespace CorrAdjustNet;

/// <summary>How one module's activity is computed: a weighted sum of its standardised features.</summary>
/// <param name="Members">The features.</param>
/// <param name="Weights">For one unit of each, on the <see cref="ActivityScale"/>.</param>
/// <param name="Shares">What each adds to the sum's variance. They add up to 1.</param>
internal sealed record ModuleScore(int[] Members, double[] Weights, double[] Shares)
{
    public const int FewestMembers = 2;

    // A sample with next to none of the features would be scored by their noise.
    private const double LeastShareMeasured = 0.25;

    /// <summary>Of the sum in the training samples.</summary>
    public double Mean { get; init; }

    /// <inheritdoc cref="Mean"/>
    public double Deviation { get; init; } = 1;

    /// <summary>Null if the study has too few of the features.</summary>
    public static ModuleScore? Fit(int[] module, double[] weights, AlignedGroup study)
    {
        (int Feature, double Weight)[] present =
        [
            .. module.Zip(weights).Where(each => study.Has(each.First) && !double.IsNaN(each.Second)),
        ];
        if (present.Length < FewestMembers)
            return null;
        Columns values = study.Group.Data;
        int[] members = Array.ConvertAll(present, each => study.Own[each.Feature]);
        double[] perUnit = [.. present.Zip(members, (each, j) => each.Weight / Vectors.StandardDeviation(values[j]))];
        double[] sum = Sum(members, perUnit, values);
        double[] shares = [.. members.Zip(perUnit, (j, weight) => weight * Vectors.Dot(values[j], sum))];
        Vectors.Scale(shares, 1 / shares.Sum());

        var unscaled = new ModuleScore(members, perUnit, shares);
        double[] activity = unscaled.Of(study.Group);
        double mean = Vectors.Centre(activity);
        return unscaled with { Mean = mean, Deviation = Vectors.StandardDeviation(activity) };
    }

    /// <summary>Each sample's activity. The features that it has stand in for those that it lacks.</summary>
    public double[] Of(GroupData samples)
    {
        double[] activity = Sum(Members, Weights, samples.Data);
        double[] lacking = new double[activity.Length];
        foreach (var (member, share) in Members.Zip(Shares))
        {
            foreach (int row in samples.Gaps?.Rows[member] ?? [])
                lacking[row] += share;
        }

        for (int row = 0; row < activity.Length; row++)
            activity[row] = (activity[row] / Math.Max(LeastShareMeasured, 1 - lacking[row]) - Mean) / Deviation;
        return activity;
    }

    private static double[] Sum(int[] members, double[] weights, Columns values)
    {
        double[] sum = new double[values.Rows];
        foreach (var (member, weight) in members.Zip(weights))
            Vectors.AddScaled(sum, weight, values[member]);
        return sum;
    }
}
