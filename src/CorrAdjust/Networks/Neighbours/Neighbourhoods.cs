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
        var progress = new Progression(resamples > 0 ? 2 : 1, advance);
        int listed =
            resamples > 0 ? (int)Math.Min((long)ResampledPartners.ShortlistFactor * count, layout.FeatureCount) : count;
        int[][] shortlists;
        Link[] links;
        float[] values;
        using (CorrelationTiles source = correlations.Tiles(layout, execution))
        {
            var nearest = NearestPartners.Find(layout, source, key, listed, execution, progress.Next(1), asked);
            shortlists = execution.Map(asked, nearest.Of);
            links = [.. asked.Zip(shortlists, LinksOf).SelectMany(own => own)];
            values = source.At(links, execution);
        }

        if (resamples == 0)
            return new Neighbourhoods(query, links, values, ResampledPartners.None);

        using ResampledPairs resampled = correlations.Resampled(resamples, seed, execution);
        return new Neighbourhoods(
            query,
            links,
            values,
            ResampledPartners.Find(
                resampled,
                layout.FeatureCount,
                asked,
                shortlists,
                key,
                count,
                execution,
                progress.Next(1)
            )
        );

        IEnumerable<Link> LinksOf(int feature, int[] partners) =>
            partners.Take(count).Select(partner => new Link(feature, partner));
    }
}
