namespace CorrAdjustNet;

/// <summary>A change that was tried, with its training scores.</summary>
internal sealed record Trial(WeightChange Change, ScoreGrid Scores);

/// <summary>
/// Tries removals for a search, and keeps its log and its progress. Effort is counted in candidates scored.
/// </summary>
internal sealed class Trials(RemovalScorer scorer, int expectedEffort, FitProblem problem)
{
    /// <summary>So many iterations in a row share one term when their scores are completed.</summary>
    public const int CompletedTogether = 3;

    private readonly PairSubset[] otherSubsets = problem.WantsOnlyCorrection
        ? [PairSubset.Validation]
        : [PairSubset.Validation, PairSubset.All];
    private readonly Progression progress = new(expectedEffort, problem.Advance);

    public int PCs => scorer.PCs;

    public static int EffortOfPass(int candidates) => candidates + 2;

    public static int EffortOfCompleting(int iterations) => 3 * iterations;

    public void Log(Message line) => problem.Log?.Invoke(Invariant(line));

    /// <summary>
    /// The training scores with nothing removed, once the first call of <see cref="Best"/> has found them.
    /// </summary>
    public ScoreGrid? Raw { get; private set; }

    /// <summary>
    /// The change with the highest mean training score; on a tie, the first. The first call must start from no removal.
    /// </summary>
    public Trial Best(double[] weights, WeightChange[] changes, Func<WeightChange, Message> describe)
    {
        WeightChange?[] asked = Raw is null ? [.. changes, null] : [.. changes];
        ScoreGrid[] scores = ScoreTraining(new Neighbourhood(weights, asked));
        if (Raw is null)
        {
            Raw = scores[^1];
            Log($"Iteration 0: no PC removed, mean training score {Raw.Training:R}");
        }

        Trial[] trials = [.. changes.Zip(scores, (change, grid) => new Trial(change, grid))];
        foreach (Trial trial in trials)
            Log($"{describe(trial.Change)}, mean training score {trial.Scores.Training:R}");
        return trials.MaxBy(trial => trial.Scores.Training)!;
    }

    /// <summary>A trial's scores on every subset.</summary>
    public ScoreGrid CompleteScores(double[] weights, Trial trial)
    {
        ScoreGrid others = scorer.Score([new Neighbourhood(weights, trial.Change)], otherSubsets, null)[0];
        return others.WithTrainingOf(trial.Scores);
    }

    /// <summary>
    /// The scores on every subset of each iteration from the first given. One pass serves them all.
    /// </summary>
    public ScoreGrid[] CompleteScores(List<int> removed, List<ScoreGrid> afterEach, int first)
    {
        List<ScoreGrid> training = [Raw!, .. afterEach];
        IEnumerable<int> open = Enumerable.Range(first, training.Count - first);
        Neighbourhood[] triples = [.. open.Chunk(CompletedTogether).Select(AroundTheMiddle)];
        ScoreGrid[] others = scorer.Score(
            triples,
            otherSubsets,
            progress.Next(EffortOfCompleting(training.Count - first))
        );
        return [.. others.Zip(training.Skip(first), (grid, trained) => grid.WithTrainingOf(trained))];

        // Of three iterations in a row, the outer two are one change from the middle one.
        Neighbourhood AroundTheMiddle(int[] iterations)
        {
            if (iterations is [int alone])
                return Neighbourhood.Only(WeightsAfter(alone));
            int middle = iterations[1];
            var back = new WeightChange(removed[middle - 1], 0);
            return iterations.Length == 2
                ? new Neighbourhood(WeightsAfter(middle), back, null)
                : new Neighbourhood(WeightsAfter(middle), back, null, new WeightChange(removed[middle], 1));
        }

        double[] WeightsAfter(int iteration) => Confounders.Whole(removed[..iteration]).Spread(PCs);
    }

    private ScoreGrid[] ScoreTraining(Neighbourhood removals) =>
        scorer.Score([removals], [PairSubset.Training], progress.Next(EffortOfPass(removals.Changes.Length)));
}
