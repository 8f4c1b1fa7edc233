namespace CorrAdjustNet;

/// <summary>
/// Finds features' strongest partners. Each pass visits only the tiles of the features that it is about.
/// </summary>
internal sealed class NeighbourSearch(Analysis job, string? groupName, ExportOptions options)
{
    public const int UsualCount = 20;

    private readonly FeatureAnnotation features = job.Model.Features;
    private readonly PairTypes types = new(options.FeaturePairTypes, job.Model.Features, "The export");
    private readonly Execution execution = job.Execution;
    private readonly RankKey key = options.StrongestFirst;

    private bool Adjusts => options.AdjustedPValues || options.MaxAdjustedPValue is not null;

    public NeighbourTable Run()
    {
        int[] asked = options.Around is { } around
            ? FeatureLookup.Find(around, job.Model)
            : [.. Enumerable.Range(0, features.Count)];
        int count = Math.Min(options.Neighbours ?? UsualCount, features.Count - 1);
        TileLayout layout = LayoutAround(asked);
        PairIndex index = job.Index("Finding the neighbours", _ =>
            job.Needs.Neighbours(layout, asked.Length, count) + job.Needs.Adjusting(Adjusts)
        );
        CleanedGroup group = job.Clean(options.Mode)
            .Of(groupName, job.Reporter, options.Correlation)
            .ForTests(job.Setup.Options, job.Execution);
        PairExport.CheckSampleSize(group, options, job.Reporter);

        job.Reporter.Begin("Finding the neighbours");
        Link[] links = FindLinks(asked, count, layout, group.Best);
        job.Reporter.Begin("Ranking the neighbours");
        var (raw, rawValues) = Measure(links, layout, group.Raw);
        var (best, bestValues) = group.Clean is null ? (raw, rawValues) : Measure(links, layout, group.Clean);
        int[] reverseRanks = ReverseRanks(links, bestValues, group.Best);

        bool hasClean = group.Clean is not null;
        IEnumerable<Neighbour> rows = Enumerable
            .Range(0, links.Length)
            .Where(n => IsKept(best[n]) && options.KeepsKindOf(index, links[n].First, links[n].Second))
            .Select(n => new Neighbour(index, links[n], hasClean ? best[n] : null, raw[n], reverseRanks[n]));
        return new NeighbourTable(rows, index, hasClean, options.AdjustedPValues);
    }

    private TileLayout LayoutAround(IEnumerable<int> chosen)
    {
        bool[] focus = new bool[features.Count];
        foreach (int feature in chosen)
            focus[feature] = true;
        return TileLayout.Of(features, types, focus);
    }

    private Link[] FindLinks(int[] asked, int count, TileLayout layout, GroupData group)
    {
        using GramTiles source = GramTiles.OfCorrelations(layout, [], group, execution);
        NearestPartners nearest = NearestPartners.Find(layout, source, key, count, execution, job.Reporter.Advance);
        return [.. asked.SelectMany(feature => nearest.Of(feature).Select(partner => new Link(feature, partner)))];
    }

    /// <summary>The values are as they were ranked, so rounding may have left one just beyond ±1.</summary>
    private (Standing[] Standings, float[] Values) Measure(Link[] links, TileLayout layout, GroupData group)
    {
        PairPValues pValues = PValuesOf(group);
        using GramTiles source = GramTiles.OfCorrelations(layout, [], group, execution);
        float[] values = source.At(links, execution);
        int[] ranks = PartnerRanks.Of(links, values, layout, source, key, execution);
        return ([.. links.Select(StandingOf)], values);

        Standing StandingOf(Link link, int n)
        {
            double pValue = pValues.Of(values[n], link.First, link.Second);
            return new Standing(Math.Clamp(values[n], -1, 1), pValue, pValues.Adjusted(pValue), ranks[n]);
        }
    }

    private PairPValues PValuesOf(GroupData group)
    {
        var pValues = new PairPValues(group);
        if (!Adjusts)
            return pValues;
        TileLayout family = TileLayout.Of(features, types);
        using GramTiles source = GramTiles.OfCorrelations(family, [], group, execution);
        pValues.AdjustOver(family, source, execution);
        return pValues;
    }

    private int[] ReverseRanks(Link[] links, float[] values, GroupData group)
    {
        TileLayout layout = LayoutAround(links.Select(link => link.Partner));
        using GramTiles source = GramTiles.OfCorrelations(layout, [], group, execution);
        return PartnerRanks.Of(Array.ConvertAll(links, link => link.Reversed), values, layout, source, key, execution);
    }

    private bool IsKept(Standing pair) =>
        options.KeepsSignOf(pair.Correlation)
        && Math.Abs(pair.Correlation) >= (float)(options.MinAbsCorr ?? 0)
        && (options.MaxAdjustedPValue is null || pair.AdjustedPValue <= options.MaxAdjustedPValue);
}
