namespace CorrAdjustNet;

/// <summary>
/// What each job holds at its peak, in bytes. A part that knows its own size says it, and the sums are here. Only
/// the reader, which comes before any model, has its own. The benchmark "budgets" checks them against the process.
/// </summary>
/// <param name="Setup">The gene sets and the annotation.</param>
/// <param name="Data">Its size.</param>
/// <param name="Execution">The threads and the budget.</param>
internal sealed record MemoryNeeds(ModelSetup Setup, StudySize Data, Execution Execution)
{
    /// <summary>The largest page of a figure.</summary>
    public const long OneFigure = RowsPerPage * PerRowOfPanels;

    /// <summary>The pairs that an export holds at once, at the least.</summary>
    public const int LeastPairsHeld = 1 << 20;

    public const long GraphicsCode = 30 << 20;

    // As pixels, and encoded.
    private const long PerRowOfPanels = 30 << 20;
    private const int RowsPerPage = 3;

    // A figure's copy in a report.
    private const long PerPictureKept = 700 << 10;

    // Rows being formatted, or a group of Parquet's and its code.
    private const long Writer = 96 << 20;

    // Ids, names and their look-ups.
    private const long PerFeature = 900;
    private const long PerFeatureScore = 330;
    private const long PerNeighbour = 420;
    private const long PerDifference = 300;

    /// <summary>Whatever else is held throughout: the caller's own copy of the data, or test data.</summary>
    public long Beside { get; init; }

    /// <summary>The data's, unless the job is about those of several studies.</summary>
    public int Features { get; init; } = Data.Features;

    /// <summary>The inputs, and a model's loadings.</summary>
    public long Held
    {
        get
        {
            long sets = Setup.Collections.Sum(each =>
                4L * each.Sets.Members.Length + 60L * (each.Sets.Names.Length + each.Sets.Count)
            );
            return Data.Bytes + Beside + sets + PerFeature * Features + Loadings;
        }
    }

    public long Pca
    {
        get
        {
            long imputing = Setup.Options.Missing == MissingValues.Impute ? 2 * Data.Bytes : 0;
            return Held + Data.Bytes + imputing + CorrAdjustNet.Pca.BytesNeeded(Data.Samples, Features);
        }
    }

    /// <summary>What writing an export takes, beside the pairs' two matrices.</summary>
    public long Exporting => RankedPairs.Bytes(Execution.Threads) + LeastPairsHeld * RankedPair.Bytes + Writer;

    private long Loadings => 8L * Features * Math.Min(Data.Samples, 100);

    // One group's, Raw and Clean, with their histograms.
    private long ScoreTables =>
        Setup.Collections.Length * (PerFeatureScore * Features + 2 * CorrHistogram.Bytes(Execution.Threads));

    // The Raw data once more, for the tests of traits.
    private long ForTraits => Data.Bytes + ClippedValues.Bytes(Data.Bytes, Setup.Options.Winsorize);

    // A group in single precision, and its copy while it is packed.
    private long Packed => Data.Bytes;

    /// <summary>The caller's matrix, unless it is the very one that is used.</summary>
    public static long CopyOf(FeatureMatrix given, FeatureMatrix used) => given.Values == used.Values ? 0 : given.Bytes;

    /// <summary>To draw figures one at a time, the tallest with so many rows of panels.</summary>
    public static long Drawing(bool draws, int rows) =>
        draws ? GraphicsCode + Math.Min(rows, RowsPerPage) * PerRowOfPanels : 0;

    /// <summary>With its checks, and then its files.</summary>
    public long Fit(FitOptions options, ProblemSize size, bool writesFiles)
    {
        CorrectionMethod method = Methods.Of(options);
        long search = method.BytesNeeded(size, Execution);
        long judging = Data.Bytes + GroupScorer.BytesNeeded(size.Plan, size.Samples, Execution);
        if (options.Splits > 0)
            search = 2 * Data.Bytes + Loadings + Math.Max(search, judging);
        bool indexesAgain = options.Permutations > 0 || (options.Splits > 0 && method.MemorisesReference);
        long indexes = size.Plan.IndexBytes * (indexesAgain ? 2 : 1);

        // The graphics code is loaded beside the search. A model is put together in memory.
        bool draws = writesFiles && options.Plots;
        long early = draws ? GraphicsCode : 0;
        long writing = writesFiles
            ? Data.Bytes
                + 2 * (Held - Data.Bytes - Beside)
                + Drawing(draws, rows: options.Method == SearchMethod.Auto ? RowsPerPage : 1)
            : 0;
        return indexes + Math.Max(Pca, Held + Data.Bytes + Math.Max(search + early, writing));
    }

    /// <summary>What a run does after its fit. It keeps every group's scores and figures for its report.</summary>
    public long Describing(PairPlan plan, int groups, bool draws, int furtherCopies)
    {
        int collections = Setup.Collections.Length;
        int pagesPerGroup = 1 + 2 * ((collections + RowsPerPage - 1) / RowsPerPage);
        long kept = groups * (ScoreTables + (draws ? pagesPerGroup * PerPictureKept : 0));
        long computing =
            Math.Max(TopPairCounter.BytesForOne(plan, Execution), Exporting - Writer / 2) + Drawing(draws, rows: 0);
        long working = Math.Max(computing, Drawing(draws, collections));
        return Applying(null) + furtherCopies * Data.Bytes + plan.IndexBytes + kept + working;
    }

    /// <summary>What a comparison holds beside any one fit: further matrices, each fold's indexes, and its figure.</summary>
    public long Comparing(PairPlan plan, int outsideMatrices, int judges, bool draws) =>
        Drawing(draws, RowsPerPage)
        + (2 + 3L * outsideMatrices) * Data.Bytes
        + (2L + judges) * plan.IndexBytes
        + GroupScorer.BytesNeeded(plan, Data.Samples, Execution);

    /// <summary>The data is cleaned in place, and put back in the caller's order.</summary>
    public long Transforming(Correction correction, CleanDataOptions form) =>
        Held + (2 + form.FurtherCopies) * Data.Bytes + correction.BytesToApply(Data.Samples, Features, Execution);

    /// <summary>The Raw and the Clean data, and two groups ready for the kernels.</summary>
    public long Applying(Correction? correction) =>
        Held
        + 2 * Data.Bytes
        + Math.Max(Packed + Packed / 2, correction?.BytesToApply(Data.Samples, Features, Execution) ?? 0);

    // Each of the rest comes on top of Applying.

    public long Scoring(PairPlan plan, bool draws) =>
        ScoreTables + Math.Max(TopPairCounter.BytesForOne(plan, Execution), Drawing(draws, Setup.Collections.Length));

    /// <summary>The data once more, cleaned without the learning.</summary>
    public long Unlearning(Correction? correction) => correction is { FavoursKnownPairs: true } ? Data.Bytes : 0;

    public long Adjusting(bool adjusts) => adjusts ? 2 * AdjustedPValues.BytesNeeded(Execution) : 0;

    public long Neighbours(int asked, int count, int resamples)
    {
        int listed = resamples > 0 ? (int)Math.Min((long)ResampledPartners.ShortlistFactor * count, Features) : count;
        long perRow = PerNeighbour + 8 * (1 + Setup.Collections.Length);
        long resampling =
            ResampledPartners.Bytes(asked, count, resamples, Execution.Threads)
            + ResampledGroup.Bytes(Features, resamples);
        return (long)asked * count * perRow
            + NearestPartners.Bytes(asked, listed, Execution.Threads)
            + resampling
            + Writer / 2;
    }

    public long Differences(int top, bool withModules)
    {
        long rows = Math.Min(top, Pairs.Count(Features));
        long ofPairs =
            2 * Packed + AdjustedPValues.BytesNeeded(Execution) + StrongestPairs.Bytes(rows, Execution.Threads);
        long ofModules = withModules ? Sharing(groups: 2) + Network(neighbours: 20, Resamples.Usual, draws: true) : 0;
        return Math.Max(ofPairs, ofModules) + rows * PerDifference;
    }

    /// <summary>The Raw and the Clean data once more, standardised within the groups.</summary>
    public long Sharing(int groups) => groups > 1 ? 2 * Data.Bytes : 0;

    /// <summary>What a consensus holds beyond a network: each study's resamples, and its correlations of the neighbours.</summary>
    public long Pooling(int studies, int neighbours, int resamples)
    {
        const long ForWeights = 2 << 20;
        return studies * (ResampledGroup.Bytes(Features, resamples) + 24L * Features * neighbours + ForWeights);
    }

    /// <summary>One at a time, while the neighbours of the earlier groups are kept, and the data is cleaned twice more.</summary>
    public long NetworksOfRun(int groups, int neighbours, int resamples, bool draws) =>
        Network(neighbours, resamples, draws)
        + Sharing(groups)
        + (groups > 1 ? groups : 0L) * Features * (neighbours * PerNeighbour / 2 + PerFeature)
        + 2 * Data.Bytes;

    /// <summary>Of one of a model's groups, or the one that so many groups share.</summary>
    public long NetworkOfModel(Correction? correction, int groups, int neighbours, int resamples, bool draws) =>
        Network(neighbours, resamples, draws) + Sharing(groups) + Unlearning(correction);

    public long Network(int neighbours, int resamples, bool draws)
    {
        long edges = (long)Features * neighbours;
        long clustering = 4L * Features * resamples + Leiden.BytesNeeded(Features, edges, resamples, Execution);
        long testingTraits = Spectrum.BytesNeeded(Data.Samples, Features, Execution);
        return Neighbours(Features, neighbours, resamples)
            + 64 * edges
            + ForTraits
            + Math.Max(Math.Max(clustering, testingTraits), Drawing(draws, RowsPerPage));
    }
}
