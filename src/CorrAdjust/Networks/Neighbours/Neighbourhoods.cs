namespace CorrAdjustNet;

/// <summary>Which partners to look for.</summary>
/// <param name="Layout">The pairs.</param>
/// <param name="Key">The strongest first.</param>
/// <param name="Count">For each feature.</param>
/// <param name="Asked">The features whose partners are wanted.</param>
internal sealed record NeighbourQuery(TileLayout Layout, RankKey Key, int Count, int[] Asked)
{
    /// <summary>Every feature's most positively correlated partners.</summary>
    public static NeighbourQuery Positive(int features, int count) =>
        new(
            TileLayout.OfAllPairs(features),
            RankKey.Descending,
            Math.Min(count, features - 1),
            [.. Enumerable.Range(0, features)]
        );
}

/// <summary>Features' strongest partners, in all samples and in each resample.</summary>
/// <param name="Query">What was looked for.</param>
/// <param name="Links">Feature by feature, the strongest first.</param>
/// <param name="Values">Their correlations as they were ranked, so rounding may have left one just beyond ±1.</param>
/// <param name="InResamples">Perhaps none.</param>
internal sealed record Neighbourhoods(NeighbourQuery Query, Link[] Links, float[] Values, ResampledPartners InResamples)
{
    // The resamples take about so many times as long as all samples do.
    private const int CostOfResamples = 4;

    public static Neighbourhoods Find(
        Correlations correlations,
        NeighbourQuery query,
        int resamples,
        int seed,
        Execution execution,
        Action<double> advance
    )
    {
        var (layout, key, count, asked) = query;
        var progress = new Progression(resamples > 0 ? 1 + CostOfResamples : 1, advance);
        Link[] links;
        float[] values;
        (int Feature, int[] Likely)[] strongest;
        using (CorrelationTiles source = correlations.Tiles(layout, execution))
        {
            // Twice as many give the resamples a head start.
            int listed = resamples > 0 ? Math.Min(2 * count, layout.FeatureCount) : count;
            var nearest = NearestPartners.Find(layout, source, key, listed, execution, progress.Next(1), asked);
            strongest = execution.Map(asked, feature => (feature, nearest.Of(feature)));
            links =
            [
                .. strongest.SelectMany(each =>
                    each.Likely.Take(count).Select(partner => new Link(each.Feature, partner))
                ),
            ];
            values = source.At(links, execution);
        }

        if (resamples == 0)
            return new Neighbourhoods(query, links, values, ResampledPartners.None(layout));

        using ResampledTiles resampled = correlations.Resampled(layout, resamples, seed, execution);
        return new Neighbourhoods(
            query,
            links,
            values,
            ResampledPartners.Find(layout, resampled, key, count, strongest, execution, progress.Next(CostOfResamples))
        );
    }
}
