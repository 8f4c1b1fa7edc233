namespace CorrAdjustNet;

/// <summary>Finds features' strongest partners. Each pass visits only the tiles of the features that it is about.</summary>
internal sealed class NeighbourSearch(Analysis job, string? groupName, ExportOptions options)
{
    public const int UsualCount = 20;

    private readonly FeatureAnnotation features = job.Model.Features;
    private readonly PairTypes types = new(options.FeaturePairTypes, job.Model.Features, "The export");
    private readonly Execution execution = job.Execution;

    private bool Adjusts => options.AdjustedPValues || options.MaxAdjustedPValue is not null;

    public NeighbourTable Run()
    {
        int[] asked = options.Around is { } around
            ? FeatureLookup.Find(around, job.Model, nameof(options.Around), job.Reporter)
            : [.. Enumerable.Range(0, features.Count)];
        int count = Math.Min(options.Neighbours ?? UsualCount, features.Count - 1);
        var query = new NeighbourQuery(
            NeighbourRanking.LayoutAround(asked, features, types),
            options.StrongestFirst,
            count,
            asked
        );
        PairIndex index = job.Index("Finding the neighbours", _ =>
            job.Needs.Neighbours(asked.Length, count, options.Resamples) + job.Needs.Adjusting(Adjusts)
        );

        CleanedGroup group = job.Clean(options.Mode)
            .Of(groupName, job.Reporter, options.Correlation)
            .ForTests(job.Setup.Options, execution);
        PairExport.CheckSampleSize(group, options, job.Reporter);

        job.Reporter.Begin("Finding the neighbours");
        Correlations raw = CorrelationsOf(group.Raw);
        Correlations? clean = group.Clean is null ? null : CorrelationsOf(group.Clean);
        var found = Neighbourhoods.Find(
            clean ?? raw,
            query,
            options.Resamples,
            job.Setup.Options.RandomSeed,
            execution,
            job.Reporter.Advance
        );

        job.Reporter.Begin("Ranking the neighbours");
        IEnumerable<Neighbour> rows = new NeighbourRanking(index, types, raw, clean, execution)
            .Describe(found, job.Reporter.Advance)
            .Where(row =>
                IsKept(clean is null ? row.Raw : row.Clean)
                && options.KeepsKindOf(index, row.Link.First, row.Link.Second)
            );
        return new NeighbourTable(rows, index, clean is not null, options.AdjustedPValues);
    }

    private GroupCorrelations CorrelationsOf(GroupData group)
    {
        var correlations = new GroupCorrelations(group);
        if (Adjusts)
            correlations.AdjustOver(TileLayout.Of(features, types), execution);
        return correlations;
    }

    private bool IsKept(Standing pair) =>
        options.KeepsSignOf(pair.Correlation)
        && Math.Abs(pair.Correlation) >= (float)(options.MinAbsCorr ?? 0)
        && (options.MaxAdjustedPValue is null || pair.AdjustedPValue <= options.MaxAdjustedPValue);
}
