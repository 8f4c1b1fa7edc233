namespace CorrAdjustNet;

/// <summary>
/// Shrinks at the level with the best training score. Tuning a reweighting of the spectrum against pathways is the idea
/// of DataRemix (Mao et al. 2021).
/// </summary>
internal class ShrinkMethod : CorrectionMethod
{
    private const string TableName = "levels";

    public override IEnumerable<string> TableNames => [TableName];

    public override long BytesNeeded(ProblemSize size, Execution execution) =>
        size.DataBytes
        + Spectrum.BytesNeeded(size.Samples, size.Plan.Features.Count, execution)
        + ShrinkLevels.BytesForLargeGroups(size, execution)
        + GroupScorer.BytesNeeded(size.Plan, size.Samples, execution);

    public override Finding Find(FitProblem problem)
    {
        if (problem.Index.Collections.Length == 0)
            return AtFixedLevel(problem);
        var progress = new Progression(1, problem.Advance);
        double share = ShrunkGroup.ShareOfEffort(problem);
        ShrunkGroup[] groups = ShrunkGroup.Of(problem, progress.Next(share));
        return FindLevel(problem with { Advance = progress.Next(1 - share) }, groups);
    }

    protected static Finding FindLevel(FitProblem problem, ShrunkGroup[] groups)
    {
        var progress = new Progression(1, problem.Advance);
        PairSubset[] subsets = problem.WantsOnlyCorrection ? [PairSubset.Training] : Pairs.Subsets;
        LevelTrial[] trials = ShrinkLevels.Try(groups, problem.Index, subsets, problem.Execution, progress.Next(0.85));
        foreach (LevelTrial trial in trials)
        {
            problem.Log?.Invoke(
                Invariant(
                    $"Tried level {ShrinkLevels.Label(trial.Level)}, mean training score {trial.Scores.Training:R}"
                )
            );
        }

        ScoreGrid raw = trials[0].Scores;
        LevelTrial best = ShrinkLevels.Best(trials);
        PairSubset[] final = problem.WantsOnlyCorrection ? [PairSubset.All] : Pairs.Subsets;
        using var scorer = new GroupScorer(problem.Index, problem.Execution);
        bool needsScores =
            !best.IsComplete
            && best.Level != ShrinkLevels.None
            && !(problem.WantsOnlyCorrection && problem.KeepsChanceFindings);
        ScoreGrid scores = !needsScores
            ? best.Scores
            : scorer.Grid(ShrunkGroup.At(best.Level, groups), final, progress.Next(0.15));
        if (problem.MayBeChance(scores))
            (best, scores) = (trials[0], raw);
        return new Finding(new Shrinking(best.Level), problem.TrajectoryOf([], [raw]), scores)
        {
            Tables = [TableOf(trials, best)],
        };
    }

    /// <summary>Without a reference there is nothing to choose a level by.</summary>
    private static Finding AtFixedLevel(FitProblem problem)
    {
        ScoreGrid none = new ScoreGrid.Builder(problem.Data.Groups.Count, collections: 0).Build();
        int level = ShrinkLevels.Fixed(problem.Data.Groups.Rows.Min(rows => rows.Length));
        return new Finding(new Shrinking(level), problem.TrajectoryOf([], [none]), none);
    }

    private static FitTable TableOf(LevelTrial[] trials, LevelTrial best)
    {
        var chart = new FitChart(
            "How far to shrink",
            "The score on the training pairs at each level of shrinking. "
                + "Level k damps the directions that are about as strong as the k-th, or stronger.",
            [("Mean score", ["training"])],
            Chosen: Array.IndexOf(trials, best)
        );
        return new FitTable(
            TableName,
            ["level", "training"],
            trials.Select(trial => (ShrinkLevels.Label(trial.Level), new[] { trial.Scores.Training })),
            chart
        );
    }
}
