namespace CorrAdjustNet;

/// <summary>Features that are more closely joined to each other than to the rest.</summary>
public sealed class FeatureModule
{
    private const int HubCount = 10;

    internal FeatureModule(int number, IEnumerable<ModuleMember> members, double varianceExplained, double stability)
    {
        Number = number;
        Members = new ModuleMembers(members.OrderByDescending(member => member.CorrEigengene));
        VarianceExplained = varianceExplained;
        Stability = stability;
    }

    /// <summary>From 1, the largest first.</summary>
    public int Number { get; }

    /// <summary>What the tables call it: the name that it was given, or else its number.</summary>
    public string Name => GivenName ?? Invariant($"{Number}");

    /// <summary>Those most correlated with the eigengene first.</summary>
    public ModuleMembers Members { get; }

    /// <summary>The first ten of the members.</summary>
    public ModuleMembers Hubs => new(Members.Take(HubCount));

    /// <summary>The eigengene's share of the standardised members' variance.</summary>
    public double VarianceExplained { get; }

    /// <summary>How well the resamples find it again, from 0 to 1: its mean Jaccard index with its match in each.</summary>
    public double Stability { get; }

    /// <summary>In a consensus, the mean correlation of its pairs in each study, or NaN. Otherwise empty.</summary>
    public IReadOnlyList<double> CorrByStudy { get; internal init; } = [];

    /// <summary>In a consensus, the studies in which its features clearly vary together: at least two. Otherwise empty.</summary>
    public IReadOnlyList<string> HoldsIn { get; internal init; } = [];

    /// <summary>Its best pathway and cell type.</summary>
    public ModuleMeaning Meaning { get; internal set; } = ModuleMeaning.None;

    /// <summary>For a figure: its meaning, or else its first hubs.</summary>
    internal string Caption => Meaning.Briefly ?? FirstHubs(2);

    internal string? GivenName { get; init; }

    /// <summary>The size and the first hubs.</summary>
    public override string ToString() =>
        Invariant($"Module {Name}: {Wording.Count(Members.Count, "feature")}, around {FirstHubs(3)}");

    internal string FirstHubs(int count) => string.Join(", ", Members.Take(count).Select(hub => hub.ShownName));
}

/// <summary>A row for each module: the table <c>module_summary.tsv</c>.</summary>
public sealed class ModuleTable : ResultTable<FeatureModule>
{
    internal ModuleTable(IEnumerable<FeatureModule> rows)
        : base(rows) { }

    /// <summary>Those of a consensus.</summary>
    internal string[] Studies { get; init; } = [];

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable()
            .Whole("module", this.Select(row => (int?)row.Number))
            .Whole("size", this.Select(row => (int?)row.Members.Count))
            .Number("variance_explained", this.Select(row => row.VarianceExplained))
            .Text("hubs", this.Select(row => row.FirstHubs(5)))
            .Number("stability", this.Select(row => Math.Round(row.Stability, 3)))
            .Text("label", this.Select(row => row.Meaning.ToString()))
            .Text("pathway", this.Select(row => row.Meaning.Pathway))
            .Text("cell_type", this.Select(row => row.Meaning.CellType))
            .Text("chromosome_arm", this.Select(row => row.Meaning.ChromosomeArm));
        if (Studies.Length > 0)
            table.Text("holds_in", this.Select(row => string.Join(", ", row.HoldsIn)));
        foreach (var (n, study) in Studies.Index())
            table.Number("corr_in_" + study, this.Select(row => Math.Round(row.CorrByStudy[n], 4)));
        return table;
    }
}
