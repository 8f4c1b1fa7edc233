namespace CorrAdjustNet;

/// <summary>How much of one module new data has.</summary>
public sealed class ModuleCoverage
{
    internal ModuleCoverage(string module, int size, int present)
    {
        Module = module;
        Size = size;
        Present = present;
    }

    /// <summary>Its number or name.</summary>
    public string Module { get; }

    /// <summary>Its features.</summary>
    public int Size { get; }

    /// <summary>Those of them that the data has.</summary>
    public int Present { get; }

    /// <summary>Whether the data has at least half of them. If not, the module's activity is left empty.</summary>
    public bool IsScored => 2 * Present >= Size && Present >= ModuleScore.FewestMembers;

    /// <summary>The module and the counts.</summary>
    public override string ToString() => Invariant($"Module {Module}: {Present} of {Size} features");
}

/// <summary>A row for each module: the table <c>module_coverage.tsv</c>.</summary>
public sealed class ModuleCoverages : ResultTable<ModuleCoverage>
{
    internal ModuleCoverages(IEnumerable<ModuleCoverage> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("module", this.Select(row => row.Module))
            .Whole("size", this.Select(row => (int?)row.Size))
            .Whole("present", this.Select(row => (int?)row.Present))
            .Text("scored", this.Select(row => row.IsScored ? "yes" : "no"));
}

/// <summary>Known modules in new samples.</summary>
public sealed class ActivityResult
{
    internal ActivityResult(ModuleProfiles activity, ModuleCoverages coverage, StudyLinks links, TraitRemarks remarks)
    {
        string[] names = [.. coverage.Select(module => module.Module)];
        Activity = ModuleProfiles.Stacked([activity], names);
        Coverage = coverage;
        Associations = new StudyAssociations([links], names);
        ConfoundedTraits = remarks.Confounded;
    }

    /// <summary>Samples × modules, in standard deviations from the mean of the training samples.</summary>
    public FeatureMatrix Activity { get; }

    /// <summary>How many of each module's features the data has.</summary>
    public ModuleCoverages Coverage { get; }

    /// <summary>The activities against the sample annotation. Empty if that has nothing to test.</summary>
    public StudyAssociations Associations { get; }

    /// <summary>The columns of the sample annotation that go together.</summary>
    public ConfoundedTraits ConfoundedTraits { get; }

    /// <summary>The counts.</summary>
    public override string ToString() =>
        Invariant(
            $"Scored {Coverage.Count(module => module.IsScored)} of {Wording.Count(Coverage.Count, "module")} "
                + $"in {Wording.Count(Activity.SampleCount, "sample")}."
        );
}
