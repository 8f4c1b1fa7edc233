namespace CorrAdjustNet;

/// <summary>
/// One group's pairs as an export asks for them. Making it does the checks; <see cref="Runs"/> does the work.
/// </summary>
internal sealed class PairExport
{
    private const int MostCapacity = 1 << 28;
    private const int PairsRemembered = 20;

    private readonly CleanedGroup group;
    private readonly ExportOptions options;
    private readonly TileLayout layout;
    private readonly Reporter reporter;

    // The most pairs held at once.
    private readonly int capacity;

    public PairExport(
        PairIndex index,
        CleanedGroup group,
        ExportOptions options,
        long spareBytes,
        Execution execution,
        Reporter reporter
    )
    {
        Index = index;
        Execution = execution;
        this.group = group;
        this.options = options;
        this.reporter = reporter;

        // The pairs are on the heap, which in a container may be smaller than the budget.
        capacity = (int)Math.Min(MemoryNeeds.LeastPairsHeld + spareBytes / 4 * 3 / RankedPair.Bytes, MostCapacity);
        layout = TileLayout.Of(index.Features, new PairTypes(options.FeaturePairTypes, index.Features, "The export"));
        RawPValues = new PairPValues(group.Raw);
        CleanPValues = group.Clean is null ? null : new PairPValues(group.Clean);
        CheckSampleSize(group, options, reporter);
    }

    public PairIndex Index { get; }

    public Execution Execution { get; }

    public bool HasAdjustedPValues => options.AdjustedPValues;

    public PairPValues RawPValues { get; }

    /// <summary>
    /// Null if there are no Clean correlations. Otherwise a pair's Value is Clean and its Other is Raw.
    /// </summary>
    public PairPValues? CleanPValues { get; }

    /// <summary>The first few pairs that were given, for a report.</summary>
    public RankedPair[] FirstPairs { get; private set; } = [];

    private GroupData Ranked => group.Best;

    public static PairExport Of(Analysis job, string? group, ExportOptions options)
    {
        PairIndex index = job.Index("The export", _ =>
            job.Needs.Exporting + job.Needs.Adjusting(options.AdjustedPValues)
        );
        CleanedGroup cleaned = job.Clean(options.Mode)
            .Of(group, job.Reporter, options.Correlation)
            .ForTests(job.Setup.Options, job.Execution);
        return new PairExport(index, cleaned, options, job.SpareBytes, job.Execution, job.Reporter);
    }

    /// <summary>
    /// The pairs in order, in runs of at most the given length, each valid until the next is asked for.
    /// </summary>
    public IEnumerable<ArraySegment<RankedPair>> Runs(int length)
    {
        reporter.Begin("Exporting the correlations");
        using GramTiles ranked = GramTiles.OfCorrelations(layout, [], Ranked, Execution);
        using GramTiles? other = group.Clean is null
            ? null
            : GramTiles.OfCorrelations(layout, [], group.Raw, Execution);
        if (options.AdjustedPValues)
        {
            CleanPValues?.AdjustOver(layout, ranked, Execution);
            RawPValues.AdjustOver(layout, other ?? ranked, Execution);
        }

        using TileSource? ofKind = options.Only is null ? null : new ConvertedTiles(layout, ranked, IfOfKind);
        var family = new RankedPairs(layout, ranked, other, Execution);
        RankedPairs wanted = ofKind is null ? family : new RankedPairs(layout, ofKind, other, Execution);
        var selection = new PairSelection(family, wanted, options, Ranked, CleanPValues ?? RawPValues, capacity);
        long given = 0;
        foreach (ArraySegment<RankedPair> sorted in selection.Stream())
        {
            if (given == 0)
                FirstPairs = [.. sorted.Take(PairsRemembered)];
            for (int start = 0; start < sorted.Count; start += length)
            {
                Execution.Cancellation.ThrowIfCancellationRequested();
                ArraySegment<RankedPair> run = sorted.Slice(start, Math.Min(length, sorted.Count - start));
                yield return run;
                given += run.Count;
                reporter.Advance((double)given / selection.MostPairs);
            }
        }
    }

    public IEnumerable<CorrPair> Enumerate() =>
        Runs(1 << 16).SelectMany(run => run).Select(pair => new CorrPair(this, pair));

    public static void CheckSampleSize(CleanedGroup group, ExportOptions options, Reporter reporter)
    {
        if (group.Best.SampleSize >= 3)
            return;
        int samples = group.Best.Rows.Length;
        string cause = Invariant(
            $"The group {Wording.Quote(group.Name)} has {samples} samples, "
                + $"and confounders, covariates and outliers use up {samples - group.Best.SampleSize:0.#}, "
                + $"so there are no p-values"
        );
        if (options.MaxAdjustedPValue is not null)
            throw new CorrAdjustException($"{cause} to filter by. Use more samples, or filter by correlation.");
        reporter.Warn(WarningKind.FewSamples, $"{cause}{(group.Raw.SampleSize < 3 ? "" : " for Clean correlations")}.");
    }

    /// <summary>A pair without a correlation is left out of any ranking.</summary>
    private float IfOfKind(float correlation, int first, int second) =>
        options.KeepsKindOf(Index, first, second) ? correlation : float.NaN;
}
