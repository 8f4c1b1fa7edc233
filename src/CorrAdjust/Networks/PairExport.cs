namespace CorrAdjustNet;

/// <summary>
/// One group's pairs as an export asks for them. Making it does the checks; <see cref="Runs"/> does the work.
/// </summary>
internal sealed class PairExport
{
    // Formatting buffers and the like.
    private const long WriterBytes = 96 << 20;
    private const int LeastCapacity = 1 << 20;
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
        if (options is { Keep: not null, Sign: not (null or CorrSign.Absolute) } && options.Keep != options.Sign)
        {
            throw OptionProblem.Refuse(nameof(options), name =>
                $"{name(nameof(options.Keep))} and {name(nameof(options.Sign))} name opposite signs. Leave one out."
            );
        }
        Index = index;
        Execution = execution;
        this.group = group;
        this.options = options;
        this.reporter = reporter;
        capacity = (int)Math.Min(LeastCapacity + spareBytes / RankedPair.Bytes, MostCapacity);
        layout = LayoutOf(index.Features, options);
        RawPValues = new PairPValues(group.Raw);
        CleanPValues = group.Clean is null ? null : new PairPValues(group.Clean);
        CheckSampleSize();
    }

    public PairIndex Index { get; }

    public Execution Execution { get; }

    public PairPValues RawPValues { get; }

    /// <summary>
    /// Null if there are no Clean correlations. Otherwise a pair's Value is Clean and its Other is Raw.
    /// </summary>
    public PairPValues? CleanPValues { get; }

    /// <summary>The first few pairs that were given, for a report.</summary>
    public RankedPair[] FirstPairs { get; private set; } = [];

    private GroupData Ranked => group.Clean ?? group.Raw;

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
        FeatureMatrix data = model.Align(given, samples, setup.Options, reporter).Data;
        long spare = 0;
        PairIndex index = model.Index(setup, execution, plan =>
            spare = SpareBytes(data, plan, model.Correction, execution)
        );
        CoverageNotes.Report(index, reporter);
        model.WarnIfCircular(reporter);

        var cleaned = new CleanedData(
            model.Preprocess(data, samples, setup.Options.RefitPreprocessing, execution, reporter),
            model.Correction,
            options.Mode,
            execution
        );
        var export = new PairExport(index, cleaned.Of(group, reporter), options, spare, execution, reporter);
        long mostPairs = Math.Min(options.Top ?? long.MaxValue, Pairs.Count(data.FeatureCount));
        if (mostPairs > export.capacity / 2)
            MemoryBudget.Reclaim();
        return export;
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
        var pairs = new RankedPairs(layout, ranked, other, Execution);
        var selection = new PairSelection(pairs, options, Ranked, CleanPValues ?? RawPValues, capacity);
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

        selection.WarnOfOtherSign(reporter);
    }

    public IEnumerable<CorrPair> Enumerate() =>
        Runs(1 << 16).SelectMany(run => run).Select(pair => new CorrPair(this, pair));

    private static long SpareBytes(FeatureMatrix data, PairPlan plan, Correction? correction, Execution execution)
    {
        long ranking = RankedPairs.Bytes(execution.Threads) + LeastCapacity * RankedPair.Bytes;
        return MemoryBudget.Spare(
            execution,
            "The export",
            CleanedData.BytesNeeded(data, plan, correction, execution) + ranking + WriterBytes
        );
    }

    private static TileLayout LayoutOf(FeatureAnnotation features, ExportOptions options)
    {
        var types = new PairTypes(options.FeaturePairTypes, features, "The export");
        int[][] classes = Grouping.Of(features.Types.Select(types.KeyOf)).Rows;
        return new TileLayout(features.Count, classes, (first, second) =>
            types.Allows(features.Types[first], features.Types[second])
        );
    }

    private void CheckSampleSize()
    {
        if (Ranked.SampleSize >= 3)
            return;
        int samples = Ranked.Rows.Length;
        string cause = Invariant(
            $"The group {Wording.Quote(group.Name)} has {samples} samples, "
                + $"and confounders and covariates use up {samples - Ranked.SampleSize:0.#}, so there are no p-values"
        );
        if (options.MaxAdjustedPValue is not null)
            throw new CorrAdjustException($"{cause} to filter by. Use more samples, or filter by correlation.");
        reporter.Warn(WarningKind.FewSamples, $"{cause}{(group.Raw.SampleSize < 3 ? "" : " for Clean correlations")}.");
    }
}
