namespace CorrAdjustNet;

/// <summary>
/// Where the features lay in one group of the training data, on a log scale and before winsorizing. It tells whether new
/// samples are on the same scale, and brings them there if they are not.
/// </summary>
/// <param name="Samples">How many it rests on.</param>
/// <param name="Means">Of each feature.</param>
/// <param name="Deviations">Their standard deviations; NaN if there is none.</param>
internal sealed record TrainingProfile(int Samples, double[] Means, double[] Deviations)
{
    private const int FeaturesCompared = 1000;

    // In standard deviations. A few features that were silent in training must not decide for all.
    private const double LargestShift = 5;

    // How far the most unusual training samples lay from the means. A few new samples may lie as far.
    public Offset Farthest { get; init; } = new(0, 0);

    public static TrainingProfile Of(Columns logs, int[] rows)
    {
        TrainingProfile profile = Summarise(logs, rows);
        Offset[] offsets = [.. rows.Select(row => profile.OffsetOf(feature => logs[feature][row]))];
        var farthest = new Offset(offsets.Max(each => Math.Abs(each.Mean)), offsets.Max(each => each.MeanSquare));
        return profile with { Farthest = farthest };
    }

    /// <summary>Whether these samples could have come with the training samples.</summary>
    public bool Matches(Columns logs, int[] rows)
    {
        TrainingProfile batch = Summarise(logs, rows);
        Offset offset = OffsetOf(feature => batch.Means[feature]);

        // So few would be refused, so they must be stranger than any training sample was.
        if (rows.Length < DataChecks.FewestSamples)
        {
            return Math.Abs(offset.Mean) <= Math.Max(0.75, 1.5 * Farthest.Mean)
                && offset.MeanSquare <= Math.Max(4, 2 * Farthest.MeanSquare);
        }

        // A false alarm does little harm, so these bounds are close to what chance gives.
        double byChance = VarianceByChance(batch);
        bool hasSameMeans = offset.MeanSquare <= 3 * byChance + 0.02;
        return hasSameMeans && Math.Abs(MedianOfDefined(LogRatiosOfSpreads(batch))) <= 0.1 + Math.Sqrt(byChance);
    }

    /// <summary>
    /// Gives each feature of these samples the training mean, in place. All are stretched by one factor, and by their own as
    /// far as their spreads differ by more than chance.
    /// </summary>
    public void MoveOnto(Columns logs, int[] rows)
    {
        TrainingProfile batch = Summarise(logs, rows);
        double[] ratios = LogRatiosOfSpreads(batch);
        double common = MedianOfDefined(ratios);
        double scatter = ratios
            .Where(double.IsFinite)
            .Select(ratio => Math.Pow(ratio - common, 2))
            .DefaultIfEmpty()
            .Average();

        // For normal values chance gives half of that variance. Real ones have heavier tails.
        double byChance = 1.5 * VarianceByChance(batch);
        double ownShare = scatter > byChance ? 1 - byChance / scatter : 0;
        for (int feature = 0; feature < logs.Count; feature++)
        {
            double own = double.IsFinite(ratios[feature]) ? ownShare * (ratios[feature] - common) : 0;
            double stretch = Math.Exp(-common - own);
            double mean = double.IsNaN(Means[feature]) ? 0 : Means[feature];
            foreach (int row in rows)
                logs[feature][row] = mean + stretch * (logs[feature][row] - batch.Means[feature]);
        }
    }

    private static double MedianOfDefined(double[] values) =>
        Gaps.Measured(values, new double[values.Length]) is { IsEmpty: false } defined
            ? OrderStatistics.Median(defined)
            : 0;

    private static TrainingProfile Summarise(Columns logs, int[] rows)
    {
        double[] means = new double[logs.Count];
        double[] deviations = new double[logs.Count];
        double[] scratch = new double[rows.Length];
        for (int feature = 0; feature < logs.Count; feature++)
        {
            logs.Gather(feature, rows, scratch);
            Span<double> measured = Gaps.Measured(scratch, scratch);
            bool varies = measured.Length > 1 && measured.ContainsAnyExcept(measured[0]);
            means[feature] = Vectors.Centre(measured);
            deviations[feature] = varies
                ? Math.Sqrt(Vectors.SumOfSquares(measured) / (measured.Length - 1))
                : double.NaN;
        }
        return new TrainingProfile(rows.Length, means, deviations);
    }

    private Offset OffsetOf(Func<int, double> valueOf)
    {
        double sum = 0;
        double squares = 0;
        int count = 0;
        foreach (int n in Spaced.Indices(Means.Length, FeaturesCompared))
        {
            double shift = Math.Clamp((valueOf(n) - Means[n]) / Deviations[n], -LargestShift, LargestShift);
            if (double.IsNaN(shift))
                continue;
            sum += shift;
            squares += shift * shift;
            count++;
        }
        return count == 0 ? new Offset(0, 0) : new Offset(sum / count, squares / count);
    }

    /// <summary>Of a difference of means, in units of the feature's variance.</summary>
    private double VarianceByChance(TrainingProfile batch) => 1.0 / batch.Samples + 1.0 / Samples;

    private double[] LogRatiosOfSpreads(TrainingProfile batch) =>
        [.. batch.Deviations.Zip(Deviations, (now, then) => Math.Log(now / then))];

    /// <summary>Differences from the training means, in standard deviations, over the features.</summary>
    internal sealed record Offset(double Mean, double MeanSquare);
}
