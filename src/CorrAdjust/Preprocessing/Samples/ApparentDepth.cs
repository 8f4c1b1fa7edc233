namespace CorrAdjustNet;

/// <summary>
/// Counts per million and their like have lost the depth, but keep its effect on weak genes. A shallow library shows in its
/// smallest amounts, since one read is much there.
/// </summary>
internal static class ApparentDepth
{
    private const int Smallest = 5;
    private const double LeastAgreement = 0.6;

    // With fewer zeros, even the shallowest sample is deep enough.
    private const double LeastShareOfZeros = 0.005;

    /// <summary>
    /// What to add before logarithms are taken: 1, or what a read amounts to if that is more and the depths are uneven. With less,
    /// the step from no read to one would outweigh all else.
    /// </summary>
    public static double Pseudocount(Columns values, DataScale scale)
    {
        // Larger amounts are intensities, and no reads.
        const double LargestRead = 1000;
        var assay = new Assay("", [.. Enumerable.Range(0, values.Count)], new Scaling(scale));
        if (values.Values.Where(double.IsFinite).DefaultIfEmpty().Min() != 0 || Of(values, assay) is not { } depths)
            return 1;

        double[] logs = Array.ConvertAll(depths, depth => Math.Log(depth));
        double oneRead = Math.Round(UsualRead(values, assay, depths) / OrderStatistics.Median(depths));
        return Vectors.StandardDeviation(logs) > Evening.UnevenDepth && oneRead is > 1 and <= LargestRead ? oneRead : 1;
    }

    /// <summary>By sample: the reads in an amount of 1. Null unless the assay holds amounts whose zeros bear that out.</summary>
    public static double[]? Of(Columns values, Assay assay)
    {
        double[] floors = Detection.ValuesOfZero(values, assay);
        double[] depths = new double[values.Rows];
        double[] amounts = new double[assay.Features.Length];
        double[] zerosOf = new double[values.Rows];
        for (int sample = 0; sample < depths.Length; sample++)
        {
            var (seen, zeros) = (0, 0);
            foreach (int feature in assay.Features)
            {
                double value = values[feature][sample];
                if (value > floors[sample])
                    amounts[seen++] = value;
                zeros += value <= floors[sample] ? 1 : 0;
            }

            if (seen < Smallest)
                return null;

            double small = OrderStatistics.Select(amounts.AsSpan(0, seen), Smallest - 1);
            depths[sample] = 1 / Detection.AmountOf(small, assay, floors[sample]);
            zerosOf[sample] = zeros;
        }

        bool hasZeros = zerosOf.Max() >= Math.Max(Smallest, LeastShareOfZeros * amounts.Length);
        if (!hasZeros || !Array.TrueForAll(depths, depth => depth > 0 && double.IsFinite(depth)))
            return null;

        // Otherwise the smallest amounts show only which genes are weak in a sample.
        bool shallowHaveMoreZeros = MathNet.Numerics.Statistics.Correlation.Spearman(depths, zerosOf) < -LeastAgreement;
        return shallowHaveMoreZeros ? depths : null;
    }

    /// <summary>As a multiple of the smallest. In TPM, a read amounts to more the shorter its gene is.</summary>
    private static double UsualRead(Columns values, Assay assay, double[] depths)
    {
        double[] reads =
        [
            .. assay
                .Features.Where(feature => 10 * values[feature].Count(0) >= values.Rows)
                .Select(feature =>
                    depths.Select((depth, sample) => depth * Detection.AmountOf(values[feature][sample], assay, 0))
                )
                .Select(scaled => scaled.Where(amount => amount > 0).DefaultIfEmpty().Min())
                .Where(least => least > 0),
        ];
        return reads.Length == 0 ? 1 : Math.Max(1, OrderStatistics.Median(reads));
    }
}
