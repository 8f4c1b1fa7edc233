namespace CorrAdjustNet;

/// <summary>
/// One group's pairs as an export asks for them. Making it does the checks; <see cref="Runs"/> does the work.
/// </summary>
internal sealed class PairExport
{
    // Formatting buffers and the like.
    private const long WriterBytes = 96 << 20;
    private const int LeastCapacity = 1 << 20;
    private readonly GroupData raw;
    private readonly GroupData? clean;
    private readonly ExportOptions options;
    private readonly TileLayout layout;
    private readonly Reporter reporter;

    public PairExport(
        PairIndex index,
        Comparison comparison,
        string? group,
        ExportOptions options,
        long spareBytes,
        Execution execution,
        Reporter reporter
    )
    {
        Index = index;
        this.options = options;
        this.reporter = reporter;
        Execution = execution;
        FeatureAnnotation features = index.Features;
        var types = new PairTypes(options.FeaturePairTypes, features, "The export");
        Capacity = (int)Math.Min(LeastCapacity + spareBytes / RankedPair.Bytes, 1 << 28);
        (string name, raw, clean) = comparison.Of(group, reporter);
        RawPValues = new CorrelationPValues(raw.SampleSize);
        CleanPValues = clean is null ? null : new CorrelationPValues(clean.SampleSize);
        if ((clean ?? raw).SampleSize < 3)
        {
            string cause = Invariant(
                $"The group {Wording.Quote(name)} has {raw.Rows.Length} samples, "
                    + $"and confounders and covariates use up {raw.Rows.Length - (clean ?? raw).SampleSize}, "
                    + $"so there are no p-values"
            );
            if (options.MaxAdjustedPValue is not null)
                throw new CorrAdjustException($"{cause} to filter by. Use more samples, or filter by correlation.");
            reporter.Warn(WarningKind.FewSamples, $"{cause}{(raw.SampleSize < 3 ? "" : " for Clean correlations")}.");
        }

        layout = new TileLayout(features.Count, Grouping.Of(features.Types.Select(types.KeyOf)).Rows, (first, second) =>
            types.Allows(features.Types[first], features.Types[second])
        );
    }

    public PairIndex Index { get; }

    public Execution Execution { get; }

    public CorrelationPValues RawPValues { get; }

    /// <summary>
    /// Null if there are no Clean correlations. Otherwise a pair's Value is Clean and its Other is Raw.
    /// </summary>
    public CorrelationPValues? CleanPValues { get; }

    /// <summary>The most pairs held at once.</summary>
    private int Capacity { get; }

    /// <summary>The first few pairs that were given, for a report.</summary>
    public RankedPair[] FirstPairs { get; private set; } = [];

    public static PairExport Of(
        ModelSetup setup,
        FittedModel model,
        FeatureMatrix given,
        SampleAnnotation? samples,
        string? group,
        ExportOptions options,
        Execution execution,
        Reporter reporter
    )
    {
        FeatureMatrix data = model.Align(given, reporter).Data;
        long spare = 0;
        PairIndex index = model.Index(setup, execution, plan =>
            spare = MemoryBudget.Spare(
                execution,
                "The export",
                Comparison.BytesNeeded(data, plan, execution)
                    + RankedPairs.Bytes(execution.Threads)
                    + WriterBytes
                    + LeastCapacity * RankedPair.Bytes
            )
        );
        index.ReportCoverage(reporter);
        var export = new PairExport(
            index,
            new Comparison(model, data, samples, options.Mode, execution),
            group,
            options,
            spare,
            execution,
            reporter
        );
        if (Math.Min(options.Top ?? long.MaxValue, Pairs.Count(data.FeatureCount)) > export.Capacity / 2)
            MemoryBudget.Reclaim();
        return export;
    }

    /// <summary>
    /// The pairs in order, in runs of at most the given length, each valid until the next is asked for.
    /// </summary>
    public IEnumerable<ArraySegment<RankedPair>> Runs(int length)
    {
        reporter.Begin("Exporting the correlations");
        using GramTiles ranked = GramTiles.OfCorrelations(layout, [], clean ?? raw, Execution);
        using GramTiles? other = clean is null ? null : GramTiles.OfCorrelations(layout, [], raw, Execution);
        using var pairs = new RankedPairs(layout, ranked, other, Execution);
        float least = options.IsSubset ? (float)(options.MinAbsCorr ?? 0) : float.NaN;
        if (options.MaxAdjustedPValue is double level)
            least = Math.Max(least, pairs.SmallestSignificant(level, (clean ?? raw).SampleSize));
        RankKey key = options.IsSubset ? (options.Sign ?? CorrSign.Absolute).Key() : RankKey.Ascending;
        long total = 0;
        long given = 0;
        foreach (
            ArraySegment<RankedPair> run in pairs.Stream(key, least, options.Top ?? long.MaxValue, Capacity, count =>
                total = count
            )
        )
        {
            if (given == 0)
                FirstPairs = [.. run.Take(20)];
            for (int start = 0; start < run.Count; start += length)
            {
                Execution.Cancellation.ThrowIfCancellationRequested();
                yield return run.Slice(start, Math.Min(length, run.Count - start));
                reporter.Advance((double)(given += Math.Min(length, run.Count - start)) / total);
            }
        }
    }

    public IEnumerable<CorrPair> Enumerate() =>
        Runs(1 << 16).SelectMany(run => run).Select(pair => new CorrPair(this, pair));
}
