namespace CorrAdjustNet;

/// <summary>A module's activity in one study, tested against one of that study's variables.</summary>
public sealed class StudyAssociation
{
    internal StudyAssociation(string study, string module, Association test)
    {
        Study = study;
        Module = module;
        Test = new ModuleAssociation(test);
        Source = test;
    }

    /// <summary>The study's name.</summary>
    public string Study { get; }

    /// <summary>The module's number or name.</summary>
    public string Module { get; }

    /// <summary>The test. Its p-value is adjusted within the study.</summary>
    public ModuleAssociation Test { get; }

    internal Association Source { get; }

    /// <summary>The study, the module and the test.</summary>
    public override string ToString() =>
        Invariant($"{Study}, module {Module}, {Test.Variable}: R² {Test.RSquared:0.00}, padj {Test.AdjustedPValue:g2}");
}

/// <summary>Every module against the variables of every study.</summary>
public sealed class StudyAssociations : ResultTable<StudyAssociation>
{
    internal StudyAssociations(IEnumerable<StudyAssociation> rows)
        : base(rows) { }

    internal static StudyAssociations Of(IEnumerable<ModuleProfiles> activities, IReadOnlyList<string> modules) =>
        new(
            activities.SelectMany(each =>
                each.Test().Select(test => new StudyAssociation(each.Study.Name, modules[test.PC], test))
            )
        );

    internal override PlainTable ToTable() =>
        new AssociationTable(this.Select(row => row.Source)).WithTests(
            new PlainTable().Text("study", this.Select(row => row.Study)).Text("module", this.Select(row => row.Module))
        );
}
