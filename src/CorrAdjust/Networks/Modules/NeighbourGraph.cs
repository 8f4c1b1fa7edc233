using MathNet.Numerics.RootFinding;

namespace CorrAdjustNet;

/// <summary>Joins two features if either is among the other's nearest neighbours, and weights the edge by r.</summary>
/// <param name="Edges">Each once, in pair order.</param>
/// <param name="LeastCorrelation">What an edge needed, if it rests on all samples as independent ones.</param>
internal sealed record NeighbourGraph(GraphEdge[] Edges, double LeastCorrelation)
{
    public static NeighbourGraph Of(Correlations correlations, Neighbourhoods nearest, double? minCorr)
    {
        // Bonferroni's bound over a feature's partners. P-values are two-sided, and only one side makes edges.
        int partners = Math.Max(1, correlations.Undefined.Count(undefined => !undefined) - 1);
        double level = Math.Min(1, 2 * Enrichment.SignificanceLevel / partners);

        List<GraphEdge> edges = [];
        foreach (var (link, value) in nearest.Links.Zip(nearest.Values))
        {
            float r = Math.Min(1, value);
            bool isStrong = minCorr is { } least ? r >= least : correlations.PValueOf(r, link) <= level;
            if (r > 0 && isStrong)
                edges.Add(new GraphEdge(link.First, link.Second, r));
        }

        return new NeighbourGraph(
            InPairOrder(edges, correlations.Undefined.Length),
            minCorr ?? CorrelationAt(level, correlations.SampleSize)
        );
    }

    /// <summary>Mutual neighbours have given their edge twice.</summary>
    private static GraphEdge[] InPairOrder(List<GraphEdge> edges, int features)
    {
        GraphEdge[] sorted = [.. edges];
        Array.Sort(Array.ConvertAll(sorted, edge => Pairs.Index(edge.First, edge.Second, features)), sorted);
        return [.. sorted.Where((edge, n) => n == 0 || edge != sorted[n - 1])];
    }

    private static double CorrelationAt(double pValue, double sampleSize) =>
        Bisection.FindRoot(r => Significance.OfCorrelation(r, sampleSize) / pValue - 1, 0, 1, accuracy: 1e-6);
}
