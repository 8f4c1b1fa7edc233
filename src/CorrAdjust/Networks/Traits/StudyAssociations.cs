namespace CorrAdjustNet;

/// <summary>A module's activity in one study, tested against one of that study's traits. P-values are adjusted within the study.</summary>
public sealed record StudyAssociation : TraitTest
{
    internal StudyAssociation(string study, string module, TraitTest test)
        : base(test)
    {
        Study = study;
        Module = module;
    }

    /// <summary>The study's name.</summary>
    public string Study { get; }

    /// <summary>The module's number or name.</summary>
    public string Module { get; }

    /// <summary>The study, the module and the test.</summary>
    public override string ToString() => $"{Study}, module {Module}, {base.ToString()}";
}

/// <summary>Every module against the variables of every study.</summary>
public sealed class StudyAssociations : ResultTable<StudyAssociation>
{
    internal StudyAssociations(IEnumerable<StudyLinks> studies, IReadOnlyList<string> modules)
        : base(
            studies.SelectMany(each =>
                each.Tests.Rows((module, test) => new StudyAssociation(each.Study.Name, modules[module], test))
            )
        ) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("study", this.Select(row => row.Study))
            .Text("module", this.Select(row => row.Module))
            .Links(this);
}
