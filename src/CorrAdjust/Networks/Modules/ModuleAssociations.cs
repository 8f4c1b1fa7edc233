namespace CorrAdjustNet;

/// <summary>A module's activity tested against one variable, as an <see cref="Association"/> tests a PC.</summary>
public sealed class ModuleAssociation
{
    private readonly Association test;

    internal ModuleAssociation(Association test) => this.test = test;

    /// <summary>From 1.</summary>
    public int Module => test.PC + 1;

    /// <inheritdoc cref="Association.Variable"/>
    public string Variable => test.Variable;

    /// <inheritdoc cref="Association.SampleCount"/>
    public int SampleCount => test.SampleCount;

    /// <inheritdoc cref="Association.Correlation"/>
    public double Correlation => test.Correlation;

    /// <inheritdoc cref="Association.PositiveLevel"/>
    public string? PositiveLevel => test.PositiveLevel;

    /// <inheritdoc cref="Association.HigherIn"/>
    public string? HigherIn => test.HigherIn;

    /// <summary>The share of the activity's variance that the variable explains.</summary>
    public double RSquared => test.RSquared;

    /// <inheritdoc cref="Association.PValue"/>
    public double PValue => test.PValue;

    /// <inheritdoc cref="Association.AdjustedPValue"/>
    public double AdjustedPValue => test.AdjustedPValue;

    /// <summary>The module, the variable and the test.</summary>
    public override string ToString() =>
        Invariant($"Module {Module}, {Variable}: R² {RSquared:0.00}, padj {AdjustedPValue:g2}");
}

/// <summary>
/// Every module against every testable column of the sample annotation: <c>module_associations.tsv</c>.
/// </summary>
public sealed class ModuleAssociations : ResultTable<ModuleAssociation>
{
    internal ModuleAssociations(AssociationTable tests)
        : base(tests.Select(test => new ModuleAssociation(test))) => Tests = tests;

    /// <summary>With each module, from 0, in the place of a PC.</summary>
    internal AssociationTable Tests { get; }

    internal override PlainTable ToTable() =>
        Tests.WithTests(new PlainTable().Whole("module", this.Select(row => (int?)row.Module)));
}
