namespace CorrAdjustNet;

/// <summary>One study's top pairs and each feature's nearest partners, among the features that it shares with another.</summary>
/// <param name="TopPairs">By |r|, each with whether it is positive.</param>
/// <param name="Partners">By feature: the most positively correlated.</param>
internal sealed record StrongestLinks(HashSet<(int First, int Second, bool IsPositive)> TopPairs, int[][] Partners)
{
    private const int MostPairs = 10_000;

    /// <summary>The top pairs are at most one in a hundred.</summary>
    public static StrongestLinks Of(AlignedGroup study, int partners, Execution execution, Action<double> advance)
    {
        int features = study.Own.Length;
        var layout = TileLayout.OfAllPairs(features);
        var top = new StrongestPairs(
            layout,
            RankKey.Magnitude,
            (int)Math.Clamp(Pairs.Count(features) / 100, 1, MostPairs),
            execution.Threads
        );
        var nearest = new NearestPartners(
            layout,
            null,
            RankKey.Descending,
            Math.Min(partners, features - 1),
            execution.Threads
        );
        using var source = GramTiles.OfCorrelations(layout, [], study, execution);
        TilePass.Run(source, TilePass.Over(layout), [top, nearest], execution, advance);
        return new StrongestLinks(
            [.. top.StrongestFirst().Select(pair => (pair.First, pair.Second, pair.Value > 0))],
            execution.Map([.. Enumerable.Range(0, features)], nearest.Of)
        );
    }

    /// <summary>The share of the top pairs that are among the other's, with the same sign.</summary>
    public double TopPairsIn(StrongestLinks other) => (double)TopPairs.Count(other.TopPairs.Contains) / TopPairs.Count;

    /// <summary>By feature: the share of its partners that are its partners in the other too.</summary>
    public double[] PartnersIn(StrongestLinks other) =>
        [.. Partners.Zip(other.Partners, (ours, theirs) => (double)ours.Count(theirs.Contains) / ours.Length)];
}
