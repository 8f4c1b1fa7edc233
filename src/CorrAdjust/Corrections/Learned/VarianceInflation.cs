using MathNet.Numerics.Distributions;

namespace CorrAdjustNet;

/// <summary>
/// Learning amplifies a few directions, in noise too. So a feature that lies along them correlates more with unrelated
/// features than the group's sample size allows for.
/// </summary>
internal static class VarianceInflation
{
    // Lenient, since a missed feature makes false pairs, and a wrongly chosen one only loses power.
    private const double FalseDiscoveryRate = 0.1;

    /// <summary>
    /// By feature: how many times the variance of its r with noise exceeds that of r between two noise features. Null if
    /// it is 1 for all.
    /// </summary>
    /// <param name="mixing">M, which is not yet applied.</param>
    /// <param name="spectrum">Of the data that it will mix.</param>
    /// <param name="execution">The threads.</param>
    public static float[]? Of(SampleOperator mixing, Spectrum spectrum, Execution execution)
    {
        double spread = spectrum.Rank == 0 ? 0 : SpreadInNoise(mixing, spectrum.Group);
        if (spread == 0)
            return null;

        // The group's sample size already covers how the factor varies in noise, so only a significant one counts.
        double[] factors = Factors(mixing, spectrum, execution);
        double[] adjusted = BenjaminiHochberg.Adjust(
            Array.ConvertAll(factors, factor => Normal.CDF(0, spread, 1 - factor))
        );
        float[] inflation =
        [
            .. factors.Zip(adjusted, (factor, padj) => padj <= FalseDiscoveryRate ? (float)factor : 1),
        ];
        return Array.Exists(inflation, factor => factor > 1) ? inflation : null;
    }

    private static double[] Factors(SampleOperator mixing, Spectrum spectrum, Execution execution)
    {
        GroupData group = spectrum.Group;
        double ofNoise = mixing.Trace(4, group) / mixing.Trace(2, group);
        double[] factors = new double[group.Data.Count];
        foreach (var (first, chunk) in spectrum.Chunks())
        {
            Columns along = MatrixProduct.OfTransposed(mixing.Directions, chunk, execution);
            along.ForEach(execution, j =>
                factors[first + j] = group.Undefined[first + j] ? 1 : MeanSquaredGain(mixing, along[j]) / ofNoise
            );
        }

        return factors;
    }

    /// <summary>|M²z|² / |Mz|², for a feature z of unit length that has these coordinates along M's directions.</summary>
    private static double MeanSquaredGain(SampleOperator mixing, ReadOnlySpan<double> coordinates)
    {
        double restSquared = mixing.RestGain * mixing.RestGain;
        double mixedOnce = restSquared * Math.Max(0, 1 - Vectors.SumOfSquares(coordinates));
        double mixedTwice = restSquared * mixedOnce;
        for (int k = 0; k < coordinates.Length; k++)
        {
            double gainSquared = mixing.Gains[k] * mixing.Gains[k];
            double mixed = gainSquared * coordinates[k] * coordinates[k];
            mixedOnce += mixed;
            mixedTwice += gainSquared * mixed;
        }

        return mixedTwice / mixedOnce;
    }

    /// <summary>The factor's standard deviation among noise features, by the delta method.</summary>
    private static double SpreadInNoise(SampleOperator mixing, GroupData group)
    {
        double second = mixing.Trace(2, group);
        double fourth = mixing.Trace(4, group);
        double halfVariance =
            mixing.Trace(8, group) / (fourth * fourth)
            - 2 * mixing.Trace(6, group) / (fourth * second)
            + fourth / (second * second);
        return Math.Sqrt(2 * Math.Max(0, halfVariance));
    }
}
