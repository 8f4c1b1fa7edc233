namespace CorrAdjustNet;

/// <summary>
/// The greedy search, then coordinate ascent on the share removed of each PC. The training pairs propose each step, and
/// the validation pairs may veto it.
/// </summary>
internal sealed class WeightedSearch : GreedySearch
{
    private const int MostSweeps = 3;
    private const double LeastGain = 0.005;
    private static readonly double[] Shares = [0, 0.25, 0.5, 0.75, 1];

    protected override PairSubset Revisited => PairSubset.All;

    protected override int ExpectedEffort(int iterations, int pcs) =>
        base.ExpectedEffort(iterations, pcs) + MostSweeps * pcs * Trials.EffortOfPass(Shares.Length - 1);

    protected override Finding Refine(Finding finding, Trials trials, PcaModel pca)
    {
        Confounders start = finding.Correction.Confounders!;
        int[] order = [.. finding.Trajectory.PCs.Union(Enumerable.Range(0, trials.PCs))];
        double[] weights = start.Spread(trials.PCs);
        ScoreGrid current = finding.Scores;
        List<WeightStep> steps = [];
        int lastAccepted = 0;
        for (int turn = 0; turn < MostSweeps * order.Length && turn - lastAccepted < order.Length; turn++)
        {
            int sweep = turn / order.Length + 1;
            int pc = order[turn % order.Length];
            if (TryStep(trials, sweep, pc, weights, current) is not { } step)
                continue;
            steps.Add(step);
            weights[pc] = step.Weight;
            current = step.Grid;
            lastAccepted = turn;
        }

        int[] pcs = [.. start.PCs.Union(steps.Select(step => step.PC)).Where(pc => weights[pc] > 0)];
        var confounders = new Confounders(pcs, Array.ConvertAll(pcs, pc => weights[pc]));
        return finding with
        {
            Correction = new PcRemoval(confounders, pca),
            Scores = current,
            Unrefined = finding.Correction,
            WeightSteps = new WeightSteps(steps),
        };
    }

    /// <summary>Null if no other share of this PC is clearly better.</summary>
    private static WeightStep? TryStep(Trials trials, int sweep, int pc, double[] weights, ScoreGrid current)
    {
        WeightChange[] changes = [.. Shares.Except([weights[pc]]).Select(share => new WeightChange(pc, share))];
        Trial best = trials.Best(weights, changes, tried => $"Sweep {sweep}: tried PC {pc} at weight {tried.Weight}");
        if (best.Scores.Training <= current.Training * (1 + LeastGain))
            return null;

        ScoreGrid scores = trials.CompleteScores(weights, best);
        bool holds = scores.Validation > current.Validation;
        trials.Log(
            $"Sweep {sweep}: {(holds ? "accepted" : "rejected")} PC {pc} at weight {best.Change.Weight}, "
                + $"mean validation score {scores.Validation:R}"
        );
        return holds ? new WeightStep(sweep, pc, weights[pc], best.Change.Weight, scores) : null;
    }
}
