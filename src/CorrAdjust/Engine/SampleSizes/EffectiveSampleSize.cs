namespace CorrAdjustNet;

/// <summary>
/// Student's test of a correlation assumes that all samples are equally noisy. In real studies a shallow library is
/// extreme in most features, and a few such samples decide the correlations of unrelated ones.
/// </summary>
internal static class EffectiveSampleSize
{
    private const int MostFeatures = 1000;

    /// <summary>The group with the sample size that its p-values should rest on.</summary>
    public static GroupData Apply(GroupData group, double designEffect)
    {
        // In so small a group, a value that winsorizing has set is a large part of a feature.
        double size = group.SampleSize - (group.Depth < Winsorizer.FewestToTie ? 1 : 0);
        return group with { SampleSize = 1 + (size - 1) / designEffect };
    }

    /// <summary>
    /// With wᵢ the mean share of sample i in a feature's sum of squares, the variance of r between unrelated features is
    /// n·Σwᵢ² times that of Student's test. This is Kish's design effect for weighted samples.
    /// </summary>
    public static double DesignEffect(GroupData group, bool isWinsorized, Execution execution)
    {
        int[] features = Array.FindAll(Spaced.Indices(group.Data.Count, MostFeatures), j => !group.Undefined[j]);
        double pairs = features.Length * (features.Length - 1.0);
        if (pairs == 0)
            return 1;
        var standardised = new Columns(group.Depth, features.Length);
        standardised.ForEach(execution, n => group.Standardize(features[n], standardised[n]));

        // Both means leave out each feature's pair with itself.
        double[] sums = new double[group.Depth];
        double withItself = 0;
        foreach (var (n, feature) in features.Index())
        {
            double[] shares = SharesOf(standardised[n], group, feature);
            Vectors.AddScaled(sums, 1, shares);
            withItself += Vectors.SumOfSquares(shares);
        }
        double effect = group.Depth * (Vectors.SumOfSquares(sums) - withItself) / pairs;
        double meanSquaredCorrelation = (SumOfSquaredProducts(standardised, execution) - features.Length) / pairs;

        // Related features are extreme in the same samples anyway. They raise the effect by 2r², or about r² if winsorized.
        double related = Math.Max(0, meanSquaredCorrelation - effect / (group.Depth - 1));
        return Math.Max(1, effect / (1 + (isWinsorized ? 1 : 2) * related));
    }

    /// <summary>It is the same over pairs of rows as over pairs of columns, so the fewer are taken.</summary>
    private static double SumOfSquaredProducts(Columns values, Execution execution) =>
        GramMatrix
            .Lower(values, ofRows: values.Rows <= values.Count, execution)
            .Sum(row => 2 * Vectors.SumOfSquares(row) - row[^1] * row[^1]);

    /// <summary>Gaps are counted pair by pair, so here an imputed value gets an even share.</summary>
    private static double[] SharesOf(ReadOnlySpan<double> standardised, GroupData group, int feature)
    {
        double[] shares = [.. standardised];
        double measured = 0;
        double missing = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            bool isGap = group.Gaps?.Has(feature, group.Rows[i]) == true;
            shares[i] = isGap ? double.NaN : shares[i] * shares[i];
            measured += isGap ? 0 : shares[i];
            missing += isGap ? 1.0 / shares.Length : 0;
        }
        for (int i = 0; missing > 0 && i < shares.Length; i++)
        {
            shares[i] =
                double.IsNaN(shares[i]) || measured == 0 ? 1.0 / shares.Length : shares[i] * (1 - missing) / measured;
        }

        return shares;
    }
}
