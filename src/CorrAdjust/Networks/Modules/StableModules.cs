using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A module's features, ascending, and how well they held together in the resamples. Both are NaN without any.</summary>
/// <param name="Members">The features.</param>
/// <param name="Confidence">For each, the share of the resamples in which it stayed with most of the module.</param>
/// <param name="Stability">The mean Jaccard index with the cluster that had most of the module (Hennig 2007).</param>
internal sealed record FoundModule(int[] Members, double[] Confidence, double Stability)
{
    /// <summary>Null except in a consensus.</summary>
    public ModuleSupport? Support { get; init; }

    /// <summary>Null unless the module was found elsewhere.</summary>
    public string? Name { get; init; }
}

/// <summary>
/// Clusters each resample, keeps the edges whose ends mostly share a cluster, and clusters those. A feature that is in one
/// cluster here and in another there loses its edges, and so has no module.
/// </summary>
internal sealed class StableModules
{
    public const double LeastShareTogether = 0.7;

    private const double FeaturesPerResolution = 2000;

    public StableModules(
        Correlations correlations,
        Neighbourhoods nearest,
        NetworkOptions options,
        Execution execution,
        Action<double> advance,
        NamedModule[]? given = null
    )
    {
        int features = correlations.Undefined.Length;
        int seed = options.Seed!.Value;
        Graph = NeighbourGraph.Of(correlations, nearest, options.MinCorr);
        bool[] isJoined = Joined(Graph.Edges, features);
        Resolution = options.Resolution ?? UsualResolution(Graph.Edges, features, options.MinSize);

        int[][] resampled = execution.Map([.. Enumerable.Range(0, nearest.InResamples.Count)], ClusterResample);
        GraphEdge[] stable = resampled.Length == 0 ? Graph.Edges : [.. HoldingTogether(Graph.Edges, resampled)];
        int[] clusterOf = given is null
            ? Leiden.Cluster(CorrAdjustNet.Graph.Of(features, stable), Resolution, seed, execution)
            : ClustersOf(given, features);
        Modules = given is null
            ? Assess(LargestFirst(clusterOf, options.MinSize), resampled)
            :
            [
                .. Assess(Array.ConvertAll(given, own => own.Members), resampled)
                    .Zip(given, (module, own) => module with { Name = own.Name }),
            ];
        var whole = CorrAdjustNet.Graph.Of(features, Graph.Edges);
        Modularity = whole.Modularity(clusterOf, Resolution);
        Connectivity = [.. Enumerable.Range(0, features).Select(feature => whole.DegreeWithin(feature, clusterOf))];

        int[] ClusterResample(int resample)
        {
            advance((double)resample / nearest.InResamples.Count);
            var graph = CorrAdjustNet.Graph.Of(
                features,
                EdgesIn(nearest.InResamples, resample, isJoined, Graph.LeastCorrelation)
            );
            return Leiden.ClusterRoughly(
                graph,
                Resolution,
                SeededRandom.For(seed, RandomPurpose.Clustering, -1 - resample),
                execution.Cancellation
            );
        }
    }

    /// <summary>Of all samples.</summary>
    public NeighbourGraph Graph { get; }

    public double Resolution { get; }

    public double Modularity { get; }

    /// <summary>The largest first.</summary>
    public FoundModule[] Modules { get; private set; }

    /// <summary>By feature: the weight of its edges within its cluster.</summary>
    public double[] Connectivity { get; }

    /// <summary>Drops the members and the modules of a consensus that too few studies have, and returns those modules.</summary>
    public FoundModule[] KeepShared(AlignedGroup[] studies, int leastSize, Execution execution)
    {
        ModuleSupport[] support = ModuleSupport.Of(
            Array.ConvertAll(Modules, module => module.Members),
            studies,
            execution
        );
        ILookup<bool, FoundModule> byShared = Modules
            .Zip(support, (module, own) => module with { Support = own })
            .ToLookup(module => module.Support!.IsShared);
        FoundModule[] pruned = execution.Map([.. byShared[true]], OnlyFollowers);
        pruned =
        [
            .. pruned
                .Where(module => module.Members.Length >= leastSize)
                .OrderByDescending(module => module.Members.Length),
        ];
        support = ModuleSupport.Of(Array.ConvertAll(pruned, module => module.Members), studies, execution);
        Modules =
        [
            .. pruned
                .Zip(support, (module, own) => module with { Support = own })
                .Where(module => module.Support!.IsShared),
        ];
        return [.. byShared[false]];

        FoundModule OnlyFollowers(FoundModule module)
        {
            bool[] follows = ModuleSupport.Followers(module.Members, studies);
            return module with
            {
                Members = [.. module.Members.Where((_, n) => follows[n])],
                Confidence = [.. module.Confidence.Where((_, n) => follows[n])],
            };
        }
    }

    /// <summary>A feature in no module is a cluster of its own.</summary>
    private static int[] ClustersOf(NamedModule[] modules, int features)
    {
        int[] clusterOf = [.. Enumerable.Range(0, features)];
        foreach (NamedModule module in modules)
            Array.ForEach(module.Members, feature => clusterOf[feature] = module.Members[0]);
        return clusterOf;
    }

    private static bool[] Joined(GraphEdge[] edges, int features)
    {
        bool[] isJoined = new bool[features];
        foreach (GraphEdge edge in edges)
            isJoined[edge.First] = isJoined[edge.Second] = true;
        return isJoined;
    }

    /// <summary>
    /// Modularity splits a graph into shares, so this keeps modules of about one size however many features there are.
    /// If few features are in a large enough component, one module is much of the graph, and would be cut into pieces.
    /// </summary>
    private static double UsualResolution(GraphEdge[] edges, int features, int leastSize)
    {
        int[] parent = [.. Enumerable.Range(0, features)];
        foreach (GraphEdge edge in edges)
            parent[RootOf(edge.First)] = RootOf(edge.Second);
        int joined = Enumerable
            .Range(0, features)
            .CountBy(RootOf)
            .Where(each => each.Value >= leastSize)
            .Sum(each => each.Value);
        double sparseness = joined == 0 ? 1 : Math.Min(1, 2.0 * joined / features);
        return sparseness * Math.Max(1, features / FeaturesPerResolution);

        int RootOf(int feature)
        {
            while (parent[feature] != feature)
                feature = parent[feature] = parent[parent[feature]];
            return feature;
        }
    }

    /// <summary>Among the features that have an edge in all samples, so that chance brings no others in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<GraphEdge> EdgesIn(
        ResampledPartners partners,
        int resample,
        bool[] isJoined,
        double leastCorrelation
    )
    {
        List<GraphEdge> edges = [];
        for (int feature = 0; feature < isJoined.Length; feature++)
        {
            foreach (long rank in isJoined[feature] ? partners.RanksOf(resample, feature) : [])
            {
                int partner = RankKey.FirstOf(rank);
                float r = partners.CorrelationOf(rank);
                if (r <= 0 || r < leastCorrelation || !isJoined[partner])
                    continue;

                bool isListed =
                    partner < feature
                    && partners
                        .RanksOf(resample, partner)
                        .Contains(RankKey.Descending.Rank(RankKey.KeyOf(rank), feature));
                if (!isListed)
                    edges.Add(new GraphEdge(feature, partner, r));
            }
        }

        return edges;
    }

    private static IEnumerable<GraphEdge> HoldingTogether(GraphEdge[] edges, int[][] resampled)
    {
        foreach (GraphEdge edge in edges)
        {
            double share = ShareTogether(edge, resampled);
            if (share >= LeastShareTogether)
            {
                yield return edge with
                {
                    Weight = edge.Weight * share,
                };
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShareTogether(GraphEdge edge, int[][] resampled)
    {
        int together = 0;
        foreach (int[] clusterOf in resampled)
            together += clusterOf[edge.First] == clusterOf[edge.Second] ? 1 : 0;
        return (double)together / resampled.Length;
    }

    /// <summary>The clusters that are large enough. Of equal ones, that with the lowest feature comes first.</summary>
    private static int[][] LargestFirst(int[] clusterOf, int leastSize) =>
        [
            .. Enumerable
                .Range(0, clusterOf.Length)
                .GroupBy(feature => clusterOf[feature])
                .Select(members => members.ToArray())
                .Where(members => members.Length >= leastSize)
                .OrderByDescending(members => members.Length),
        ];

    /// <summary>Holds the modules against each resample's clusters, which are given by feature.</summary>
    public static FoundModule[] Assess(int[][] modules, int[][] resampled)
    {
        Dictionary<int, int>[] sizes = Array.ConvertAll(resampled, clusterOf =>
            clusterOf.CountBy(cluster => cluster).ToDictionary()
        );
        return Array.ConvertAll(modules, members =>
        {
            int[] stays = new int[members.Length];
            double jaccardSum = 0;
            foreach (var (clusterOf, sizeOf) in resampled.Zip(sizes))
            {
                var (home, shared) = members.CountBy(feature => clusterOf[feature]).MaxBy(cluster => cluster.Value);
                jaccardSum += (double)shared / (members.Length + sizeOf[home] - shared);
                for (int n = 0; n < members.Length; n++)
                    stays[n] += clusterOf[members[n]] == home ? 1 : 0;
            }

            return new FoundModule(
                members,
                Array.ConvertAll(stays, count => (double)count / resampled.Length),
                jaccardSum / resampled.Length
            );
        });
    }
}
