namespace CorrAdjustNet;

/// <summary>How a trait was tested.</summary>
public enum TestKind
{
    /// <summary>A straight line through numbers, or the difference between two levels.</summary>
    Correlation,

    /// <summary>Whether several levels differ, by an analysis of variance.</summary>
    Anova,

    /// <summary>A straight line through levels that have an order.</summary>
    Trend,

    /// <summary>Cox's regression of a censored time.</summary>
    Cox,
}

/// <summary>What can be claimed of a link to a trait.</summary>
public enum LinkVerdict
{
    /// <summary>The link is not significant.</summary>
    None,

    /// <summary>It is significant, but cannot be told from a shift of the whole transcriptome, which may be real, or a batch.</summary>
    Broad,

    /// <summary>It also holds once the strong directions that many features share are damped.</summary>
    Specific,
}

/// <summary>One test of a PC, a module or a feature against a trait. A number that the test does not give is NaN.</summary>
public record TraitTest
{
    internal TraitTest(string variable, TestKind test)
    {
        Variable = variable;
        Test = test;
    }

    /// <summary>The column of the sample annotation. For survival, that of the times.</summary>
    public string Variable { get; internal init; }

    /// <summary>The kind of test. A trait whose levels have an order gets two.</summary>
    public TestKind Test { get; internal init; }

    /// <summary>The samples that have the trait and every covariate.</summary>
    public int SampleCount { get; internal init; }

    /// <summary>For survival, the subjects who had the event. Otherwise null.</summary>
    public int? Events { get; internal init; }

    /// <summary>
    /// The change for one unit of the trait, or in <see cref="PositiveLevel"/>. For survival, the log hazard ratio for one
    /// standard deviation.
    /// </summary>
    public double Estimate => Effect.Estimate;

    /// <summary>That of the estimate.</summary>
    public double StandardError => Effect.Error;

    /// <summary>Those of the standard error; infinite for survival.</summary>
    public double DegreesOfFreedom => Effect.Degrees;

    /// <summary>The lower end of the estimate's 95% interval.</summary>
    public double Low => Estimate - Effect.Margin;

    /// <summary>Its upper end.</summary>
    public double High => Estimate + Effect.Margin;

    /// <summary>Pearson's r, once the covariates are taken out of both sides.</summary>
    public double Correlation { get; internal init; } = double.NaN;

    /// <summary>The share that the trait explains of the variance which the covariates leave.</summary>
    public double RSquared { get; internal init; } = double.NaN;

    /// <summary>Two-sided.</summary>
    public double PValue { get; internal init; }

    /// <summary>Benjamini-Hochberg: over the whole table or, for features, over all of them.</summary>
    public double AdjustedPValue { get; internal init; } = double.NaN;

    /// <summary>Of the same test once the strong directions that many features share are damped. PCs have none.</summary>
    public double SpecificPValue => Specific?.PValue ?? double.NaN;

    /// <summary>That p-value, adjusted in the same way.</summary>
    public double AdjustedSpecificPValue { get; internal init; } = double.NaN;

    /// <summary>Specific if both adjusted p-values are at most 0.05 and both tests point one way; broad if only the first is.</summary>
    public LinkVerdict Verdict => Judge(AdjustedPValue, AdjustedSpecificPValue, PointsLikeSpecific);

    /// <summary>Of two levels, the one that counts as 1: the higher number, or the later in the alphabet. Otherwise null.</summary>
    public string? PositiveLevel => TwoLevels?[1];

    /// <summary>The level with the highest mean, given the covariates. Null for a number.</summary>
    public string? HigherIn { get; internal init; }

    /// <summary>After a significant ANOVA, the pairs of levels that differ, such as "III, IV > I". Otherwise null.</summary>
    public string? LevelsThatDiffer { get; internal init; }

    /// <summary>"between subjects" or "within subjects", if subjects have several samples. Otherwise null.</summary>
    public string? Compared { get; internal init; }

    /// <summary>In a consensus, the studies that it rests on. Otherwise empty.</summary>
    public IReadOnlyList<string> Studies { get; internal init; } = [];

    /// <summary>I² of the studies' estimates: near 0 they agree, and near 1 the pooled estimate hides real differences.</summary>
    public double Heterogeneity { get; internal init; } = double.NaN;

    internal Effect Effect { get; init; } = Effect.None;

    internal string[]? TwoLevels { get; init; }

    /// <summary>Of an ANOVA, if they were asked for and can be estimated.</summary>
    internal LevelContrast[]? Contrasts { get; init; }

    internal TraitTest? Specific { get; init; }

    internal bool PointsLikeSpecific { get; init; }

    /// <summary>From 0 to 1. For survival it is Kent and O'Quigley's (1988) stand-in for R².</summary>
    internal double Strength =>
        Test == TestKind.Cox ? Estimate * Estimate / (Estimate * Estimate + Math.PI * Math.PI / 6) : RSquared;

    /// <summary>The effect in a few words, such as "r = +0.52".</summary>
    internal string InWords =>
        Test switch
        {
            TestKind.Cox => Invariant($"hazard ratio {Math.Exp(Estimate):0.00}"),
            TestKind.Anova => Invariant($"R² = {RSquared:0.00}"),
            _ => $"r = {Wording.Signed(Correlation)}",
        };

    /// <summary>Specific links first, and then broad ones. A specific link is as sure as the weaker of its tests.</summary>
    internal (int, double) Rank =>
        (-(int)Verdict, Verdict == LinkVerdict.Specific ? Math.Max(PValue, SpecificPValue) : PValue);

    /// <summary>The variable, the effect and its significance.</summary>
    public override string ToString() =>
        Invariant($"{Variable}: {InWords}, padj {AdjustedPValue:g2}{(Specific is null ? "" : $", {Word(Verdict)}")}");

    internal static string Word(Enum value) => value.ToString().ToLowerInvariant();

    internal static LinkVerdict Judge(double adjusted, double adjustedSpecific, bool pointAlike) =>
        !(adjusted <= Enrichment.SignificanceLevel) ? LinkVerdict.None
        : adjustedSpecific <= Enrichment.SignificanceLevel && pointAlike ? LinkVerdict.Specific
        : LinkVerdict.Broad;

    /// <summary>Adjusts the p-values over all of these tests. A null stays one.</summary>
    internal static TraitTest?[] Adjusting(IReadOnlyList<TraitTest?> tests)
    {
        double[] plain = BenjaminiHochberg.Adjust([.. tests.Select(test => test?.PValue ?? double.NaN)]);
        double[] specific = BenjaminiHochberg.Adjust([.. tests.Select(test => test?.SpecificPValue ?? double.NaN)]);
        return [.. tests.Select(Adjusted)];

        TraitTest? Adjusted(TraitTest? test, int n) =>
            test is null
                ? null
                : test with
                {
                    AdjustedPValue = plain[n],
                    AdjustedSpecificPValue = specific[n],
                    LevelsThatDiffer =
                        plain[n] <= Enrichment.SignificanceLevel ? LevelContrast.Describe(test.Contrasts) : null,
                };
    }
}
