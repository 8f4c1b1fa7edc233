namespace CorrAdjustNet;

/// <summary>One module, tested in one other study. A number that cannot be had is NaN.</summary>
public sealed class Preservation
{
    /// <summary>A module above this is called strongly preserved. Langfelder et al. (2011) have the same bound for their own z.</summary>
    internal const double StrongZ = 10;

    private readonly PreservationScore score;

    internal Preservation(string study, string module, PreservationScore score)
    {
        Study = study;
        Module = module;
        this.score = score;
    }

    /// <summary>The study in which it is tested.</summary>
    public string Study { get; }

    /// <summary>Its number in the first study, or the name that it was given.</summary>
    public string Module { get; }

    /// <summary>Its features in the first study.</summary>
    public int Size { get; internal init; }

    /// <summary>Those of them that both studies have.</summary>
    public int Shared { get; internal init; }

    /// <summary>The mean correlation of its pairs there, each with the sign that it has in the first study.</summary>
    public double Density => score.Likeness.Density;

    /// <summary>The density in the first study, among the same features.</summary>
    public double DensityFirst => score.DensityAtHome;

    /// <summary>The correlation between its pairs' correlations in the two studies.</summary>
    public double Connectivity => score.Likeness.Connectivity;

    /// <summary>The density, in standard deviations above chance.</summary>
    public double ZDensity => score.ZDensity;

    /// <summary>The connectivity, in standard deviations above chance.</summary>
    public double ZConnectivity => score.ZConnectivity;

    /// <summary>The mean of the two. It grows with the module's size.</summary>
    public double Z => score.Z;

    /// <summary>From the permutations, so at least 1 / (1 + their number).</summary>
    public double PValue => score.PValue;

    /// <summary>Benjamini-Hochberg, over the study's modules.</summary>
    public double AdjustedPValue { get; internal init; }

    /// <summary>Whether the adjusted p-value is at most 0.05.</summary>
    public bool IsPreserved => AdjustedPValue <= Enrichment.SignificanceLevel;

    /// <summary>The outcome in words.</summary>
    public string Verdict =>
        this switch
        {
            { PValue: double.NaN } => "too few features",
            { IsPreserved: true, Z: >= StrongZ } => "strongly preserved",
            { IsPreserved: true } => "preserved",
            { BeatsEveryPermutation: true } => "needs more permutations",
            _ => "no evidence",
        };

    /// <summary>The other study's own module that is most like it; null if none shares a feature.</summary>
    public int? BestMatch { get; internal init; }

    /// <summary>The Jaccard index of the two, among the shared features.</summary>
    public double MatchJaccard { get; internal init; }

    /// <summary>The share of its features' nearest partners that recur, before cleaning.</summary>
    public double PartnersRaw { get; internal init; }

    /// <summary>The same after cleaning.</summary>
    public double PartnersClean { get; internal init; }

    internal bool BeatsEveryPermutation { get; init; }

    /// <summary>The module, the study and the verdict.</summary>
    public override string ToString() => Invariant($"Module {Module} in {Study}: {Verdict}, z {Z:0.0}");
}

/// <summary>Every module in every other study: the table <c>preservation.tsv</c>.</summary>
public sealed class PreservationTable : ResultTable<Preservation>
{
    internal PreservationTable(IEnumerable<Preservation> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("study", this.Select(row => row.Study))
            .Text("module", this.Select(row => row.Module))
            .Whole("size", this.Select(row => (int?)row.Size))
            .Whole("shared", this.Select(row => (int?)row.Shared))
            .Singles("density_first", this.Select(row => (float)row.DensityFirst))
            .Singles("density", this.Select(row => (float)row.Density))
            .Singles("connectivity", this.Select(row => (float)row.Connectivity))
            .Number("z_density", this.Select(row => Math.Round(row.ZDensity, 3)))
            .Number("z_connectivity", this.Select(row => Math.Round(row.ZConnectivity, 3)))
            .Number("z", this.Select(row => Math.Round(row.Z, 3)))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue))
            .Text("verdict", this.Select(row => row.Verdict))
            .Whole("best_match", this.Select(row => row.BestMatch))
            .Number("match_jaccard", this.Select(row => Math.Round(row.MatchJaccard, 4)))
            .Number("partners_raw", this.Select(row => Math.Round(row.PartnersRaw, 4)))
            .Number("partners_clean", this.Select(row => Math.Round(row.PartnersClean, 4)));
}
