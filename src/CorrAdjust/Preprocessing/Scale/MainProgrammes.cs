namespace CorrAdjustNet;

/// <summary>
/// The strongest ways in which training samples differ. A sicker cohort lies further along them. Another platform or
/// normalisation moves each feature in its own way, which they do not explain.
/// </summary>
/// <param name="Directions">Some of the features × a few orthonormal directions.</param>
internal sealed record MainProgrammes(Columns Directions)
{
    public const int FeaturesUsed = 1000;
    public const int Most = 10;

    // In squared standard deviations: what may be left of a cohort's shift, beyond chance.
    private const double UsualRest = 0.15;
    private const double UsualSharedRest = 0.25;
    private const int EnoughForTheMean = 20;
    private const double LargestShift = 5;

    public static MainProgrammes Of(Columns logs, TrainingProfile profile, Execution execution)
    {
        int[] features = Spaced.Indices(logs.Count, FeaturesUsed);
        var samples = new Columns(features.Length, logs.Rows);
        for (int row = 0; row < logs.Rows; row++)
        {
            for (int n = 0; n < features.Length; n++)
                samples[row][n] = Shift(logs[features[n]][row], features[n], profile) ?? 0;
        }

        int count = Math.Min(Most, Math.Min(logs.Rows, features.Length) / 4);
        Basis span = LeadingSpan.Of(samples, count, execution);
        return new(new Columns(features.Length, span.Rank, [.. span.Directions.SelectMany(direction => direction)]));
    }

    /// <summary>Whether these samples are on the training scale, however high these modules, each in ascending order, may be.</summary>
    public bool Explain(Columns logs, TrainingProfile profile, int[][] modules)
    {
        if (logs.Rows < DataChecks.FewestSamples)
            return profile.Matches(logs, [.. Enumerable.Range(0, logs.Rows)]);

        int[] features = Spaced.Indices(logs.Count, FeaturesUsed);
        double?[] shifts = Array.ConvertAll(features, j => Shift(MeanOf(j), j, profile));
        int[] known = [.. Enumerable.Range(0, shifts.Length).Where(n => shifts[n] is not null)];
        double[] rest = [.. shifts.OfType<double>()];
        double[] memberships =
        [
            .. modules.SelectMany(members => features.Select(j => Array.BinarySearch(members, j) >= 0 ? 1.0 : 0)),
        ];
        var span = new Basis(
            Directions.Beside(new Columns(features.Length, modules.Length, memberships)).SelectRows(known)
        );
        span.Remove(rest, new double[span.Rank]);
        double byChance = 1.0 / logs.Rows + 1.0 / profile.Samples;
        if (Vectors.SumOfSquares(rest) > (UsualRest + 3 * byChance) * known.Length)
            return false;
        return logs.Rows >= EnoughForTheMean || SharedRest() <= UsualSharedRest + 3.0 / profile.Samples;

        // The mean of a few samples has much left by chance. What two samples have in common has not.
        double SharedRest()
        {
            double[][] rests = [.. Enumerable.Range(0, logs.Rows).Select(RestOf)];
            double[] products =
            [
                .. rests.SelectMany((one, row) => rests[..row].Select(other => Vectors.Dot(one, other))),
            ];
            return OrderStatistics.Median(products) / known.Length;
        }

        double[] RestOf(int row)
        {
            double[] own = Array.ConvertAll(known, n => Shift(logs[features[n]][row], features[n], profile) ?? 0);
            span.Remove(own, new double[span.Rank]);
            return own;
        }

        double MeanOf(int feature) =>
            Gaps.Measured(logs[feature], new double[logs.Rows]).ToArray().DefaultIfEmpty(double.NaN).Average();
    }

    private static double? Shift(double value, int feature, TrainingProfile profile)
    {
        double shift = (value - profile.Means[feature]) / profile.Deviations[feature];
        return double.IsNaN(shift) ? null : Math.Clamp(shift, -LargestShift, LargestShift);
    }
}
