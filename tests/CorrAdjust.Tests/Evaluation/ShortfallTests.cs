namespace CorrAdjustNet.Tests;

/// <summary>The verdict's rule. Every interval here reaches 0.1 to each side of its estimate.</summary>
public class ShortfallTests
{
    private static readonly HeldOutScores Risen = new(
        Raw: 1,
        Clean: 2,
        RawPrecision: 0.3,
        CleanPrecision: 0.4,
        Significant: 5
    );

    [Theory]
    [InlineData(1.3, 1.6, 0.3, nameof(Shortfall.None))]
    [InlineData(0.9, 1.2, 0.3, nameof(Shortfall.None))]
    [InlineData(1.05, 1.09, 0.3, nameof(Shortfall.NotLinked))]
    [InlineData(1.6, 1.3, -0.3, nameof(Shortfall.LiftFell))]
    [InlineData(1.6, 1.05, -0.55, nameof(Shortfall.LiftFell))]
    [InlineData(1.6, 1.55, -0.05, nameof(Shortfall.LiftUnclear))]
    [InlineData(1.6, 1.5, -0.1, nameof(Shortfall.LiftUnclear))]
    [InlineData(1.5, 1.55, 0.05, nameof(Shortfall.LiftUnclear))]
    [InlineData(1.5, 1.6, 0.1, nameof(Shortfall.LiftUnclear))]
    [InlineData(1.2, 1.05, 0.3, nameof(Shortfall.LiftUnclear))]
    public void TheLiftsCountByTheirBounds(double raw, double clean, double change, string expected) =>
        Assert.Equal(expected, EvidenceOf(raw, clean, change, Risen).Shortfall.ToString());

    [Theory]
    [InlineData(1, 5, 0.3, 0.4, nameof(Shortfall.ScoreDidNotRise))]
    [InlineData(2, 0, 0.3, 0.4, nameof(Shortfall.ScoreDidNotRise))]
    [InlineData(2, 5, 0.8, 0.81, nameof(Shortfall.AlreadyPrecise))]
    [InlineData(2, 5, 0.8, 0.82, nameof(Shortfall.None))]
    [InlineData(2, 5, 0.79, 0.79, nameof(Shortfall.None))]
    public void TheScoresMustAgree(double score, int significant, double before, double after, string expected)
    {
        Evidence evidence = EvidenceOf(1.3, 1.6, 0.3, new HeldOutScores(1, score, before, after, significant));

        Assert.Equal(expected, evidence.Shortfall.ToString());
        Assert.Equal(
            expected == nameof(Shortfall.None) ? HeldOutOutcome.Gain : HeldOutOutcome.NoGain,
            Evidence.OutcomeOf(new Shrinking(4), evidence)
        );
    }

    private static Evidence EvidenceOf(double raw, double clean, double change, HeldOutScores scores) =>
        new([new EvidenceRow("mean", "mean", new(raw, 0.1), new(clean, 0.1), new(change, 0.1), scores)], 1, false);
}
