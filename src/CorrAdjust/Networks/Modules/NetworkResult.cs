namespace CorrAdjustNet;

/// <summary>The modules of one group's network, and what they have to do with the samples and with gene sets.</summary>
[TypeFormatterSource(typeof(NotebookDisplay))]
public sealed partial class NetworkResult : IDisplayable
{
    internal NetworkResult(
        string group,
        Clustering clustering,
        NetworkLinks links,
        EnrichedSets enrichment,
        NeighbourTable neighbours
    )
    {
        Neighbours = neighbours;
        Group = group;
        Clustering = clustering;
        Links = links;
        Enrichment = enrichment;
        foreach (FeatureModule module in Modules)
        {
            module.Meaning = ModuleMeaning.Of(
                enrichment.BestOf(module.Number),
                enrichment.Collections.Select(each => each.Name)
            );
        }
    }

    /// <summary>The group of samples, "all groups" or "consensus".</summary>
    public string Group { get; }

    /// <summary>Every feature, in the annotation's order.</summary>
    public ModuleMembers Features => Clustering.Features;

    /// <summary>The modules, the largest first.</summary>
    public ModuleTable Modules => Clustering.Modules;

    /// <summary>The modules as a value, which can be saved, and scored in new samples.</summary>
    public ModuleSet ModuleSet => Clustering.Set;

    /// <summary>Each module's ten features that follow its eigengene most closely.</summary>
    public ModuleMembers Hubs => new(Modules.SelectMany(module => module.Hubs));

    /// <summary>The group's samples × the modules, in columns <c>module_k</c>. Each has variance 1.</summary>
    public FeatureMatrix Eigengenes => Clustering.Eigengenes;

    /// <summary>
    /// The modules in the Raw data, laid out as <see cref="Eigengenes"/>. Cleaning removes strong directions, and a disease
    /// is one, so traits are tested against this.
    /// </summary>
    public FeatureMatrix Activity => Clustering.Activity;

    /// <summary>The activities against the sample annotation. Empty if that has nothing to test.</summary>
    public ModuleAssociations Associations => Links.OfModules;

    /// <summary>Every feature against the sample annotation.</summary>
    public FeatureTraits FeatureTraits => Links.OfFeatures;

    /// <summary>The columns of the sample annotation that go together.</summary>
    public ConfoundedTraits ConfoundedTraits => Links.Remarks.Confounded;

    /// <summary>The gene sets that the modules are enriched for.</summary>
    public EnrichedSets Enrichment { get; }

    /// <summary>Each feature's most positively correlated partners, from which the edges were taken.</summary>
    public NeighbourTable Neighbours { get; }

    /// <summary>The studies of a consensus, with their weights. Empty for the network of one group.</summary>
    public ConsensusStudies Studies { get; internal init; } = new([]);

    /// <summary>In a consensus, the tests within each study, which <see cref="Associations"/> pools. Otherwise empty.</summary>
    public StudyAssociations StudyAssociations { get; internal init; } = new([], []);

    /// <summary>The resolution that was used.</summary>
    public double Resolution => Clustering.Found.Resolution;

    /// <summary>The least correlation of an edge. Where values were imputed, an edge needed more.</summary>
    public double MinCorr => Clustering.Graph.LeastCorrelation;

    /// <summary>At that resolution, with the clusters too small to be modules counted as they were found.</summary>
    public double Modularity => Clustering.Found.Modularity;

    internal Clustering Clustering { get; }

    internal NetworkLinks Links { get; }

    /// <summary>The result in a line.</summary>
    public override string ToString()
    {
        if (Modules.Count == 0)
            return Invariant($"No module was found among {Features.Count:N0} features.");
        int largest = Modules[0].Members.Count;
        int smallest = Modules[^1].Members.Count;
        string sizes = Wording.CountRange(smallest, largest, "feature");
        int placed = Modules.Sum(module => module.Members.Count);
        return Invariant(
            $"{Wording.Count(Modules.Count, "module")} of {sizes}, "
                + $"holding {placed:N0} of all {Features.Count:N0}."
        );
    }

    string IDisplayable.ToHtml() => $"<p>{this}</p>{((IDisplayable)Modules).ToHtml()}";

    /// <summary>Those with a specific link first, the surest at the head. The others follow by size.</summary>
    internal IEnumerable<FeatureModule> ByInterest() =>
        Associations
            .With(LinkVerdict.Specific)
            .Select(test => test.Module)
            .Union(Modules.Select(module => module.Number))
            .Select(number => Modules[number - 1]);
}
