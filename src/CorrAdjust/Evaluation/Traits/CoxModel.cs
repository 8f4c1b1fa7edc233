namespace CorrAdjustNet;

/// <summary>A censored time by the outcome and the covariates. A subject's samples count as their mean.</summary>
internal sealed class CoxModel : TraitModel
{
    public const int FewestEvents = 10;

    /// <summary>With fewer, the test no longer keeps its level (Vittinghoff and McCulloch 2007).</summary>
    public const int EventsPerCoefficient = 5;

    private readonly double[] times;
    private readonly bool[] events;
    private readonly CoxRegression regression;
    private readonly Columns standardised;

    public CoxModel(Term term, int[] rows, Adjustment adjustment)
        : base(term, rows, adjustment)
    {
        bool[] bySample = term.Trait.Censoring!.Events!;
        times = Array.ConvertAll(Units.FirstRows, row => term.Values[row]);
        events = Array.ConvertAll(Units.FirstRows, row => bySample[row]);
        regression = new CoxRegression(times, events);
        standardised = Covariates.SelectColumns([.. Enumerable.Range(0, Covariates.Count).Except(Without.Dependent)]);
        for (int column = 0; column < standardised.Count; column++)
        {
            Vectors.Centre(standardised[column]);
            Vectors.Scale(standardised[column], 1 / Vectors.StandardDeviation(standardised[column]));
        }

        int needed = Math.Max(FewestEvents, EventsPerCoefficient * (1 + standardised.Count));
        string withCovariates = needed > FewestEvents ? " with these covariates" : "";
        Obstacle =
            !Units.AgreeIn(term.Values) || !Units.AgreeIn(bySample)
                ? "the samples of one subject differ in their times or events"
            : Events < needed
                ? Invariant(
                    $"a Cox model needs {needed} events{withCovariates}, and there {(Events == 1 ? "is" : "are")} {Events}"
                )
            : null;
    }

    public int Events => events.Count(hadEvent => hadEvent);

    /// <summary>Of those below and of those above the outcome's median.</summary>
    public (SurvivalCurve Low, SurvivalCurve High) Curves(ReadOnlySpan<double> outcome)
    {
        double[] values = Units.Of(outcome);
        int[] ascending = [.. Enumerable.Range(0, values.Length).OrderBy(unit => values[unit])];
        return (CurveOf(ascending[..(values.Length / 2)]), CurveOf(ascending[(values.Length / 2)..]));

        SurvivalCurve CurveOf(int[] units) => SurvivalCurve.Of(units.Select(unit => (times[unit], events[unit])));
    }

    /// <summary>The outcome less the covariates has the same coefficient as the outcome itself.</summary>
    protected override (TraitTest Test, double[] Direction) Fit(
        double[] residual,
        double deviation,
        bool comparesLevels
    )
    {
        double spread = Vectors.StandardDeviation(residual);
        Vectors.Scale(residual, 1 / spread);
        Columns predictors = standardised.Beside(new Columns(residual.Length, 1, residual));
        Effect logRatio = regression.Fit(predictors)?[^1].Times(deviation / spread) ?? Effect.None;
        return (NewTest() with { Effect = logRatio, PValue = logRatio.PValue, Events = Events }, [logRatio.Estimate]);
    }
}
