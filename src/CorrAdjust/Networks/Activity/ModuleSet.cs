namespace CorrAdjustNet;

/// <summary>Modules with all that it takes to score them in new samples: members, weights, and the training scale.</summary>
public sealed partial class ModuleSet
{
    internal ModuleSet(TestedModules members, ScoringBasis basis, ModuleScore?[] scores)
    {
        Members = members;
        Basis = basis;
        Scores = scores;
    }

    /// <summary>The modules' numbers, or the names that they were given.</summary>
    public IReadOnlyList<string> Names => Members.Names.AsReadOnly();

    /// <summary>Module by module, the hubs first.</summary>
    public TestedModules Members { get; }

    internal ScoringBasis Basis { get; }

    /// <summary>Null for a module of which the training study had too few features.</summary>
    internal ModuleScore?[] Scores { get; }

    internal Origin Origin { get; init; } = Origin.InMemory("the modules");

    /// <summary>Only the members, for the options that take modules from elsewhere.</summary>
    public ModuleList ToList() =>
        new([.. Members.Select(each => each.FeatureId)], [.. Members.Select(each => each.Module)], Origin)
        {
            FeatureNames = [.. Members.Select(each => each.FeatureName)],
        };

    /// <summary>The counts.</summary>
    public override string ToString() =>
        $"{Wording.Count(Names.Count, "module")} with {Wording.Count(Members.Count, "feature")}";

    /// <summary>Of several studies, the scale is that of the one with most of the modules' features.</summary>
    internal static ModuleSet Of(TestedModules members, ModuleProfiles[] studies)
    {
        ModuleProfiles fullest = studies.MaxBy(study => study.Scores.Sum(score => score?.Members.Length ?? 0))!;
        return new ModuleSet(members, fullest.Basis!, fullest.Scores);
    }
}

/// <summary>What new samples are matched to, and scaled by.</summary>
/// <param name="Features">Those of the training study.</param>
/// <param name="Options">Of its model.</param>
/// <param name="Scale">Learned from its samples.</param>
internal sealed record ScoringBasis(FeatureAnnotation Features, CorrAdjustOptions Options, ActivityScale Scale);
