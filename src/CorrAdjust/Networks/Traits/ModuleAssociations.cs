namespace CorrAdjustNet;

/// <summary>A module's activity tested against one trait.</summary>
public sealed record ModuleAssociation : TraitTest
{
    internal ModuleAssociation(int module, TraitTest test)
        : base(test) => Module = module;

    /// <summary>From 1.</summary>
    public int Module { get; }

    /// <summary>The module, the variable and the test.</summary>
    public override string ToString() => Invariant($"Module {Module}, {base.ToString()}");
}

/// <summary>
/// Every module against every testable column of the sample annotation: <c>module_associations.tsv</c>.
/// </summary>
public sealed class ModuleAssociations : ResultTable<ModuleAssociation>
{
    private readonly bool isPooled;

    private ModuleAssociations(TestGrid tests, bool isPooled)
        : base(tests.Rows((module, test) => new ModuleAssociation(module + 1, test))) => this.isPooled = isPooled;

    /// <summary>The surest first.</summary>
    internal IEnumerable<ModuleAssociation> Ranked => this.OrderBy(test => test.Rank);

    internal static ModuleAssociations Of(StudyLinks[] studies, SharedTerm[] terms, Execution execution)
    {
        if (studies is [var only])
            return new ModuleAssociations(only.Tests, isPooled: false);
        return new ModuleAssociations(
            new TestGrid(studies[0].Activity.Count, terms.Length, Pool, execution),
            isPooled: true
        );

        TraitTest? Pool(int module, int term) => terms[term].Pool(part => studies[part.Study].Tests[module, part.Term]);
    }

    /// <summary>The surest first, and for a trait with two tests only the surer.</summary>
    internal IEnumerable<ModuleAssociation> With(LinkVerdict verdict) =>
        Ranked.DistinctBy(test => (test.Module, test.Variable)).Where(test => test.Verdict == verdict);

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable().Whole("module", this.Select(row => (int?)row.Module)).Links(this);
        return isPooled
            ? table
                .Text("studies", this.Select(row => string.Join(", ", row.Studies)))
                .Number("heterogeneity", this.Select(row => Math.Round(row.Heterogeneity, 4)))
            : table;
    }
}
