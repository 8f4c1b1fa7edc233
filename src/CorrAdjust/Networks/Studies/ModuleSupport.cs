namespace CorrAdjustNet;

/// <summary>
/// In which studies a module of a consensus holds. A strong artefact of one study lifts the pooled correlations too, and every
/// resample has it.
/// </summary>
/// <param name="MeanCorrelations">By study: the mean r of its pairs; NaN where fewer than two of its features are measured.</param>
/// <param name="Holds">By study.</param>
internal sealed record ModuleSupport(double[] MeanCorrelations, bool[] Holds)
{
    public const int FewestStudies = 2;

    // Over the mean r of all pairs. An artefact had 0.04 in the other studies, and real modules at least 0.29.
    private const double ClearExcess = 0.1;
    private const double LeastShareOfBest = 0.5;
    private const double StandardErrors = 3;
    private const int FeaturesOfBackground = 2000;

    public bool IsShared => Holds.Count(holds => holds) >= FewestStudies;

    public static ModuleSupport[] Of(int[][] modules, AlignedGroup[] studies, Execution execution)
    {
        int[] some = Spaced.Indices(studies[0].Own.Length, FeaturesOfBackground);
        return execution.Map(modules, members => Of(members, [.. some.Except(members)], studies));
    }

    /// <summary>From the sum of the standardised features, whose square is the sum of all their correlations.</summary>
    public static double MeanCorrelation(int[] features, AlignedGroup study)
    {
        double[] sum = new double[study.Depth];
        double[] column = new double[study.Depth];
        int[] present = Array.FindAll(features, study.Has);
        foreach (int feature in present)
        {
            study.Standardize(feature, column);
            Vectors.AddScaled(sum, 1, column);
        }

        return present.Length < 2
            ? double.NaN
            : (Vectors.SumOfSquares(sum) - present.Length) / (present.Length * (present.Length - 1.0));
    }

    private static ModuleSupport Of(int[] members, int[] others, AlignedGroup[] studies)
    {
        double[] means = Array.ConvertAll(studies, study => MeanCorrelation(members, study));
        double[] excess =
        [
            .. means.Zip(studies, (mean, study) => mean - double.MaxNumber(0, MeanCorrelation(others, study))),
        ];
        double enough = Math.Min(ClearExcess, LeastShareOfBest * excess.Aggregate(0.0, double.MaxNumber));
        return new ModuleSupport(
            means,
            [.. excess.Zip(studies, (own, study) => own >= Math.Max(enough, StandardErrors * ByChance(study)))]
        );

        double ByChance(AlignedGroup study) =>
            1 / Math.Sqrt(Pairs.Count(members.Count(study.Has)) * (study.Group.SampleSize - 1));
    }
}
