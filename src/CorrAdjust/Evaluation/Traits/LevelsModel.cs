namespace CorrAdjustNet;

/// <summary>The outcome with a mean of its own in each level: an analysis of variance.</summary>
internal sealed class LevelsModel : TraitModel
{
    /// <summary>More levels are not compared in pairs.</summary>
    public const int MostCompared = 24;

    private readonly LeastSquares with;
    private readonly int[] levels;
    private readonly int termDegrees;
    private readonly int degrees;

    // Units × levels. A column's product with an outcome is that level's difference from the first.
    private readonly Lazy<Columns?> weights;

    public LevelsModel(Term term, int[] rows, Adjustment adjustment)
        : base(term, rows, adjustment)
    {
        levels = term.LevelsAmong(rows);
        bool isOneLevelEach = !Units.IsWithinSubjects && Units.AgreeIn(term.Values);
        bool varies = term.VariesAmong(isOneLevelEach ? Units.FirstRows : rows);
        with =
            !varies ? Without
            : isOneLevelEach ? new LeastSquares(term.Blocks(Units.FirstRows), Covariates)
            : new LeastSquares(Units.Blocks, Covariates.Beside(Indicators()));
        termDegrees = with.Rank - Without.Rank;
        degrees = Units.Count - with.Rank;
        Obstacle =
            !varies ? HardlyVaries
            : degrees < 1 || (Units.IsWithinSubjects && Units.Blocks.Length < 3) ? TooFewSamples
            : termDegrees < 1 ? Explained
            : null;
        weights = new(() => CanCompareLevels ? WeighLevels() : null);
    }

    /// <summary>Not if there are too many, or if the covariates explain some difference between them.</summary>
    public bool CanCompareLevels => levels.Length <= MostCompared && termDegrees == levels.Length - 1;

    protected override (TraitTest Test, double[] Direction) Fit(
        double[] residual,
        double deviation,
        bool comparesLevels
    )
    {
        double[] fitted = [.. residual];
        double[] left = with.Residual(residual);
        Vectors.AddScaled(fitted, -1, left);
        double share = Math.Min(1, Vectors.SumOfSquares(fitted) / Vectors.SumOfSquares(residual));
        LevelContrast[]? contrasts = comparesLevels ? Compare(residual, Vectors.SumOfSquares(left)) : null;
        TraitTest test = NewTest() with
        {
            RSquared = share,
            PValue = PValueOf(share),
            Contrasts = contrasts,
            HigherIn = LevelContrast.Highest(contrasts),
        };
        return (test, fitted);
    }

    private double PValueOf(double share)
    {
        if (Units.AreIndependent)
            return Significance.OfVarianceExplained(share, termDegrees + 1, termDegrees + 1 + degrees);

        // A repeated-measures ANOVA with Geisser and Greenhouse's lower bound, which needs no sphericity.
        double lowerBound = Math.Clamp((double)degrees / termDegrees, 1, Units.Blocks.Length - 1);
        return Significance.OfCorrelation(Math.Sqrt(share), lowerBound + 2);
    }

    private LevelContrast[]? Compare(double[] residual, double unexplained)
    {
        if (weights.Value is not { } ofLevel)
            return null;

        return
        [
            .. from first in Enumerable.Range(0, levels.Length)
            from second in Enumerable.Range(0, first)
            select new LevelContrast(
                Term.Levels[levels[first]],
                Term.Levels[levels[second]],
                Difference(first, second)
            ),
        ];

        Effect Difference(int first, int second)
        {
            double[] contrast = [.. ofLevel[first]];
            Vectors.AddScaled(contrast, -1, ofLevel[second]);
            return EffectOf(contrast, residual, unexplained, degrees);
        }
    }

    private Columns Indicators() => Units.Of(Term.ColumnsFor(Units.Rows));

    /// <summary>X·(XᵀX)⁻¹ of the indicators less the covariates, after a column of zeros for the first level.</summary>
    private Columns WeighLevels()
    {
        var alone = new Execution { Threads = 1 };
        Columns indicators = Indicators();
        indicators.ForEach(alone, level => Without.RemoveFit(indicators[level]));
        Columns inverse = indicators.TransposeTimes(indicators, alone);
        Matrices.InvertSymmetric(inverse);
        return new Columns(Units.Count, 1).Beside(indicators.Times(inverse, alone));
    }
}
