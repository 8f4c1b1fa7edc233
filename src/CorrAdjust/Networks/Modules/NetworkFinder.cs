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
    public static StableModules Cluster(
        Correlations correlations,
        NetworkOptions options,
        Execution execution,
        Reporter reporter
    )
    {
        Neighbourhoods nearest = FindNeighbours(correlations, options, new Lane(execution, reporter));
        reporter.Begin("Finding the modules");
        return new StableModules(correlations, nearest, options, execution, reporter.Advance, given: null);
    }

    public NetworkResult OfGroup(StudyGroup group)
    {
        var raw = new GroupCorrelations(group.Cleaned.Raw);
        var clean = group.Cleaned.Clean is { } after ? new GroupCorrelations(after) : null;
        var (found, sets) = FindAndTest([group], raw, clean, () => new GroupCorrelations(group.Unlearned.Group));
        var table = new NeighbourTable(found.Neighbours, index, hasClean: clean is not null, hasAdjusted: false);
        return new NetworkResult(group.Name, found.Clustering, found.Links, sets, table);
    }

    public NetworkResult OfStudies(StudyGroup[] given)
    {
        reporter.Begin("Weighing the studies");
        var (weights, agreement) = StudyWeights.Of(Array.ConvertAll(given, study => study.Best), execution);
        StudyGroup[] studies = [.. given.Zip(weights, (study, weight) => study with { Weight = weight })];
        var parts = new ConsensusStudies(studies.Zip(agreement, (study, own) => new ConsensusStudy(study, own)));
        WarnOfStrangers(parts);

        var (found, sets) = FindAndTest(studies, Pooled(study => study.Raw), Pooled(study => study.Best), () =>
            Pooled(study => study.Unlearned)
        );
        var table = new NeighbourTable(found.Neighbours, index, hasClean: true, hasAdjusted: false)
        {
            Studies = Array.ConvertAll(studies, study => study.Name),
        };
        return new NetworkResult(Consensus, found.Clustering, found.Links, sets, table)
        {
            Studies = parts,
            StudyAssociations = new(found.Links.ByStudy, [.. found.Clustering.Modules.Select(module => module.Name)]),
        };

        PooledCorrelations Pooled(Converter<StudyGroup, AlignedGroup> data) =>
            new(Array.ConvertAll(studies, data), weights);
    }

    private static Neighbourhoods FindNeighbours(Correlations correlations, NetworkOptions options, Lane lane)
    {
        lane.Reporter.Begin("Finding the neighbours");
        var query = NeighbourQuery.Positive(correlations.Undefined.Length, options.Neighbours);
        return Neighbourhoods.Find(
            correlations,
            query,
            options.Resamples,
            options.Seed!.Value,
            lane.Execution,
            lane.Reporter.Advance
        );
    }

    private (Found Network, EnrichedSets Sets) FindAndTest(
        StudyGroup[] studies,
        Correlations raw,
        Correlations? clean,
        Func<Correlations> withoutLearning
    )
    {
        bool needsCheck =
            Given is null
            && Enrichment.Memberships.Length > 0
            && studies.Any(study => study.WithoutLearning is not null);
        Found? found = null;
        FoundModule[]? unlearned = null;
        Action<Lane>[] check = needsCheck ? [ClusterWithoutLearning] : [];
        SideBySide.Run(execution, reporter, [lane => found = Find(studies, raw, clean, lane), .. check]);
        return (
            found!,
            Enrichment.Test(found!.Clustering.Found.Modules, unlearned, (clean ?? raw).Undefined, reporter)
        );

        void ClusterWithoutLearning(Lane lane) =>
            unlearned = Cluster(
                withoutLearning(),
                options,
                lane.Execution,
                lane.Reporter.About("without the learning")
            ).Modules;
    }

    private Found Find(StudyGroup[] studies, Correlations raw, Correlations? clean, Lane whole)
    {
        Neighbourhoods nearest = FindNeighbours(clean ?? raw, options, whole);
        Clustering? clustering = null;
        NetworkLinks? links = null;
        Neighbour[] neighbours = [];
        SideBySide.Run(whole.Execution, whole.Reporter, FindModules, RankNeighbours);
        return new Found(clustering!, links!, neighbours);

        void FindModules(Lane lane)
        {
            lane.Reporter.Begin("Finding the modules");
            var modules = new StableModules(clean ?? raw, nearest, options, execution, lane.Reporter.Advance, Given);
            if (studies.Length > 1 && Given is null)
            {
                FoundModule[] unshared = modules.KeepShared(
                    Array.ConvertAll(studies, study => study.Best),
                    options.MinSize,
                    execution
                );
                NoteUnshared(unshared, studies, lane.Reporter);
            }

            WarnIfFewPlaced(modules, lane.Reporter);
            lane.Reporter.Begin("Describing the modules");
            clustering = new Clustering(modules, features, studies, execution);
            links = new NetworkLinks(clustering, execution, lane.Reporter);
        }

        void RankNeighbours(Lane lane)
        {
            lane.Reporter.Begin("Ranking the neighbours");
            var ranking = new NeighbourRanking(
                index,
                new PairTypes(null, features, "The network"),
                raw,
                clean,
                execution
            );
            neighbours = ranking.Describe(nearest, lane.Reporter.Advance);
            if (clean is PooledCorrelations pooled)
                AddEachStudy(neighbours, pooled);
        }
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

    private void NoteUnshared(FoundModule[] clusters, StudyGroup[] studies, Reporter told)
    {
        foreach (FoundModule cluster in clusters)
        {
            string[] holding = [.. studies.Where((_, n) => cluster.Support!.Holds[n]).Select(study => study.Name)];
            told.Note(
                $"A cluster of {Wording.Count(cluster.Members.Length, "feature")} ({Wording.Few(cluster.Members.Select(j => features.Names[j]))}) "
                    + $"is no module of the consensus, since it holds {(holding.Length == 0 ? "in no study" : $"only in {Wording.Few(holding)}")}."
            );
        }
    }

    private void WarnIfFewPlaced(StableModules found, Reporter told)
    {
        int placed = found.Modules.Sum(module => module.Members.Length);
        if (10L * placed >= features.Count || Given is not null)
            return;

        told.Warn(
            WarningKind.FewInModules,
            $"{(placed == 0 ? "None" : Invariant($"Only {placed:N0}"))} of {features.Count:N0} features are in a module. "
                + $"An edge needed a correlation of {found.Graph.LeastCorrelation:0.00}, "
                + $"and a module {options.MinSize} features that stay together. "
                + $"Lowering {Option("MinSize")}, {Option("Resolution")} or {Option("MinCorr")} places more, "
                + $"but with a low {Option("MinCorr")} even noise forms modules."
        );
    }

    private sealed record Found(Clustering Clustering, NetworkLinks Links, Neighbour[] Neighbours);
}
