namespace CorrAdjustNet;

/// <summary>How the correlations differ between two groups of samples.</summary>
public sealed class DiffResult
{
    internal DiffResult(string[] groups, DifferentPairs pairs, DifferentFeatures features)
    {
        Groups = groups.AsReadOnly();
        Pairs = pairs;
        Features = features;
        Modules = new DifferentModules([], groups);
    }

    /// <summary>The groups A and B.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>The pairs that differ most.</summary>
    public DifferentPairs Pairs { get; }

    /// <summary>The features with the most pairs that differ.</summary>
    public DifferentFeatures Features { get; }

    /// <summary>Whether each module is tighter in one group.</summary>
    public DifferentModules Modules { get; internal set; }

    /// <summary>The features of those modules, by the module's name.</summary>
    public ILookup<string, string> ModuleMembers { get; internal set; } = Array.Empty<string>().ToLookup(id => id);

    /// <summary>The pairs with a correlation in both groups.</summary>
    public long TestedPairs { get; internal init; }

    /// <summary>Those with an adjusted p-value of at most the level, whether listed or not.</summary>
    public long SignificantPairs { get; internal init; }

    internal double Level { get; init; }

    /// <summary>The counts.</summary>
    public override string ToString() =>
        Invariant(
            $"{SignificantPairs:N0} of {Wording.Count(TestedPairs, "pair")} differ between "
                + $"{Wording.Quote(Groups[0])} and {Wording.Quote(Groups[1])}, at an adjusted p-value of {Level}."
        )
        + (
            Modules.Count == 0
                ? ""
                : Invariant(
                    $" {Modules.Count(module => module.Differs)} of {Wording.Count(Modules.Count, "module")} are tighter in one of them."
                )
        );

    /// <summary>As a network lists them: every feature, with 0 for no module.</summary>
    internal PlainTable ToMemberTable(FeatureAnnotation features)
    {
        ILookup<string, string> modulesOf = ModuleMembers
            .SelectMany(module => module, (module, id) => (id, module.Key))
            .ToLookup(each => each.id, each => each.Key);
        (int Feature, string Module)[] rows =
        [
            .. features.Ids.SelectMany((id, j) => modulesOf[id].DefaultIfEmpty("0").Select(module => (j, module))),
        ];
        return new PlainTable()
            .Text("feature_id", rows.Select(row => features.Ids[row.Feature]))
            .Text("feature_name", rows.Select(row => features.Names[row.Feature]))
            .Text("module", rows.Select(row => row.Module));
    }
}
