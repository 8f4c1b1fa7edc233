namespace CorrAdjustNet;

/// <summary>A feature of a module that is tested or scored in other samples.</summary>
public sealed class TestedMember
{
    internal TestedMember(string id, string name, string module, double correlation)
    {
        FeatureId = id;
        FeatureName = name;
        Module = module;
        CorrEigengene = correlation;
    }

    /// <summary>Its id in the first study.</summary>
    public string FeatureId { get; }

    /// <summary>Its name there.</summary>
    public string FeatureName { get; }

    /// <summary>The module's number or name.</summary>
    public string Module { get; }

    /// <summary>Its correlation with the module's eigengene there, which is its weight in the activity.</summary>
    public double CorrEigengene { get; }

    /// <summary>The name and the module.</summary>
    public override string ToString() => $"{FeatureName}: module {Module}";
}

/// <summary>Module by module, the hubs first: the table <c>replicate_modules.tsv</c>.</summary>
public sealed class TestedModules : ResultTable<TestedMember>
{
    internal TestedModules(FeatureAnnotation features, NamedModule[] modules, double[][] weights)
        : base(modules.Zip(weights).SelectMany(each => MembersOf(features, each.First, each.Second))) =>
        Names = Array.ConvertAll(modules, module => module.Name);

    internal TestedModules(string[] names, IEnumerable<TestedMember> rows)
        : base(rows) => Names = names;

    internal string[] Names { get; }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("feature_id", this.Select(row => row.FeatureId))
            .Text("feature_name", this.Select(row => row.FeatureName))
            .Text("module", this.Select(row => row.Module))
            .Number("corr_eigengene", this.Select(row => row.CorrEigengene));

    private static IEnumerable<TestedMember> MembersOf(
        FeatureAnnotation features,
        NamedModule module,
        double[] weights
    ) =>
        module
            .Members.Zip(weights, (feature, weight) =>
                new TestedMember(features.Ids[feature], features.Names[feature], module.Name, weight)
            )
            .OrderByDescending(member => member.CorrEigengene);
}
