namespace CorrAdjustNet;

/// <summary>
/// How much each study counts: what its correlations share with those of the study most like it, over their mean square.
/// Few samples and confounders raise the mean square, and a study of noise or of mixed-up features shares nothing.
/// </summary>
/// <param name="Weights">They add up to 1.</param>
/// <param name="Agreement">For each study, the correlation of its Fisher's z with those of the study most like it.</param>
internal sealed record StudyWeights(double[] Weights, double[] Agreement)
{
    /// <summary>Unrelated studies stay below this.</summary>
    public const double LeastAgreement = 0.02;

    private const int MostFeatures = 1000;

    public static StudyWeights Of(AlignedGroup[] studies, Execution execution)
    {
        int[] sampled = Spaced.Indices(studies[0].Own.Length, MostFeatures);
        float[][] values = Array.ConvertAll(studies, study =>
            AllCorrelations.Of(study.Among(sampled), sampled.Length, execution)
        );
        execution.For(values.Length, study => ToFisher(values[study]));

        double[] meanSquares = Array.ConvertAll(values, own =>
            own.Where(float.IsFinite).DefaultIfEmpty(1).Average(z => (double)z * z)
        );
        Likeness[] best = execution.Map(values, own =>
            values.Where(other => other != own).Select(other => Compare(own, other)).MaxBy(each => each.Covariance)
        );
        double least = LeastAgreement * meanSquares.Min() / 2;
        double[] weights =
        [
            .. best.Zip(meanSquares, (each, meanSquare) => Math.Max(least, each.Covariance) / meanSquare),
        ];
        Vectors.Scale(weights, 1 / weights.Sum());
        return new StudyWeights(weights, Array.ConvertAll(best, each => each.Correlation));
    }

    private static void ToFisher(float[] correlations)
    {
        foreach (ref float r in correlations.AsSpan())
            r = MathF.Atanh(Math.Clamp(r, -FisherMean.Strongest, FisherMean.Strongest));
    }

    private static Likeness Compare(float[] first, float[] second)
    {
        var sums = default(PairedSums);
        for (int n = 0; n < first.Length; n++)
        {
            if (!float.IsNaN(first[n] + second[n]))
                sums += PairedSums.Of(first[n], second[n]);
        }

        return sums.Count < 2 ? default : new Likeness(sums.Covariance, sums.Correlation);
    }

    private readonly record struct Likeness(double Covariance, double Correlation);
}
