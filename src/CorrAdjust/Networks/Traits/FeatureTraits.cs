namespace CorrAdjustNet;

/// <summary>
/// One test of a trait against every feature, in the annotation's order. Each list has what the property of that name has
/// in a <see cref="TraitTest"/>, and NaN where no test could be made.
/// </summary>
public sealed class TraitCorrelations
{
    private readonly double[] correlation;
    private readonly double[] rSquared;
    private readonly double[] estimate;
    private readonly double[] margin;
    private readonly double[] pValue;
    private readonly double[] specificPValue;
    private readonly bool[] pointAlike;

    internal TraitCorrelations(SharedTerm term, int features)
    {
        Variable = term.Parts[0].Trait.Name;
        Test = term.Parts[0].Kind;
        Heading = term.Heading;
        (correlation, rSquared, estimate, margin, pValue, specificPValue) = (
            Gaps(),
            Gaps(),
            Gaps(),
            Gaps(),
            Gaps(),
            Gaps()
        );
        pointAlike = new bool[features];

        double[] Gaps() => [.. Enumerable.Repeat(double.NaN, features)];
    }

    /// <summary>The column of the sample annotation.</summary>
    public string Variable { get; }

    /// <summary>The kind of test. A trait whose levels have an order gets two.</summary>
    public TestKind Test { get; }

    /// <summary>Pearson's r, with the later of two levels as 1. Null for an ANOVA, and for survival.</summary>
    public IReadOnlyList<double>? Correlation => Test is TestKind.Anova or TestKind.Cox ? null : correlation;

    /// <summary>The share of the feature's variance that the variable explains.</summary>
    public IReadOnlyList<double> RSquared => rSquared;

    /// <summary>On the log scale of the data or, in a consensus, in standard deviations.</summary>
    public IReadOnlyList<double> Estimate => estimate;

    /// <summary>The lower end of each estimate's 95% interval.</summary>
    public IReadOnlyList<double> Low => field ??= [.. estimate.Zip(margin, (middle, half) => middle - half)];

    /// <summary>Its upper end.</summary>
    public IReadOnlyList<double> High => field ??= [.. estimate.Zip(margin, (middle, half) => middle + half)];

    /// <summary>As for a module's activity.</summary>
    public IReadOnlyList<double> PValue => pValue;

    /// <summary>Benjamini-Hochberg, over the features.</summary>
    public IReadOnlyList<double> AdjustedPValue => field ??= BenjaminiHochberg.Adjust(pValue);

    /// <summary>Once the strong directions that many features share are damped.</summary>
    public IReadOnlyList<double> SpecificPValue => specificPValue;

    /// <summary>Benjamini-Hochberg, over the features.</summary>
    public IReadOnlyList<double> AdjustedSpecificPValue => field ??= BenjaminiHochberg.Adjust(specificPValue);

    /// <summary>What can be claimed of each feature's link.</summary>
    public IReadOnlyList<LinkVerdict> Verdict =>
        field ??= [
            .. pointAlike.Select((alike, j) => TraitTest.Judge(AdjustedPValue[j], AdjustedSpecificPValue[j], alike)),
        ];

    internal string Heading { get; }

    /// <summary>The variable and its numbers of linked features.</summary>
    public override string ToString() =>
        Invariant(
            $"{Heading}: {Wording.Count(Verdict.Count(each => each == LinkVerdict.Specific), "specific link")}, "
                + $"and {Verdict.Count(each => each == LinkVerdict.Broad):N0} broad"
        );

    /// <summary>Only the numbers are kept, since there may be millions of tests.</summary>
    internal void Keep(int feature, TraitTest test)
    {
        correlation[feature] = test.Correlation;
        rSquared[feature] = test.RSquared;
        estimate[feature] = test.Estimate;
        margin[feature] = test.Effect.Margin;
        pValue[feature] = test.PValue;
        specificPValue[feature] = test.SpecificPValue;
        pointAlike[feature] = test.PointsLikeSpecific;
    }
}

/// <summary>
/// Each feature's relation to each variable before cleaning, which WGCNA calls gene significance. As the table
/// <c>feature_traits.tsv</c>, it has a row for each feature.
/// </summary>
public sealed class FeatureTraits : ResultTable<TraitCorrelations>
{
    private readonly ModuleMembers features;

    internal FeatureTraits(ModuleMembers features, TraitCorrelations[] tests)
        : base(tests) => this.features = features;

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable()
            .Text("feature_id", features.Select(row => row.FeatureId))
            .Text("feature_name", features.Select(row => row.FeatureName))
            .Whole("module", features.Select(row => (int?)row.Module));
        foreach (TraitCorrelations trait in this)
            AddColumns(table, trait, trait.Heading);
        return table;
    }

    private static void AddColumns(PlainTable table, TraitCorrelations trait, string heading)
    {
        if (trait.Correlation is { } correlation)
            table.Singles("corr_" + heading, correlation.Select(value => (float)value));
        if (trait.Test == TestKind.Anova)
            table.Singles("rsquared_" + heading, trait.RSquared.Select(value => (float)value));
        table.Number("pvalue_" + heading, trait.PValue).Number("padj_" + heading, trait.AdjustedPValue);
        if (trait.Test != TestKind.Anova)
        {
            table
                .Number("estimate_" + heading, trait.Estimate)
                .Number("low_" + heading, trait.Low)
                .Number("high_" + heading, trait.High);
        }

        string[] words = [.. Enum.GetValues<LinkVerdict>().Select(verdict => TraitTest.Word(verdict))];
        table
            .Number("pvalue_specific_" + heading, trait.SpecificPValue)
            .Number("padj_specific_" + heading, trait.AdjustedSpecificPValue)
            .Text(
                "verdict_" + heading,
                trait.Verdict.Select((verdict, j) => double.IsNaN(trait.PValue[j]) ? null : words[(int)verdict])
            );
    }
}
