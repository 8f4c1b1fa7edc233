using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The Leiden algorithm of Traag, Waltman and van Eck (2019), for modularity. Its refinement takes the best merge,
/// where the paper draws one at random.
/// </summary>
internal sealed class Leiden
{
    // Independent searches, of which the best is kept. Their number is part of what a seed gives.
    private const int Searches = 4;
    private const int MostIterations = 50;
    private const int RoughIterations = 2;

    // An iteration that adds less modularity is the last.
    private const double LeastProgress = 1e-6;

    // A move must gain more than rounding could, as a share of the node's degree.
    private const double LeastGain = 1e-12;

    private readonly SeededRandom random;

    // Joining nodes of degrees a and b gains the weight between them, less cost · a · b.
    private readonly double cost;

    private Leiden(double cost, SeededRandom random)
    {
        this.cost = cost;
        this.random = random;
    }

    /// <summary>To cluster so many graphs beside one of its own. Each search holds further graphs.</summary>
    public static long BytesNeeded(int nodes, long edges, int graphs, Execution execution) =>
        (1 + Math.Min(Math.Max(Searches, graphs), execution.Threads)) * (100L * nodes + 48 * edges);

    /// <summary>Each node's community. Every community is connected.</summary>
    public static int[] Cluster(Graph graph, double resolution, int seed, Execution execution)
    {
        if (graph.TotalDegree == 0)
            return EachAlone(graph.Count);
        int[][] found = execution.Map(EachAlone(Searches), number =>
            Search(
                graph,
                resolution,
                SeededRandom.For(seed, RandomPurpose.Clustering, number),
                MostIterations,
                execution.Cancellation
            )
        );
        return found.MaxBy(labels => graph.Modularity(labels, resolution))!;
    }

    /// <summary>One short search, for one of many graphs whose communities are then counted together.</summary>
    public static int[] ClusterRoughly(
        Graph graph,
        double resolution,
        SeededRandom random,
        CancellationToken cancellation
    ) =>
        graph.TotalDegree == 0
            ? EachAlone(graph.Count)
            : Search(graph, resolution, random, RoughIterations, cancellation);

    private static int[] Search(
        Graph graph,
        double resolution,
        SeededRandom random,
        int iterations,
        CancellationToken cancellation
    )
    {
        var leiden = new Leiden(resolution / graph.TotalDegree, random);
        int[] labels = EachAlone(graph.Count);
        double modularity = double.NegativeInfinity;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            labels = leiden.Iterate(graph, labels);
            if (iteration == iterations - 1)
                break;

            double before = modularity;
            modularity = graph.Modularity(labels, resolution);
            if (modularity < before + LeastProgress)
                break;
        }

        return graph.ConnectedParts(labels);
    }

    private static int[] EachAlone(int nodes) => [.. Enumerable.Range(0, nodes)];

    /// <summary>Numbers the labels from 0 without a gap, in place, and returns how many there are.</summary>
    private static int Renumber(int[] labels)
    {
        int[] numberFromOne = new int[labels.Length];
        int count = 0;
        foreach (ref int label in labels.AsSpan())
        {
            if (numberFromOne[label] == 0)
                numberFromOne[label] = ++count;
            label = numberFromOne[label] - 1;
        }

        return count;
    }

    /// <summary>
    /// Moves nodes, merges well-connected parts of each community into nodes, and starts again on those.
    /// </summary>
    private int[] Iterate(Graph graph, int[] start)
    {
        int[] communityOf = [.. start];
        int[] nodeOf = EachAlone(graph.Count);
        while (true)
        {
            MoveNodes(graph, communityOf);
            if (Renumber(communityOf) == graph.Count)
                return Array.ConvertAll(nodeOf, node => communityOf[node]);

            int[] partOf = Refine(graph, communityOf);
            if (Renumber(partOf) == graph.Count)
                partOf = communityOf;
            int[] communityOfPart = new int[partOf.Max() + 1];
            for (int node = 0; node < graph.Count; node++)
                communityOfPart[partOf[node]] = communityOf[node];

            graph = graph.Merged(partOf, communityOfPart.Length);
            nodeOf = Array.ConvertAll(nodeOf, node => partOf[node]);
            communityOf = communityOfPart;
        }
    }

    /// <summary>Moves each node to its best community, and again whenever a neighbour has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveNodes(Graph graph, int[] communityOf)
    {
        double[] degreeOf = graph.DegreesOf(communityOf);
        int[] sizeOf = new int[graph.Count];
        foreach (int community in communityOf)
            sizeOf[community]++;
        var unused = new Stack<int>(Array.FindAll(EachAlone(graph.Count), community => sizeOf[community] == 0));
        var waiting = new Queue<int>(InRandomOrder(graph.Count));
        bool[] isSettled = new bool[graph.Count];
        var links = new WeightSums(graph.Count);
        while (waiting.TryDequeue(out int node))
        {
            isSettled[node] = true;
            int current = communityOf[node];
            double degree = graph.Degrees[node];
            degreeOf[current] -= degree;
            links.Clear();
            links.AddEdges(graph, node, communityOf);

            int best = current;
            double bestGain = links[current] - cost * degree * degreeOf[current] + LeastGain * degree;
            foreach (int community in links.Labels)
            {
                double gain = links[community] - cost * degree * degreeOf[community];
                if (gain <= bestGain)
                    continue;
                best = community;
                bestGain = gain;
            }

            bool isBetterAlone = bestGain < 0 && sizeOf[current] > 1;
            if (isBetterAlone)
                best = unused.Pop();
            degreeOf[best] += degree;
            if (best == current)
                continue;

            communityOf[node] = best;
            sizeOf[best]++;
            sizeOf[current]--;
            if (sizeOf[current] == 0)
                unused.Push(current);
            foreach (int neighbour in graph.Neighbours(node))
            {
                if (!isSettled[neighbour] || communityOf[neighbour] == best)
                    continue;
                isSettled[neighbour] = false;
                waiting.Enqueue(neighbour);
            }
        }
    }

    /// <summary>
    /// Builds parts within each community, by joining lone nodes to parts. Both must be well connected to the rest of
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Refine(Graph graph, int[] communityOf)
    {
        // A part is named after its first node, so communityOf serves for parts too.
        int[] partOf = EachAlone(graph.Count);
        double[] ofCommunity = graph.DegreesOf(communityOf);
        double[] ofPart = [.. graph.Degrees];
        double[] toRest = Array.ConvertAll(partOf, node => graph.DegreeWithin(node, communityOf));
        bool[] hasGrown = new bool[graph.Count];
        var links = new WeightSums(graph.Count);
        foreach (int node in InRandomOrder(graph.Count))
        {
            if (hasGrown[node] || !IsWellConnected(node))
                continue;
            links.Clear();
            links.AddEdges(graph, node, partOf);
            int best = node;
            double bestGain = 0;
            foreach (int part in links.Labels)
            {
                double gain = links[part] - cost * graph.Degrees[node] * ofPart[part];
                if (gain <= bestGain || communityOf[part] != communityOf[node] || !IsWellConnected(part))
                    continue;
                best = part;
                bestGain = gain;
            }

            if (best == node)
                continue;
            partOf[node] = best;
            hasGrown[best] = true;
            ofPart[best] += graph.Degrees[node];
            toRest[best] += toRest[node] - 2 * links[best];
        }

        return partOf;

        bool IsWellConnected(int part) =>
            toRest[part] >= cost * ofPart[part] * (ofCommunity[communityOf[part]] - ofPart[part]);
    }

    private int[] InRandomOrder(int nodes)
    {
        int[] order = EachAlone(nodes);
        random.Shuffle(order.AsSpan());
        return order;
    }
}
