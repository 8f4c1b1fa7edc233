namespace CorrAdjustNet;

/// <summary>What all tests of a study's traits allow for.</summary>
/// <param name="Covariates">Samples × columns. A sample that is not among the complete ones may have anything.</param>
/// <param name="Complete">The samples that have every covariate, ascending.</param>
/// <param name="Subjects">Null if no subject has several samples.</param>
internal sealed record Adjustment(Columns Covariates, int[] Complete, Grouping? Subjects)
{
    /// <summary>Allowed for only in the tests of traits that belong to a subject.</summary>
    public SampleKinds? Kinds { get; init; }
}

/// <summary>
/// The model of an outcome by one term and the covariates. The outcome is a PC, a module's activity or a feature.
/// </summary>
internal abstract class TraitModel
{
    protected const string HardlyVaries =
        "they have one value but for empty cells, or are words that hardly repeat (as ids and numbers in mixed units are)";
    protected const string Explained = "they cannot be told apart from the groups or the covariates";
    protected const string TooFewSamples = "too few samples or subjects are left beside the covariates";

    private readonly Adjustment adjustment;

    protected TraitModel(Term term, int[] rows, Adjustment adjustment)
    {
        this.adjustment = adjustment;
        Term = term;
        Units = Units.For(term, rows, adjustment.Subjects);
        Covariates = Units.Of(adjustment.Covariates);
        if (adjustment.Kinds is { } kinds && Units.AreSubjects && Units.AgreeIn(term.Values))
        {
            (Columns shares, KindsAllowedFor) = kinds.SharesOf(Units);
            Covariates = Covariates.Beside(shares);
        }

        Without = new LeastSquares(Units.Blocks, Covariates);
    }

    public Term Term { get; }

    public Units Units { get; }

    /// <summary>The headings of the <see cref="SampleKinds"/> that are among its covariates.</summary>
    public string[] KindsAllowedFor { get; } = [];

    /// <summary>Why no test can be made, in words that follow "since"; null if one can.</summary>
    public string? Obstacle { get; protected init; }

    /// <summary>Units × columns.</summary>
    protected Columns Covariates { get; }

    /// <summary>The model without the term.</summary>
    protected LeastSquares Without { get; }

    public static TraitModel Of(Term term, Adjustment adjustment) =>
        Among(term, [.. term.Present.Intersect(adjustment.Complete)], adjustment);

    /// <summary>As if the trait were missing in some more samples.</summary>
    public TraitModel Leaving(Func<int, bool> isLeftOut) =>
        Among(Term, Array.FindAll(Units.Rows, row => !isLeftOut(row)), adjustment);

    /// <summary>Without adjusted p-values. Null if the covariates leave nothing of the outcome, or there is an obstacle.</summary>
    /// <param name="outcome">By sample.</param>
    /// <param name="specific">Its <see cref="SpecificPart"/>, or nothing.</param>
    /// <param name="comparesLevels">Whether an ANOVA is followed by the differences between its levels.</param>
    public TraitTest? Test(ReadOnlySpan<double> outcome, ReadOnlySpan<double> specific, bool comparesLevels)
    {
        if (TryFit(outcome, comparesLevels) is not var (plain, direction))
            return null;
        return specific.IsEmpty || TryFit(specific, comparesLevels) is not var (second, secondDirection)
            ? plain
            : plain with
            {
                Specific = second,
                PointsLikeSpecific = Vectors.Dot(direction, secondDirection) > 0,
            };
    }

    /// <summary>The test, and the direction of the effect as any vector.</summary>
    /// <param name="residual">By unit: what the covariates leave of the outcome.</param>
    /// <param name="deviation">The outcome's standard deviation in all samples.</param>
    /// <param name="comparesLevels">As for <see cref="Test"/>.</param>
    protected abstract (TraitTest Test, double[] Direction) Fit(
        double[] residual,
        double deviation,
        bool comparesLevels
    );

    protected TraitTest NewTest() =>
        new(Term.Trait.Name, Term.Kind) { SampleCount = Units.SampleCount, Compared = Units.Compared };

    /// <summary>The effect that some weights measure, which are orthogonal to the covariates.</summary>
    /// <param name="weights">By unit.</param>
    /// <param name="residual">What the covariates leave of the outcome.</param>
    /// <param name="unexplained">The sum of squares that the whole model leaves.</param>
    /// <param name="degrees">Its degrees of freedom.</param>
    protected Effect EffectOf(double[] weights, double[] residual, double unexplained, int degrees)
    {
        double estimate = Vectors.Dot(weights, residual);
        if (Units.AreIndependent)
            return new Effect(estimate, Math.Sqrt(unexplained / degrees * Vectors.SumOfSquares(weights)), degrees);

        // A t test of each subject's own part of the estimate, which holds however its samples depend on each other.
        double negligible = 1e-12 * Vectors.SumOfSquares(weights);
        double[] parts =
        [
            .. Units
                .Blocks.Where(samples => samples.Sum(n => weights[n] * weights[n]) > negligible)
                .Select(samples => samples.Sum(n => weights[n] * residual[n])),
        ];
        double left = Math.Floor((parts.Length - 1.0) * degrees / (degrees + Without.RankOfTerms));
        Vectors.Centre(parts);
        return left < 1
            ? Effect.None
            : new Effect(estimate, Math.Sqrt(parts.Length * Vectors.SumOfSquares(parts) / left), left);
    }

    private static TraitModel Among(Term term, int[] rows, Adjustment adjustment) =>
        term.Kind switch
        {
            TestKind.Cox => new CoxModel(term, rows, adjustment),
            TestKind.Anova => new LevelsModel(term, rows, adjustment),
            _ => new LineModel(term, rows, adjustment),
        };

    private (TraitTest Test, double[] Direction)? TryFit(ReadOnlySpan<double> outcome, bool comparesLevels)
    {
        if (Obstacle is not null || double.IsNaN(outcome[0]))
            return null;

        double[] residual = Units.Of(outcome);
        Without.RemoveFit(residual);
        if (LeastSquares.IsOnlyRounding(residual, outcome))
            return null;

        var fit = Fit(residual, Term.Kind == TestKind.Cox ? Vectors.StandardDeviation(outcome) : 1, comparesLevels);
        return double.IsNaN(fit.Test.PValue) ? null : fit;
    }
}
