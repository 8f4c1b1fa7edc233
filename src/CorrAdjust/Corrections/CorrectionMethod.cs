namespace CorrAdjustNet;

/// <summary>The size of a fit, from which a method knows the memory it will need.</summary>
internal sealed record ProblemSize(PairPlan Plan, int Samples, int Groups, int Candidates)
{
    public long DataBytes => (long)Samples * Plan.Features.Count * sizeof(double);
}

/// <summary>All that a method is given.</summary>
internal sealed record FitProblem
{
    /// <summary>The Raw training data, which must not be changed.</summary>
    public required Preprocessed Data { get; init; }

    public required PcaModel Pca { get; init; }

    /// <summary>Samples × the candidate PCs.</summary>
    public required Columns Candidates { get; init; }

    public required PairIndex Index { get; init; }

    public required FitOptions Options { get; init; }

    /// <summary>Memory beyond what the method said it needs.</summary>
    public required long SpareBytes { get; init; }

    public required Execution Execution { get; init; }

    public required int Seed { get; init; }

    /// <summary>Gets the warnings.</summary>
    public required Reporter Reporter { get; init; }

    /// <summary>
    /// Whether a correction is kept although no feature is significant with it. So it is in the Python package, and in a
    /// check, which has less to go on and is judged on other data.
    /// </summary>
    public bool KeepsChanceFindings { get; init; }

    /// <summary>Whether every candidate must be tried, as in the Python package.</summary>
    public bool IsAsPublished { get; init; }

    /// <summary>Of <see cref="Data"/>. Several fits to the same data share them.</summary>
    public required Spectra Spectra { get; init; }

    /// <summary>
    /// Whether only the correction will be used, so that scores which do not decide it may be left out.
    /// </summary>
    public bool WantsOnlyCorrection { get; init; }

    /// <summary>That of the method learned, if a race has done it already.</summary>
    public InnerValidation? Validation { get; init; }

    /// <summary>Gets each line of fit.log.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Is told the share done.</summary>
    public Action<double>? Advance { get; init; }

    public GroupData[] Groups => [.. Enumerable.Range(0, Data.Groups.Count).Select(group => GroupData.Of(Data, group))];

    /// <summary>
    /// Among many candidates one always scores best. Removing it from noise would plant correlations, so some feature
    /// must be significant.
    /// </summary>
    public bool MayBeChance(ScoreGrid scores) => !KeepsChanceFindings && scores.Significant == 0;

    public Ids GroupNames => new(Data.Groups.Names, "the groups");

    /// <summary>The course of a search that removed these PCs in turn. The first scores are Raw's.</summary>
    public Trajectory TrajectoryOf(IReadOnlyList<int> pcs, IReadOnlyList<ScoreGrid> scores)
    {
        var collections = new Ids(Index.Collections.Select(collection => collection.Name), "the collections");
        return new Trajectory(GroupNames, collections, pcs, scores, Index.Metric);
    }
}

/// <summary>A correction that was learned without some features, and the reference among those.</summary>
internal sealed record InnerFit(Correction Correction, PairIndex Unseen);

/// <summary>What a method found, and how it got there.</summary>
/// <param name="Correction">The result.</param>
/// <param name="Trajectory">It starts with the Raw scores.</param>
/// <param name="Scores">With the correction applied.</param>
internal sealed record Finding(Correction Correction, Trajectory Trajectory, ScoreGrid Scores)
{
    /// <summary>Null unless the search was weighted.</summary>
    public WeightSteps? WeightSteps { get; init; }

    /// <summary>What the greedy search had found, if the method went on from there.</summary>
    public Correction? Unrefined { get; init; }

    /// <summary>They are saved, written and drawn with the fit.</summary>
    public IReadOnlyList<FitTable> Tables { get; init; } = [];

    /// <summary>Whether all scores are those of <see cref="InnerFit"/>.</summary>
    public bool ScoredOnUnseenFeatures { get; init; }

    /// <summary>What evidence must come from, if not from the correction itself. It is not saved.</summary>
    public InnerFit? InnerFit { get; init; }

    /// <summary>Whether the trajectory goes beyond Raw.</summary>
    public bool SearchedPCs => Trajectory.Count > 1;
}

/// <summary>
/// A way to find a correction. To add one, derive from this and register it in <see cref="Methods"/>.
/// </summary>
internal abstract class CorrectionMethod
{
    /// <summary>Whether the known pairs have any bearing on its result.</summary>
    public virtual bool UsesReference => true;

    /// <summary>Whether it chooses among the candidate PCs.</summary>
    public virtual bool SearchesPCs => false;

    /// <summary>
    /// Whether it can fit the reference so closely that a check must keep features from it, and not only samples.
    /// </summary>
    public virtual bool MemorisesReference => false;

    /// <summary>Of the tables that it may add to a finding.</summary>
    public virtual IEnumerable<string> TableNames => [];

    /// <summary>Beyond the data and the index.</summary>
    public abstract long BytesNeeded(ProblemSize size, Execution execution);

    public abstract Finding Find(FitProblem problem);
}
