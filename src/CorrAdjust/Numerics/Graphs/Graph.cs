using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

internal readonly record struct GraphEdge(int First, int Second, double Weight);

/// <summary>An undirected graph with positive weights, as lists of each node's neighbours.</summary>
internal sealed class Graph
{
    // Node v's neighbours and their weights lie from starts[v] to starts[v + 1].
    private readonly int[] starts;
    private readonly int[] targets;
    private readonly double[] weights;

    private Graph(int[] starts, int[] targets, double[] weights, double[] degrees)
    {
        this.starts = starts;
        this.targets = targets;
        this.weights = weights;
        Degrees = degrees;
        TotalDegree = degrees.Sum();
    }

    public int Count => Degrees.Length;

    /// <summary>Each node's sum of weights. That of a merged node includes the edges inside it.</summary>
    public double[] Degrees { get; }

    public double TotalDegree { get; }

    /// <summary>From edges that are each given once.</summary>
    public static Graph Of(int nodes, IReadOnlyList<GraphEdge> edges)
    {
        int[] starts = new int[nodes + 1];
        foreach (GraphEdge edge in edges)
        {
            starts[edge.First + 1]++;
            starts[edge.Second + 1]++;
        }

        for (int node = 0; node < nodes; node++)
            starts[node + 1] += starts[node];
        int[] next = starts[..nodes];
        int[] targets = new int[2 * edges.Count];
        double[] weights = new double[targets.Length];
        double[] degrees = new double[nodes];
        foreach (var (first, second, weight) in edges)
        {
            Add(first, second, weight);
            Add(second, first, weight);
        }

        return new Graph(starts, targets, weights, degrees);

        void Add(int from, int to, double weight)
        {
            targets[next[from]] = to;
            weights[next[from]++] = weight;
            degrees[from] += weight;
        }
    }

    public ReadOnlySpan<int> Neighbours(int node) => targets.AsSpan(starts[node]..starts[node + 1]);

    public ReadOnlySpan<double> Weights(int node) => weights.AsSpan(starts[node]..starts[node + 1]);

    /// <summary>The weight of a node's edges to others with its label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DegreeWithin(int node, int[] labels)
    {
        double sum = 0;
        for (int at = starts[node]; at < starts[node + 1]; at++)
            sum += labels[targets[at]] == labels[node] ? weights[at] : 0;
        return sum;
    }

    /// <summary>By label, which is below the number of nodes.</summary>
    public double[] DegreesOf(int[] labels)
    {
        double[] sums = new double[Count];
        for (int node = 0; node < Count; node++)
            sums[labels[node]] += Degrees[node];
        return sums;
    }

    /// <summary>Newman's, with Reichardt and Bornholdt's resolution; 0 without edges.</summary>
    public double Modularity(int[] labels, double resolution)
    {
        if (TotalDegree == 0)
            return 0;
        double inside = 0;
        for (int node = 0; node < Count; node++)
            inside += DegreeWithin(node, labels);
        double expected = Vectors.SumOfSquares(DegreesOf(labels)) / TotalDegree;
        return (inside - resolution * expected) / TotalDegree;
    }

    /// <summary>The graph with a node for each part; the parts are numbered from 0 without a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Graph Merged(int[] partOf, int parts)
    {
        // Each part's nodes, as a linked list.
        int[] firstOf = new int[parts];
        int[] nextOf = new int[Count];
        Array.Fill(firstOf, -1);
        for (int node = Count - 1; node >= 0; node--)
        {
            nextOf[node] = firstOf[partOf[node]];
            firstOf[partOf[node]] = node;
        }

        int[] newStarts = new int[parts + 1];
        List<int> newTargets = [];
        List<double> newWeights = [];
        var links = new WeightSums(parts);
        for (int part = 0; part < parts; part++)
        {
            links.Clear();
            for (int node = firstOf[part]; node >= 0; node = nextOf[node])
                links.AddEdges(this, node, partOf);
            foreach (int other in links.Labels)
            {
                if (other == part)
                    continue;
                newTargets.Add(other);
                newWeights.Add(links[other]);
            }

            newStarts[part + 1] = newTargets.Count;
        }

        return new Graph(newStarts, [.. newTargets], [.. newWeights], DegreesOf(partOf)[..parts]);
    }

    /// <summary>
    /// Labels anew, so that each label's nodes are connected. They are numbered by their lowest node.
    /// </summary>
    public int[] ConnectedParts(int[] labels)
    {
        int[] partOf = new int[Count];
        Array.Fill(partOf, -1);
        var open = new Stack<int>();
        int parts = 0;
        for (int root = 0; root < Count; root++)
        {
            if (partOf[root] >= 0)
                continue;
            partOf[root] = parts++;
            open.Push(root);
            while (open.TryPop(out int node))
            {
                foreach (int other in Neighbours(node))
                {
                    if (partOf[other] >= 0 || labels[other] != labels[root])
                        continue;
                    partOf[other] = partOf[root];
                    open.Push(other);
                }
            }
        }

        return partOf;
    }
}
