using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Sums edges' weights by the label of their far end. Clearing costs only as much as was added.</summary>
internal sealed class WeightSums(int labelCount)
{
    private readonly double[] sums = new double[labelCount];
    private readonly int[] met = new int[labelCount + 1];
    private int count;

    /// <summary>Those with some weight, in the order met.</summary>
    public ReadOnlySpan<int> Labels => met.AsSpan(0, count);

    public double this[int label] => sums[label];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddEdges(Graph graph, int node, int[] labels)
    {
        ReadOnlySpan<int> neighbours = graph.Neighbours(node);
        ReadOnlySpan<double> weights = graph.Weights(node);
        int known = count;
        for (int n = 0; n < neighbours.Length; n++)
        {
            // Whether a label is new cannot be foreseen, so no branch depends on it.
            int label = labels[neighbours[n]];
            met[known] = label;
            known += sums[label] == 0 ? 1 : 0;
            sums[label] += weights[n];
        }

        count = known;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int label in Labels)
            sums[label] = 0;
        count = 0;
    }
}
