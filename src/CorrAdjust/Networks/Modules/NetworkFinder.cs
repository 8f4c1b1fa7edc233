namespace CorrAdjustNet;

/// <summary>The steps from cleaned data to a network: find neighbours, cluster them, and describe the modules.</summary>
/// <param name="index">The features, and the known pairs that the neighbours are marked by.</param>
/// <param name="options">With the seed settled.</param>
/// <param name="execution">How to run.</param>
/// <param name="reporter">Gets the news.</param>
internal sealed class NetworkFinder(PairIndex index, NetworkOptions options, Execution execution, Reporter reporter)
{
    public const string Consensus = "consensus";

    private readonly FeatureAnnotation features = index.Features;

    public required ModuleEnrichment Enrichment { get; init; }

    /// <summary>Modules to describe, in place of those that clustering would find.</summary>
    public NamedModule[]? Given { get; init; }

    /// <summary>Only the modules.</summary>
    public static (Neighbourhoods Nearest, StableModules Modules) Cluster(
        Correlations correlations,
        NetworkOptions options,
        Execution execution,
        Reporter reporter,
        NamedModule[]? given = null
    )
    {
        reporter.Begin("Finding the neighbours");
        var query = NeighbourQuery.Positive(correlations.Undefined.Length, options.Neighbours);
        var nearest = Neighbourhoods.Find(
            correlations,
            query,
            options.Resamples,
            options.Seed!.Value,
            execution,
            reporter.Advance
        );

        reporter.Begin("Finding the modules");
        return (nearest, new StableModules(correlations, nearest, options, execution, reporter.Advance, given));
    }

    public NetworkResult OfGroup(StudyGroup group)
    {
        var raw = new GroupCorrelations(group.Cleaned.Raw);
        var clean = group.Cleaned.Clean is { } after ? new GroupCorrelations(after) : null;
        var (clustering, neighbours) = Find([group], raw, clean);
        return new NetworkResult(
            group.Name,
            clustering,
            new NetworkLinks(clustering, execution, reporter),
            TestSets(clustering, clean ?? raw, [group], () => new GroupCorrelations(group.Unlearned.Group)),
            new NeighbourTable(neighbours, index, hasClean: clean is not null, hasAdjusted: false)
        );
    }

    public NetworkResult OfStudies(StudyGroup[] given)
    {
        reporter.Begin("Weighing the studies");
        var (weights, agreement) = StudyWeights.Of(Array.ConvertAll(given, study => study.Best), execution);
        StudyGroup[] studies = [.. given.Zip(weights, (study, weight) => study with { Weight = weight })];
        var parts = new ConsensusStudies(studies.Zip(agreement, (study, own) => new ConsensusStudy(study, own)));
        WarnOfStrangers(parts);

        var raw = new PooledCorrelations(Array.ConvertAll(studies, study => study.Raw), weights);
        var clean = new PooledCorrelations(Array.ConvertAll(studies, study => study.Best), weights);
        var (clustering, neighbours) = Find(studies, raw, clean);
        AddEachStudy(neighbours, clean);

        var links = new NetworkLinks(clustering, execution, reporter);
        var table = new NeighbourTable(neighbours, index, hasClean: true, hasAdjusted: false)
        {
            Studies = Array.ConvertAll(studies, study => study.Name),
        };
        return new NetworkResult(
            Consensus,
            clustering,
            links,
            TestSets(clustering, clean, studies, () =>
                new PooledCorrelations(Array.ConvertAll(studies, study => study.Unlearned), weights)
            ),
            table
        )
        {
            Studies = parts,
            StudyAssociations = new(links.ByStudy, [.. clustering.Modules.Select(module => module.Name)]),
        };
    }

    private (Clustering Clustering, Neighbour[] Neighbours) Find(
        StudyGroup[] studies,
        Correlations raw,
        Correlations? clean
    )
    {
        var (nearest, modules) = Cluster(clean ?? raw, options, execution, reporter, Given);
        if (studies.Length > 1 && Given is null)
        {
            NoteUnshared(
                modules.KeepShared(Array.ConvertAll(studies, study => study.Best), options.MinSize, execution),
                studies
            );
        }

        WarnIfFewPlaced(modules);

        reporter.Begin("Ranking the neighbours");
        Neighbour[] neighbours = new NeighbourRanking(
            index,
            new PairTypes(null, features, "The network"),
            raw,
            clean,
            execution
        ).Describe(nearest, reporter.Advance);

        reporter.Begin("Describing the modules");
        return (new Clustering(modules, features, studies, execution), neighbours);
    }

    private EnrichedSets TestSets(
        Clustering clustering,
        Correlations best,
        StudyGroup[] studies,
        Func<Correlations> withoutLearning
    )
    {
        FoundModule[] modules = clustering.Found.Modules;
        bool needsCheck =
            modules.Length > 0
            && Given is null
            && Enrichment.Memberships.Length > 0
            && studies.Any(study => study.WithoutLearning is not null);
        FoundModule[]? unlearned = needsCheck
            ? Cluster(withoutLearning(), options, execution, reporter.About("without the learning")).Modules.Modules
            : null;
        return Enrichment.Test(modules, unlearned, best.Undefined);
    }

    private void AddEachStudy(Neighbour[] neighbours, PooledCorrelations pooled)
    {
        float[][] byStudy = pooled.InEachStudy(Array.ConvertAll(neighbours, row => row.Link), execution);
        foreach (var (n, row) in neighbours.Index())
        {
            float[] own = Array.ConvertAll(byStudy, study => study[n]);
            row.CorrByStudy = own;
            row.Heterogeneity = pooled.Heterogeneity(row.Link, own);
        }
    }

    private void WarnOfStrangers(ConsensusStudies studies)
    {
        string[] strangers =
        [
            .. studies.Where(study => study.Agreement < StudyWeights.LeastAgreement).Select(study => study.Name),
        ];
        if (strangers.Length > 0)
        {
            reporter.Warn(
                WarningKind.OddStudy,
                $"The correlations of {Wording.Few(strangers, 8)} have next to nothing in common with those of any other study. "
                    + $"Check that the features are named rightly, and that the studies are of one tissue."
            );
        }
    }

    private void NoteUnshared(FoundModule[] clusters, StudyGroup[] studies)
    {
        foreach (FoundModule cluster in clusters)
        {
            string[] holding = [.. studies.Where((_, n) => cluster.Support!.Holds[n]).Select(study => study.Name)];
            reporter.Note(
                $"A cluster of {Wording.Count(cluster.Members.Length, "feature")} ({Wording.Few(cluster.Members.Select(j => features.Names[j]))}) "
                    + $"is no module of the consensus, since it holds {(holding.Length == 0 ? "in no study" : $"only in {Wording.Few(holding)}")}."
            );
        }
    }

    private void WarnIfFewPlaced(StableModules found)
    {
        int placed = found.Modules.Sum(module => module.Members.Length);
        if (10L * placed >= features.Count || Given is not null)
            return;

        reporter.Warn(
            WarningKind.FewInModules,
            $"Only {placed:N0} of {features.Count:N0} features are in a module. "
                + $"An edge needed a correlation of {found.Graph.LeastCorrelation:0.00}, "
                + $"and a module {options.MinSize} features that stay together. "
                + $"Lowering {Option("MinSize")}, {Option("Resolution")} or {Option("MinCorr")} places more, "
                + $"but with a low {Option("MinCorr")} even noise forms modules."
        );
    }
}
