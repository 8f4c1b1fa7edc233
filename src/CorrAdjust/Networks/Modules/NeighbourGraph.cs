using MathNet.Numerics.RootFinding;

namespace CorrAdjustNet;

/// <summary>Joins two features if either is among the other's nearest neighbours, and weights the edge by r.</summary>
/// <param name="Edges">Each once, in pair order.</param>
/// <param name="LeastCorrelation">What an edge needed, if it rests on all samples as independent ones.</param>
internal sealed record NeighbourGraph(GraphEdge[] Edges, double LeastCorrelation)
{
    public static NeighbourGraph Of(
        GroupData group,
        int neighbours,
        double? minCorr,
        Execution execution,
        Action<double> advance
    )
    {
        int features = group.Data.Count;
        var layout = TileLayout.OfAllPairs(features);
        using GramTiles source = GramTiles.OfCorrelations(layout, [], group, execution);
        NearestPartners nearest = NearestPartners.Find(
            layout,
            source,
            RankKey.Descending,
            neighbours,
            execution,
            advance
        );

        // Bonferroni's bound over a feature's partners. P-values are two-sided, and only one side makes edges.
        int partners = Math.Max(1, group.Undefined.Count(undefined => !undefined) - 1);
        double level = Math.Min(1, 2 * Enrichment.SignificanceLevel / partners);
        var pValues = new PairPValues(group);

        List<GraphEdge> edges = [];
        for (int feature = 0; feature < features; feature++)
        {
            foreach (long rank in nearest.RanksOf(feature))
            {
                var link = new Link(feature, RankKey.FirstOf(rank));
                float r = Math.Min(1, RankKey.KeyOf(rank));
                bool isStrong = minCorr is { } least ? r >= least : pValues.Of(r, link.First, link.Second) <= level;
                if (r > 0 && isStrong)
                    edges.Add(new GraphEdge(link.First, link.Second, r));
            }
        }

        return new NeighbourGraph(InPairOrder(edges, features), minCorr ?? CorrelationAt(level, group.SampleSize));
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
