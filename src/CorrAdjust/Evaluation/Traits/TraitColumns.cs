namespace CorrAdjustNet;

/// <summary>The columns that every table of tests against traits has, after those that say what was tested.</summary>
internal static class TraitColumns
{
    public static PlainTable Tests(this PlainTable table, IReadOnlyList<TraitTest> tests) =>
        table
            .Text("variable", tests.Select(test => test.Variable))
            .Text("test", tests.Select(test => TraitTest.Word(test.Test)))
            .Whole("samples", tests.Select(test => (int?)test.SampleCount))
            .Number("correlation", tests.Select(test => test.Correlation))
            .Number("rsquared", tests.Select(test => test.RSquared))
            .Number("pvalue", tests.Select(test => test.PValue))
            .Number("padj", tests.Select(test => test.AdjustedPValue))
            .Text("positive_level", tests.Select(test => test.PositiveLevel))
            .Text("higher_in", tests.Select(test => test.HigherIn))
            .Text("compared", tests.Select(test => test.Compared))
            .Number("estimate", tests.Select(test => test.Estimate))
            .Number("low", tests.Select(test => test.Low))
            .Number("high", tests.Select(test => test.High))
            .Text("levels_that_differ", tests.Select(test => test.LevelsThatDiffer))
            .Whole("events", tests.Select(test => test.Events));

    /// <summary>For a page: the effect in words, and both adjusted p-values.</summary>
    public static PlainTable Effects(this PlainTable table, IReadOnlyList<TraitTest> tests) =>
        table
            .Text("Effect", tests.Select(test => test.InWords))
            .Text("Higher in", tests.Select(test => test.LevelsThatDiffer ?? test.HigherIn))
            .Number("padj", tests.Select(test => test.AdjustedPValue))
            .Number("The same, specific", tests.Select(test => test.AdjustedSpecificPValue));

    /// <summary>For modules, which have the specific test too.</summary>
    public static PlainTable Links(this PlainTable table, IReadOnlyList<TraitTest> tests) =>
        table
            .Tests(tests)
            .Number("pvalue_specific", tests.Select(test => test.SpecificPValue))
            .Number("padj_specific", tests.Select(test => test.AdjustedSpecificPValue))
            .Text("verdict", tests.Select(test => TraitTest.Word(test.Verdict)));
}
