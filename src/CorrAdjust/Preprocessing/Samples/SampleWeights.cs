namespace CorrAdjustNet;

/// <summary>
/// A weight for each sample, inverse to its noise, as limma's arrayWeights gives one (Ritchie et al. 2006). Noise is what
/// the strong directions leave, so a sample whose biology is unusual still counts in full.
/// </summary>
internal sealed class SampleWeights(double[] weights, Grouping groups)
{
    private const int FewestFeatures = 200;
    private const int MostFeatures = 1000;
    private const int FewestSamples = 10;
    private const int MostDirections = 8;
    private const int Rounds = 4;

    // Of the typical sample's. More would let a sample that the covariates explain outweigh the rest.
    private const double Greatest = 2;

    // Kish's design effect of the samples' noise. Five tidy cohorts have 1.05 to 1.08, and two with poor libraries 1.3 and 2.
    private const double Uneven = 1.2;

    private readonly double[] roots = Array.ConvertAll(weights, Math.Sqrt);

    /// <summary>By sample. The median of each group is 1.</summary>
    public double[] Weights => weights;

    /// <summary>Null if the samples are about equally noisy, or too few or too short to tell.</summary>
    /// <param name="data">Centred.</param>
    /// <param name="features">Those of one assay.</param>
    /// <param name="design">Of the samples.</param>
    /// <param name="execution">How to run.</param>
    public static SampleWeights? Of(Preprocessed data, int[] features, SampleDesign design, Execution execution)
    {
        double[] weights = new double[data.Data.SampleCount];
        Array.Fill(weights, 1);
        bool isUneven = false;
        foreach (var (g, rows) in data.Groups.Rows.Index())
        {
            // The samples of one subject are equal if only the variation between subjects is kept.
            int[][] units = design is { Variation: Variation.Between, Subjects: { } subjects }
                ? [.. rows.GroupBy(row => subjects.Samples.GroupOf[row], (_, own) => own.ToArray())]
                : Array.ConvertAll(rows, row => new[] { row });
            int[] usable = Array.FindAll(features, j => !data.Constant[g][j]);
            if (units.Length < FewestSamples || usable.Length < FewestFeatures)
                continue;

            Columns values = data
                .Data.Values.SelectColumns(
                    Array.ConvertAll(Spaced.Indices(usable.Length, MostFeatures), n => usable[n])
                )
                .SelectRows(Array.ConvertAll(units, own => own[0]));
            double[] own = Estimate(values, execution);
            foreach (var (samples, weight) in units.Zip(own))
                Array.ForEach(samples, row => weights[row] = weight);
            isUneven |=
                own.Average(weight => 1 / (weight * weight)) > Uneven * Math.Pow(own.Average(weight => 1 / weight), 2);
        }

        return isUneven ? new SampleWeights(weights, data.Groups) : null;
    }

    /// <summary>In place, so that plain correlations of the results are weighted ones. Each group's mean is then 0.</summary>
    public void Apply(Span<double> values)
    {
        foreach (int[] rows in groups.Rows)
        {
            double mean = Mean(values, rows, weights);
            foreach (int row in rows)
                values[row] = roots[row] * (values[row] - mean);
            Shift(values, rows, -Mean(values, rows, null));
        }
    }

    /// <summary>The first round removes nothing, since a very poor sample would be a strong direction itself.</summary>
    private static double[] Estimate(Columns values, Execution execution)
    {
        Grouping together = SampleDesign.OneGroup(values.Rows);
        double[] weights = [.. Enumerable.Repeat(1.0, values.Rows)];
        for (int round = 0; round < Rounds; round++)
        {
            var weighing = new SampleWeights(weights, together);
            Columns residuals = values.Copy();
            residuals.ForEach(execution, j =>
            {
                weighing.Apply(residuals[j]);
                Vectors.Scale(
                    residuals[j],
                    1 / Math.Sqrt(Math.Max(double.Epsilon, Vectors.SumOfSquares(residuals[j])))
                );
            });
            int directions = round == 0 ? 0 : Math.Min(MostDirections, values.Rows / 10);
            double[] leverages = LeadingSpan.Remove(residuals, directions, execution);

            Columns bySample = residuals.Transpose();
            double total = weights.Sum();
            double[] noise =
            [
                .. weights.Select(
                    (weight, i) =>
                        Vectors.SumOfSquares(bySample[i]) / Math.Max(0.05, 1 - leverages[i] - weight / total) / weight
                ),
            ];
            double typical = OrderStatistics.Median([.. noise]);

            // Data with so few directions that nothing is left of it has no noise to go by.
            if (typical * values.Rows < 1e-6 * values.Count)
                return [.. Enumerable.Repeat(1.0, values.Rows)];
            weights = Array.ConvertAll(noise, own => Math.Min(Greatest, typical / own));
        }

        return weights;
    }

    private static double Mean(ReadOnlySpan<double> values, int[] rows, double[]? shares)
    {
        var (sum, total) = (0.0, 0.0);
        foreach (int row in rows)
        {
            double share = shares?[row] ?? 1;
            sum += share * values[row];
            total += share;
        }

        return sum / total;
    }

    private static void Shift(Span<double> values, int[] rows, double amount)
    {
        foreach (int row in rows)
            values[row] += amount;
    }
}
