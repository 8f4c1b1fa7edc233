namespace CorrAdjustNet;

/// <summary>The outcome as a straight line of a number, or of two levels that count as 0 and 1.</summary>
internal sealed class LineModel : TraitModel
{
    // Their product with an outcome is its slope.
    private readonly double[] weights;
    private readonly double spread;
    private readonly int degrees;

    public LineModel(Term term, int[] rows, Adjustment adjustment)
        : base(term, rows, adjustment)
    {
        double[] values = Units.Of(term.Values);
        weights = Without.Residual(values);
        degrees = Units.Count - Without.Rank - 1;
        Obstacle =
            !term.VariesAmong(rows) ? HardlyVaries
            : degrees < 1 || (Units.IsWithinSubjects && Units.Blocks.Length < 3) ? TooFewSamples
            : LeastSquares.IsOnlyRounding(weights, values) ? Explained
            : null;

        spread = Vectors.SumOfSquares(weights);
        Vectors.Scale(weights, 1 / spread);
    }

    protected override (TraitTest Test, double[] Direction) Fit(
        double[] residual,
        double deviation,
        bool comparesLevels
    )
    {
        double total = Vectors.SumOfSquares(residual);
        double r = Math.Clamp(Vectors.Dot(weights, residual) * Math.Sqrt(spread / total), -1, 1);
        Effect slope = EffectOf(weights, residual, total * (1 - r) * (1 + r), degrees);
        string[]? twoLevels = Term.Levels.Length == 2 ? Term.Levels : null;
        TraitTest test = NewTest() with
        {
            Effect = slope,
            PValue = slope.PValue,
            Correlation = r,
            RSquared = r * r,
            TwoLevels = twoLevels,
            HigherIn = twoLevels?[r > 0 ? 1 : 0],
        };
        return (test, [r]);
    }
}
