namespace CorrAdjustNet;

/// <summary>A feature's place in the network.</summary>
public sealed class ModuleMember
{
    internal ModuleMember(FeatureAnnotation features, int feature, int module)
    {
        Feature = feature;
        FeatureId = features.Ids[feature];
        FeatureName = features.Names[feature];
        Module = module;
        ShownName = features.HasSeveralTypes ? $"{FeatureName} ({features.Types[feature]})" : FeatureName;
    }

    /// <summary>The feature's id.</summary>
    public string FeatureId { get; }

    /// <summary>The feature's name.</summary>
    public string FeatureName { get; }

    /// <summary>From 1, the largest first; 0 for none.</summary>
    public int Module { get; }

    /// <summary>Its correlation with its module's eigengene, which WGCNA calls kME; NaN without a module.</summary>
    public double CorrEigengene { get; internal init; } = double.NaN;

    /// <summary>The sum of the correlations along its edges within its module; NaN without a module.</summary>
    public double Connectivity { get; internal init; } = double.NaN;

    /// <summary>The share of the resamples in which it stays with most of its module; NaN without a module.</summary>
    public double Confidence { get; internal init; } = double.NaN;

    internal int Feature { get; }

    /// <summary>With its assay, if there are several.</summary>
    internal string ShownName { get; }

    /// <summary>The name and the module.</summary>
    public override string ToString() =>
        Module == 0
            ? $"{FeatureName}: no module"
            : Invariant($"{FeatureName}: module {Module}, r {CorrEigengene:0.00}");
}

/// <summary>Features with their modules: the tables <c>modules.tsv</c> and <c>hubs.tsv</c>.</summary>
public sealed class ModuleMembers : ResultTable<ModuleMember>
{
    internal ModuleMembers(IEnumerable<ModuleMember> rows)
        : base(rows) { }

    internal override PlainTable ToTable() =>
        WithPlaces(
            new PlainTable()
                .Text("feature_id", this.Select(row => row.FeatureId))
                .Text("feature_name", this.Select(row => row.FeatureName))
        );

    internal PlainTable WithPlaces(PlainTable labels) =>
        labels
            .Whole("module", this.Select(row => (int?)row.Module))
            .Number("corr_eigengene", this.Select(row => row.CorrEigengene))
            .Number("connectivity", this.Select(row => Math.Round(row.Connectivity, 6)))
            .Number("confidence", this.Select(row => Math.Round(row.Confidence, 3)));
}
