namespace CorrAdjustNet;

/// <summary>A graph's modules, each with its eigengene.</summary>
internal sealed class Clustering
{
    private const double FeaturesPerResolution = 2000;

    /// <param name="edges">Over the features.</param>
    /// <param name="cleaned">The data that it was made from.</param>
    /// <param name="job">Names the features and the samples.</param>
    /// <param name="options">With the seed settled.</param>
    public Clustering(NeighbourGraph edges, CleanedGroup cleaned, Analysis job, NetworkOptions options)
    {
        GroupData group = cleaned.Best;
        Graph = edges;
        Resolution = options.Resolution ?? UsualResolution(edges, group.Data.Count);
        FeatureAnnotation features = job.Model.Features;
        var graph = CorrAdjustNet.Graph.Of(features.Count, edges.Edges);
        int[] clusterOf = Leiden.Cluster(graph, Resolution, options.Seed!.Value, job.Execution);
        Modularity = graph.Modularity(clusterOf, Resolution);

        int[][] modules = LargestFirst(clusterOf, options.MinSize);
        Execution alone = job.Execution with { Threads = 1 };
        Eigengene[] eigengenes = job.Execution.Map(modules, members => Eigengene.Of(members, group, alone));
        Modules = new ModuleTable(modules.Select(Describe));
        var samples = new Ids(group.Rows.Select(row => job.Data.Samples[row]), "the samples");
        Eigengenes = AsMatrix([.. eigengenes.Select(each => each.Values)], samples);
        Activity = AsMatrix(
            [.. eigengenes.Zip(modules, (each, members) => each.ActivityIn(members, cleaned.Raw))],
            samples
        );

        Dictionary<int, ModuleMember> placed = Modules
            .SelectMany(module => module.Members)
            .ToDictionary(member => member.Feature);
        Features = new ModuleMembers(
            Enumerable
                .Range(0, features.Count)
                .Select(j => placed.GetValueOrDefault(j) ?? new ModuleMember(features, j, 0, double.NaN, double.NaN))
        );

        FeatureModule Describe(int[] members, int n)
        {
            IEnumerable<ModuleMember> rows = members.Zip(eigengenes[n].Correlations, (j, correlation) =>
                new ModuleMember(features, j, n + 1, correlation, graph.DegreeWithin(j, clusterOf))
            );
            return new FeatureModule(n + 1, rows, eigengenes[n].VarianceExplained);
        }
    }

    public NeighbourGraph Graph { get; }

    public double Resolution { get; }

    public double Modularity { get; }

    public ModuleTable Modules { get; }

    public ModuleMembers Features { get; }

    public FeatureMatrix Eigengenes { get; }

    public FeatureMatrix Activity { get; }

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

    private static FeatureMatrix AsMatrix(double[][] byModule, Ids samples)
    {
        var names = new Ids(byModule.Select((_, n) => Invariant($"module_{n + 1}")), "the modules");
        var values = new Columns(samples.Count, names.Count, [.. byModule.SelectMany(each => each)]);
        return new FeatureMatrix(samples, names, values, Origin.InMemory("the modules"));
    }

    /// <summary>
    /// Modularity splits a graph into shares, so this keeps modules of about one size however many features there are.
    /// If few features have an edge, one module is much of the graph, and would be cut into pieces.
    /// </summary>
    private static double UsualResolution(NeighbourGraph graph, int features)
    {
        int joined = graph.Edges.SelectMany(edge => new[] { edge.First, edge.Second }).Distinct().Count();
        double sparseness = joined == 0 ? 1 : Math.Min(1, 2.0 * joined / features);
        return sparseness * Math.Max(1, features / FeaturesPerResolution);
    }
}
