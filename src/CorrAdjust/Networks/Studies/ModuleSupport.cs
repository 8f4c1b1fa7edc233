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

    /// <summary>
    /// For each member, whether it follows the rest of its module in enough studies. An artefact of one study can also attach
    /// itself to a real module.
    /// </summary>
    public static bool[] Followers(int[] members, AlignedGroup[] studies)
    {
        const double LeastZ = 2;
        int[] following = new int[members.Length];
        foreach (AlignedGroup study in studies)
        {
            double[] sum = SumOf(Array.FindAll(members, study.Has), study);
            double squares = Vectors.SumOfSquares(sum);
            double[] column = new double[study.Depth];
            foreach (var (n, feature) in members.Index().Where(each => study.Has(each.Item)))
            {
                study.Standardize(feature, column);
                double product = Vectors.Dot(column, sum);
                double withRest = (product - 1) / Math.Sqrt(squares - 2 * product + 1);
                following[n] += withRest * Math.Sqrt(study.Group.SampleSize - 1) >= LeastZ ? 1 : 0;
            }
        }

        return Array.ConvertAll(following, count => count >= FewestStudies);
    }

    /// <summary>From the sum of the standardised features, whose square is the sum of all their correlations.</summary>
    public static double MeanCorrelation(int[] features, AlignedGroup study)
    {
        int[] present = Array.FindAll(features, study.Has);
        double[] sum = SumOf(present, study);
        return present.Length < 2
            ? double.NaN
            : (Vectors.SumOfSquares(sum) - present.Length) / (present.Length * (present.Length - 1.0));
    }

    private static double[] SumOf(int[] present, AlignedGroup study)
    {
        double[] sum = new double[study.Depth];
        double[] column = new double[study.Depth];
        foreach (int feature in present)
        {
            study.Standardize(feature, column);
            Vectors.AddScaled(sum, 1, column);
        }

        return sum;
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
