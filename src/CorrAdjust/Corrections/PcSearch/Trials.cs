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

    // How often the next choice is the best of those that were passed over.
    private const double ChanceOfGuess = 0.7;

    private readonly PairSubset[] otherSubsets = problem.WantsOnlyCorrection
        ? [PairSubset.Validation]
        : [PairSubset.Validation, PairSubset.All];
    private readonly Progression progress = new(expectedEffort, problem.Advance);

    // Scores that were computed ahead, in case the search takes the expected course.
    private readonly Queue<(Neighbourhood Guess, ScoreGrid[] Scores)> ahead = [];

    public int PCs => scorer.PCs;

    public static int EffortOfPass(int candidates) => candidates + 2;

    public static int EffortOfCompleting(int iterations) => 3 * iterations;

    public void Log(Message line) => problem.Log?.Invoke(Invariant(line));

    /// <summary>
    /// The training scores with nothing removed, once the first call of <see cref="Best"/> has found them.
    /// </summary>
    public ScoreGrid? Raw { get; private set; }

    /// <summary>What the last call of <see cref="Best"/> tried, the best first.</summary>
    public Trial[] LastRanking { get; private set; } = [];

    /// <summary>
    /// The change with the highest mean training score; on a tie, the first. The first call must start from no removal.
    /// </summary>
    public Trial Best(
        double[] weights,
        WeightChange[] changes,
        Func<WeightChange, Message> describe,
        IEnumerable<Neighbourhood>? expectedNext = null
    )
    {
        WeightChange?[] asked = Raw is null ? [.. changes, null] : [.. changes];
        ScoreGrid[] scores = ScoreTraining(new Neighbourhood(weights, asked), expectedNext ?? []);
        if (Raw is null)
        {
            Raw = scores[^1];
            Log($"Iteration 0: no PC removed, mean training score {Raw.Training:R}");
        }

        Trial[] trials = [.. changes.Zip(scores, (change, grid) => new Trial(change, grid))];
        foreach (Trial trial in trials)
            Log($"{describe(trial.Change)}, mean training score {trial.Scores.Training:R}");
        LastRanking = [.. trials.OrderByDescending(trial => trial.Scores.Training)];
        return LastRanking[0];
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
        ScoreGrid[] others = ScoreIterations(removed, first, otherSubsets);
        return [.. others.Zip(training.Skip(first), (grid, trained) => grid.WithTrainingOf(trained))];
    }

    /// <summary>The scores on every subset of Raw and of each iteration, for an order of PCs that was found elsewhere.</summary>
    public ScoreGrid[] ScoresAlong(List<int> removed)
    {
        ScoreGrid[] scores = ScoreIterations(removed, 0, Pairs.Subsets);
        Raw = scores[0];
        return scores;
    }

    private ScoreGrid[] ScoreIterations(List<int> removed, int first, PairSubset[] subsets)
    {
        int count = removed.Count + 1 - first;
        Neighbourhood[] triples = [.. Enumerable.Range(first, count).Chunk(CompletedTogether).Select(AroundTheMiddle)];
        return scorer.Score(triples, subsets, progress.Next(EffortOfCompleting(count)));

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

    private ScoreGrid[] ScoreTraining(Neighbourhood asked, IEnumerable<Neighbourhood> expectedNext)
    {
        Action<double> advance = progress.Next(EffortOfPass(asked.Changes.Length));
        if (ahead.TryDequeue(out var next) && next.Guess.IsSameAs(asked))
            return next.Scores;
        ahead.Clear();

        List<Neighbourhood> together = [asked];
        foreach (Neighbourhood guess in expectedNext)
        {
            if (!scorer.IsWorthGuessing([.. together, guess], Math.Pow(ChanceOfGuess, together.Count)))
                break;
            together.Add(guess);
        }

        ScoreGrid[] scores = scorer.Score(together, [PairSubset.Training], advance);
        int start = 0;
        foreach (Neighbourhood each in together)
        {
            ahead.Enqueue((each, scores[start..(start + each.Changes.Length)]));
            start += each.Changes.Length;
        }

        return ahead.Dequeue().Scores;
    }
}
