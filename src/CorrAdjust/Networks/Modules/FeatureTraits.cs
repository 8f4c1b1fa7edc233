namespace CorrAdjustNet;

/// <summary>One variable against every feature, in the annotation's order. A test that cannot be made is NaN.</summary>
public sealed class TraitCorrelations
{
    internal TraitCorrelations(string variable, Association?[] tests)
    {
        Variable = variable;
        bool isSigned = tests.Any(test => test is { Correlation: not double.NaN });
        Correlation = isSigned ? Array.ConvertAll(tests, test => test?.Correlation ?? double.NaN) : null;
        RSquared = Array.ConvertAll(tests, test => test?.RSquared ?? double.NaN);
        double[] pValues = Array.ConvertAll(tests, test => test?.PValue ?? double.NaN);
        PValue = pValues;
        AdjustedPValue = BenjaminiHochberg.Adjust(pValues);
    }

    /// <summary>The column of the sample annotation.</summary>
    public string Variable { get; }

    /// <summary>Pearson's r, with the later of two levels as 1. Null for a variable of more than two categories.</summary>
    public IReadOnlyList<double>? Correlation { get; }

    /// <summary>The share of the feature's variance that the variable explains.</summary>
    public IReadOnlyList<double> RSquared { get; }

    /// <summary>As for a module's activity.</summary>
    public IReadOnlyList<double> PValue { get; }

    /// <summary>Benjamini-Hochberg, over the features.</summary>
    public IReadOnlyList<double> AdjustedPValue { get; }

    /// <summary>The variable and its number of significant features.</summary>
    public override string ToString() =>
        $"{Variable}: {Wording.Count(AdjustedPValue.Count(p => p <= Enrichment.SignificanceLevel), "significant feature")}";
}

/// <summary>
/// Each feature's relation to each variable before cleaning, which WGCNA calls gene significance. As the table
/// <c>feature_traits.tsv</c>, it has a row for each feature.
/// </summary>
public sealed class FeatureTraits : ResultTable<TraitCorrelations>
{
    private readonly ModuleMembers features;

    internal FeatureTraits(ModuleMembers features, StudyGroup[] studies, Execution execution)
        : base(Test(features.Count, studies, execution)) => this.features = features;

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable()
            .Text("feature_id", features.Select(row => row.FeatureId))
            .Text("feature_name", features.Select(row => row.FeatureName))
            .Whole("module", features.Select(row => (int?)row.Module));
        foreach (TraitCorrelations trait in this)
        {
            table
                .Singles(
                    (trait.Correlation is null ? "rsquared_" : "corr_") + trait.Variable,
                    (trait.Correlation ?? trait.RSquared).Select(value => (float)value)
                )
                .Number("pvalue_" + trait.Variable, trait.PValue)
                .Number("padj_" + trait.Variable, trait.AdjustedPValue);
        }

        return table;
    }

    private static IEnumerable<TraitCorrelations> Test(int features, StudyGroup[] studies, Execution execution)
    {
        var byHeading = studies
            .SelectMany(study => study.Variables, (study, variable) => (study, variable))
            .GroupBy(each => studies.Length == 1 ? each.variable.Name : CombinedTests.HeadingOf(each.variable.Name));
        foreach (var same in byHeading)
        {
            Association?[] tests = execution.Map([.. Enumerable.Range(0, features)], feature =>
                same.Select(each => TestOne(each.study.Raw, feature, each.variable)).OfType<Association>().ToArray()
                    is [_, ..] own
                    ? CombinedTests.Combine(own)
                    : null
            );
            yield return new TraitCorrelations(same.First().variable.Name, tests);
        }
    }

    /// <summary>Imputed values are no evidence, so their samples are left out.</summary>
    private static Association? TestOne(AlignedGroup raw, int feature, TestableVariable variable)
    {
        if (!raw.Has(feature))
            return null;

        var (group, own) = (raw.Group, raw.Own[feature]);
        var values = new Columns(group.Depth, 1);
        group.Data.Gather(own, group.Rows, values[0]);
        bool hasGaps = group.Gaps is { } gaps && gaps.InEither(own, own) > 0;
        return (hasGaps ? variable.Without(row => group.Gaps!.Has(own, group.Rows[row])) : variable)?.Test(values, 0);
    }
}
