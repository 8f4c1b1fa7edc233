namespace CorrAdjustNet;

/// <summary>
/// A feature that is off in one level of a covariate, as a Y gene is in women, varies only in the other samples. Its chance
/// correlations with others like it vary as those of so few samples do.
/// </summary>
internal static class QuietLevels
{
    // Of the variance in the other levels.
    private const double Quiet = 0.1;

    // In fewer samples, so small a variance can be chance.
    private const int FewestInLevel = 8;

    /// <summary>By feature: the factor on the variance of its chance correlations in the group. Null if it is 1 for all.</summary>
    public static float[]? Inflation(Columns values, int[] rows, SampleDesign design, Execution execution)
    {
        int[][][] covariates =
        [
            .. design
                .CovariateValues.Select(own => rows.GroupBy(row => own[row]).Select(level => level.ToArray()).ToArray())
                .Where(levels => levels.Length > 1 && levels.Any(level => level.Length >= FewestInLevel)),
        ];
        if (covariates.Length == 0)
            return null;

        float[] factors = new float[values.Count];
        values.ForEach(execution, j =>
            factors[j] = (float)covariates.Max(levels => FactorOf(values[j], levels, rows.Length))
        );
        return factors.AsSpan().ContainsAnyExcept(1) ? factors : null;
    }

    /// <summary>Kish's design effect of the levels' variances, if one of them is quiet.</summary>
    private static double FactorOf(ReadOnlySpan<double> values, int[][] levels, int samples)
    {
        double[] squares = new double[levels.Length];
        for (int n = 0; n < levels.Length; n++)
            squares[n] = SquaresAboutMean(values, levels[n]);

        double total = squares.Sum();
        int degrees = samples - levels.Length;
        bool hasQuiet = false;
        double concentration = 0;
        for (int n = 0; n < levels.Length; n++)
        {
            int own = levels[n].Length - 1;
            hasQuiet |=
                levels[n].Length >= FewestInLevel && squares[n] * (degrees - own) < Quiet * (total - squares[n]) * own;
            concentration += squares[n] * squares[n] / Math.Max(1, own);
        }

        return hasQuiet ? Math.Max(1, degrees * concentration / (total * total)) : 1;
    }

    private static double SquaresAboutMean(ReadOnlySpan<double> values, int[] rows)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (int row in rows)
        {
            sum += values[row];
            squares += values[row] * values[row];
        }

        return Math.Max(0, squares - sum * sum / rows.Length);
    }
}
