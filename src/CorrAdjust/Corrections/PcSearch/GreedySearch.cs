namespace CorrAdjustNet;

/// <summary>
/// The published search: remove the best PC, again and again; then keep those up to the validation peak.
/// </summary>
internal class GreedySearch : CorrectionMethod
{
    // A search of more iterations takes minutes. Its peak nearly always comes within the first dozen.
    private const int MostIterationsInFull = 40;

    public override bool SearchesPCs => true;

    /// <summary>The pairs that many passes will need.</summary>
    protected virtual PairSubset Revisited => PairSubset.Training;

    public override long BytesNeeded(ProblemSize size, Execution execution) =>
        RemovalScorer.BytesNeeded(size.Plan, size.Samples, size.Groups, size.Candidates, execution);

    /// <summary>Tests lower it.</summary>
    public long PairsSampled { get; init; } = FeatureSample.UsualPairs;

    public override Finding Find(FitProblem problem)
    {
        if (
            !problem.IsAsPublished
            && FeatureSample.Of(problem.Index, PairsSampled, problem.Seed, problem.Execution) is { } sample
        )
        {
            return SearchSample(problem, sample);
        }

        using RemovalScorer scorer = ScorerOf(problem, StopsEarly(problem) ? PairSubset.All : Revisited);
        return Search(problem, scorer);
    }

    public Finding Search(FitProblem problem, RemovalScorer scorer)
    {
        var (trials, removed, scores) = RemoveInTurn(problem, scorer);
        return KeepUpToPeak(problem, trials, removed, scores);
    }

    /// <summary>The sample gives the order of the PCs. All features then give each step's scores, and so the peak.</summary>
    private Finding SearchSample(FitProblem problem, PairIndex sample)
    {
        var progress = new Progression(3, problem.Advance);
        problem.Log?.Invoke(
            Invariant($"The PCs are tried on a sample of {sample.Layout.Bands.Sum(band => band.Length)} features")
        );
        FitProblem onSample = problem with
        {
            Index = sample,
            SpareBytes = Math.Max(0, problem.SpareBytes - sample.Plan.IndexBytes),
            Advance = progress.Next(1),
            WantsOnlyCorrection = true,
        };
        List<int> removed;
        using (RemovalScorer ofSample = ScorerOf(onSample, PairSubset.All))
            removed = RemoveInTurn(onSample, ofSample).Removed;

        using RemovalScorer scorer = ScorerOf(problem, Revisited == PairSubset.All ? Revisited : null);
        var trials = new Trials(
            scorer,
            Trials.EffortOfCompleting(removed.Count + 1),
            problem with
            {
                Advance = progress.Next(2),
            }
        );
        return KeepUpToPeak(problem, trials, removed, [.. trials.ScoresAlong(removed)]);
    }

    private static RemovalScorer ScorerOf(FitProblem problem, PairSubset? revisited) =>
        new(
            problem.Index,
            problem.Data,
            problem.Candidates,
            problem.Pca.Pca.Loadings,
            revisited,
            problem.SpareBytes,
            problem.Execution
        );

    /// <summary>The scores start with Raw's.</summary>
    private (Trials Trials, List<int> Removed, List<ScoreGrid> Scores) RemoveInTurn(
        FitProblem problem,
        RemovalScorer scorer
    )
    {
        int iterations = Math.Min(problem.Options.NIters ?? scorer.PCs, scorer.PCs);
        var trials = new Trials(scorer, ExpectedEffort(iterations, scorer.PCs), problem);

        List<int> removed = [];
        List<ScoreGrid> training = [];
        List<ScoreGrid> complete = [];
        for (int iteration = 1; iteration <= iterations; iteration++)
        {
            double[] weights = Confounders.Whole(removed).Spread(scorer.PCs);
            IEnumerable<Neighbourhood> expected = ExpectedAfter(removed, trials).Take(iterations - iteration);
            Trial best = trials.Best(
                weights,
                Removals(removed, scorer.PCs),
                tried => $"Iteration {iteration}: tried PC {tried.PC}",
                expected
            );
            trials.Log($"Iteration {iteration}: selected PC {best.Change.PC}");
            removed.Add(best.Change.PC);
            training.Add(best.Scores);
            if (!StopsEarly(problem) || (iteration + 1) % Trials.CompletedTogether != 0)
                continue;

            complete.AddRange(trials.CompleteScores(removed, training, complete.Count));
            if (iteration < iterations && Peak.IsSettled([.. complete.Select(grid => grid.Validation)]))
            {
                trials.Log($"Stopped early: the validation score has passed its peak");
                break;
            }
        }

        complete.AddRange(trials.CompleteScores(removed, training, complete.Count));
        return (trials, removed, complete);
    }

    private Finding KeepUpToPeak(FitProblem problem, Trials trials, List<int> removed, List<ScoreGrid> scores)
    {
        Trajectory trajectory = problem.TrajectoryOf(removed, scores);

        // Hundreds of trials fit the training pairs closely enough to make a feature significant by themselves.
        ScoreGrid atPeak = trajectory[trajectory.Peak].Grid;
        bool holdsOnlyInTraining = !problem.KeepsChanceFindings && atPeak.SignificantInValidation == 0;
        if (problem.MayBeChance(atPeak) || holdsOnlyInTraining)
        {
            trials.Log($"No feature is significant at the peak, so nothing is removed");
            return new Finding(
                new PcRemoval(Confounders.None, problem.Pca),
                trajectory.WithoutPeak(),
                trajectory[0].Grid
            );
        }
        var confounders = Confounders.Whole(removed[..trajectory.Peak]);
        var finding = new Finding(
            new PcRemoval(confounders, problem.Pca),
            trajectory,
            trajectory[trajectory.Peak].Grid
        );
        return Refine(finding, trials, problem.Pca);
    }

    /// <summary>The PCs that an iteration tries.</summary>
    protected virtual IEnumerable<int> Candidates(IReadOnlyList<int> removed, int pcs) =>
        Enumerable.Range(0, pcs).Except(removed);

    protected virtual Finding Refine(Finding finding, Trials trials, PcaModel pca) => finding;

    /// <summary>In the units of <see cref="Trials"/>, for the progress bar.</summary>
    protected virtual int ExpectedEffort(int iterations, int pcs)
    {
        int searching = Enumerable
            .Range(0, iterations)
            .Sum(done => Trials.EffortOfPass(Candidates([.. Enumerable.Range(0, done)], pcs).Count()));
        return 1 + searching + Trials.EffortOfCompleting(iterations + 1);
    }

    /// <summary>A search that only serves a check or a comparison shows no trajectory, so it need not be whole either.</summary>
    private static bool StopsEarly(FitProblem problem)
    {
        bool isWantedInFull = problem.IsAsPublished || problem.Options.NIters is not null;
        bool isWasteful = problem.WantsOnlyCorrection || problem.Candidates.Count > MostIterationsInFull;
        return problem.Options.StopEarly || (isWasteful && !isWantedInFull);
    }

    private WeightChange[] Removals(IReadOnlyList<int> removed, int pcs) =>
        [.. Candidates(removed, pcs).Select(pc => new WeightChange(pc, 1))];

    /// <summary>The iterations after this one, if the candidates keep the order that they had in the last.</summary>
    private IEnumerable<Neighbourhood> ExpectedAfter(List<int> removed, Trials trials)
    {
        List<int> expected = [.. removed];
        IEnumerable<int> inOrder = trials
            .LastRanking.Select(trial => trial.Change.PC)
            .Concat(Enumerable.Range(0, trials.PCs));
        while (expected.Count + 1 < trials.PCs)
        {
            expected.Add(inOrder.First(Candidates(expected, trials.PCs).Contains));
            yield return new Neighbourhood(
                Confounders.Whole(expected).Spread(trials.PCs),
                [.. Removals(expected, trials.PCs)]
            );
        }
    }
}

/// <summary>Iteration i removes PC i − 1.</summary>
internal sealed class FirstNSearch : GreedySearch
{
    protected override IEnumerable<int> Candidates(IReadOnlyList<int> removed, int pcs) => [removed.Count];
}
