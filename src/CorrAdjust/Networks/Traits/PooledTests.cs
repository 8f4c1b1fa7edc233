namespace CorrAdjustNet;

/// <summary>Pools independent studies' tests of one outcome against one term, whose levels they name alike.</summary>
internal static class PooledTests
{
    public static TraitTest Of(TraitTest[] tests)
    {
        if (tests is [var only])
            return only;

        TraitTest plain = Pool(tests);
        if (Array.Exists(tests, test => test.Specific is null))
            return plain;
        TraitTest specific = Pool(Array.ConvertAll(tests, test => test.Specific!));
        return plain with { Specific = specific, PointsLikeSpecific = Agreement(plain, specific) > 0 };
    }

    private static TraitTest Pool(TraitTest[] tests)
    {
        TraitTest first = tests[0];
        var pooled = new TraitTest(first.Variable, first.Test)
        {
            SampleCount = tests.Sum(test => test.SampleCount),
            Events = first.Events is null ? null : tests.Sum(test => test.Events),
            Compared = tests.All(test => test.Compared == first.Compared) ? first.Compared : null,
        };
        return first.Test == TestKind.Anova ? WithLevels(pooled, tests) : WithSlope(pooled, tests);
    }

    private static TraitTest WithSlope(TraitTest pooled, TraitTest[] tests)
    {
        var (slope, weights, heterogeneity) = PooledEffect.Of(Array.ConvertAll(tests, test => test.Effect));
        double[] fishersZ = Array.ConvertAll(tests, test =>
            Math.Atanh(Math.Clamp(test.Correlation, -FisherMean.Strongest, FisherMean.Strongest))
        );
        double r = Math.Tanh(Vectors.Dot(weights, fishersZ));
        return pooled with
        {
            Effect = slope,
            PValue = slope.PValue,
            Correlation = r,
            RSquared = r * r,
            TwoLevels = tests[0].TwoLevels,
            HigherIn = tests[0].TwoLevels?[slope.Estimate > 0 ? 1 : 0],
            Heterogeneity = heterogeneity,
        };
    }

    /// <summary>Each difference between two levels is pooled, so that opposite effects cancel. Simes' (1986) test joins them.</summary>
    private static TraitTest WithLevels(TraitTest pooled, TraitTest[] tests)
    {
        var pairs = tests
            .SelectMany(test => test.Contrasts ?? [])
            .Where(pair => !double.IsNaN(pair.Difference.PValue))
            .GroupBy(InOrder)
            .Where(same => same.Count() == tests.Length)
            .Select(same =>
                (
                    same.First().First,
                    same.First().Second,
                    Pooled: PooledEffect.Of([.. same.Select(pair => Like(same.First(), pair))])
                )
            )
            .ToArray();
        if (pairs.Length == 0)
            return pooled with { PValue = double.NaN };

        LevelContrast[] contrasts = Array.ConvertAll(pairs, pair => new LevelContrast(
            pair.First,
            pair.Second,
            pair.Pooled.Mean
        ));
        double[] pValues = Array.ConvertAll(contrasts, pair => pair.Difference.PValue);
        return pooled with
        {
            PValue = BenjaminiHochberg.Adjust(pValues).Min(),
            RSquared = tests.Sum(test => test.SampleCount * test.RSquared) / pooled.SampleCount,
            Contrasts = contrasts,
            HigherIn = LevelContrast.Highest(contrasts),
            Heterogeneity = pairs.Average(pair => pair.Pooled.Heterogeneity),
        };

        static Effect Like(LevelContrast model, LevelContrast pair) =>
            (pair.First == model.First ? pair : pair.Reversed).Difference;
    }

    private static (string, string) InOrder(LevelContrast pair) =>
        string.CompareOrdinal(pair.First, pair.Second) < 0 ? (pair.First, pair.Second) : (pair.Second, pair.First);

    /// <summary>Positive if two tests point one way.</summary>
    private static double Agreement(TraitTest plain, TraitTest specific) =>
        plain.Test != TestKind.Anova
            ? plain.Estimate * specific.Estimate
            : (plain.Contrasts ?? [])
                .Join(specific.Contrasts ?? [], InOrder, InOrder, (one, other) =>
                    one.Difference.Statistic * other.Difference.Statistic
                )
                .Sum();
}
