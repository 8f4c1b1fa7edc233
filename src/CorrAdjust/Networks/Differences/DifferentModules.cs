namespace CorrAdjustNet;

/// <summary>One module in two groups. With too few features that vary in both, its numbers are NaN.</summary>
public sealed class DifferentModule
{
    internal DifferentModule(string module, int size)
    {
        Module = module;
        Size = size;
    }

    /// <summary>Its number, or the name that it was given.</summary>
    public string Module { get; }

    /// <summary>Its features that vary in both groups.</summary>
    public int Size { get; }

    /// <summary>The mean correlation of its pairs in the group A. A feature that runs against the module is turned.</summary>
    public double CorrA { get; internal init; } = double.NaN;

    /// <summary>The same in the group B.</summary>
    public double CorrB { get; internal init; } = double.NaN;

    /// <summary>From permutations of the groups' labels, so at least 0.00005.</summary>
    public double PValue { get; internal init; } = double.NaN;

    /// <summary>Benjamini-Hochberg, over the modules.</summary>
    public double AdjustedPValue { get; internal set; }

    internal bool Differs => AdjustedPValue <= Enrichment.SignificanceLevel;

    internal string[] HubNames { get; init; } = [];

    /// <summary>For each group, hubs × hubs.</summary>
    internal Columns[] HubCorrelations { get; init; } = [];

    /// <summary>The module and its test.</summary>
    public override string ToString() =>
        Invariant($"Module {Module}: r {CorrA:0.00} and {CorrB:0.00}, padj {AdjustedPValue:g2}");
}

/// <summary>Whether each module is tighter in one group: the table <c>diff_modules.tsv</c>.</summary>
public sealed class DifferentModules : ResultTable<DifferentModule>
{
    private readonly string[] groups;

    internal DifferentModules(IEnumerable<DifferentModule> rows, string[] groups)
        : base(rows) => this.groups = groups;

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("module", this.Select(row => row.Module))
            .Whole("size", this.Select(row => (int?)row.Size))
            .Text("hubs", this.Select(row => string.Join(", ", row.HubNames.Take(5))))
            .Number("corr_" + groups[0], this.Select(row => Math.Round(row.CorrA, 4)))
            .Number("corr_" + groups[1], this.Select(row => Math.Round(row.CorrB, 4)))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue))
            .Text("tighter_in", this.Select(row => row.Differs ? groups[row.CorrA > row.CorrB ? 0 : 1] : null));
}
