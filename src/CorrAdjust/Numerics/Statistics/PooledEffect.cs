namespace CorrAdjustNet;

/// <summary>
/// The mean of independent studies' effects, by DerSimonian and Laird (1986). The more they disagree, the wider its error.
/// </summary>
/// <param name="Mean">With its error.</param>
/// <param name="Weights">Each study's share.</param>
/// <param name="Heterogeneity">Higgins and Thompson's (2002) I²: the share of the disagreement that chance does not explain.</param>
internal sealed record PooledEffect(Effect Mean, double[] Weights, double Heterogeneity)
{
    // A perfect fit must not get an infinite weight.
    private const double LeastVariance = 1e-24;

    public static PooledEffect Of(Effect[] studies)
    {
        double[] variances = Array.ConvertAll(studies, study => Math.Max(LeastVariance, study.Error * study.Error));
        double[] precisions = Array.ConvertAll(variances, variance => 1 / variance);
        double[] shares = SharesOf(precisions);
        double[] estimates = Array.ConvertAll(studies, study => study.Estimate);
        double common = Vectors.Dot(shares, estimates);
        double cochransQ = estimates.Zip(precisions, (own, precision) => precision * Math.Pow(own - common, 2)).Sum();
        double excess = Math.Max(0, cochransQ - (studies.Length - 1));
        double betweenStudies = excess > 0 ? excess / (precisions.Sum() * (1 - Vectors.SumOfSquares(shares))) : 0;

        double[] widened = Array.ConvertAll(variances, variance => 1 / (variance + betweenStudies));
        double[] weights = SharesOf(widened);

        // Small studies' errors are uncertain themselves, which Meier (1953) allows for.
        double inflation = 1 + 4 * weights.Zip(studies, (weight, own) => weight * (1 - weight) / own.Degrees).Sum();
        double degrees = Math.Round(1 / weights.Zip(studies, (weight, own) => weight * weight / own.Degrees).Sum());
        var mean = new Effect(Vectors.Dot(weights, estimates), Math.Sqrt(inflation / widened.Sum()), degrees);
        return new PooledEffect(mean, weights, excess > 0 ? excess / cochransQ : 0);
    }

    private static double[] SharesOf(double[] amounts)
    {
        double total = amounts.Sum();
        return Array.ConvertAll(amounts, amount => amount / total);
    }
}
