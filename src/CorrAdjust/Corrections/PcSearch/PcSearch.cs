namespace CorrAdjustNet;

/// <summary>How confounder PCs are looked for.</summary>
public enum SearchMethod
{
    /// <summary>Each iteration removes the PC that gives the best training score.</summary>
    Greedy,

    /// <summary>Iteration i removes PC i − 1.</summary>
    FirstN,

    /// <summary>
    /// Greedy, then a search for the best share of each PC to remove. An extension of the published method.
    /// </summary>
    Weighted,
}

/// <param name="Trajectory">The greedy or first-n stage.</param>
/// <param name="WeightSteps">Null unless the search was weighted.</param>
internal sealed record SearchOutcome(Trajectory Trajectory, WeightSteps? WeightSteps)
{
    public ScoreGrid Final => WeightSteps is [.., var last] ? last.Grid : Trajectory[Trajectory.Peak].Grid;

    public Confounders Confounders
    {
        get
        {
            OrderedDictionary<int, double> weights = new(
                Trajectory.Skip(1).Take(Trajectory.Peak).Select(step => KeyValuePair.Create(step.PC!.Value, 1.0))
            );
            foreach (WeightStep step in WeightSteps ?? Enumerable.Empty<WeightStep>())
                weights[step.PC] = step.Weight;
            return new Confounders(
                [.. weights.Keys.Where(pc => weights[pc] > 0)],
                [.. weights.Values.Where(weight => weight > 0)]
            );
        }
    }
}

/// <summary>
/// The searches. <paramref name="log"/> gets each line of fit.log, and <paramref name="advance"/> the share done.
/// </summary>
internal sealed class PcSearch(RemovalScorer scorer, Action<string>? log, Action<double>? advance)
{
    private const int MostSweeps = 3;
    private const double LeastGain = 0.005;
    private static readonly double[] Shares = [0, 0.25, 0.5, 0.75, 1];
    private static readonly PairSubset[] OtherSubsets = [PairSubset.Validation, PairSubset.All];
    private double done;
    private double total;

    public SearchOutcome Run(SearchMethod method, int iterations, Ids groups, Ids collections, ScoreMetric metric)
    {
        // Progress is counted in candidates; a pass costs about two more, and scoring the other subsets about three
        // each.
        total =
            Enumerable.Range(0, iterations).Sum(i => 2 + (method == SearchMethod.FirstN ? 1 : scorer.PCs - i))
            + 3 * (iterations + 2)
            + (method == SearchMethod.Weighted ? MostSweeps * scorer.PCs * (Shares.Length + 1) : 0);
        List<double[]> weights = [new double[scorer.PCs]];
        List<ScoreGrid> training = [scorer.Score([new Removal(weights[0])], [PairSubset.Training], Portion(3))[0]];
        List<int> added = [];
        log?.Invoke(Invariant($"Iteration 0: no PC removed, mean training score {training[0].Training:R}"));
        for (int iteration = 1; iteration <= iterations; iteration++)
        {
            WeightChange[] candidates =
            [
                .. Enumerable
                    .Range(0, method == SearchMethod.FirstN ? iteration : scorer.PCs)
                    .Except(added)
                    .Select(pc => new WeightChange(pc, 1)),
            ];
            var (best, grid) = Best(weights[^1], candidates, change =>
                Invariant($"Iteration {iteration}: tried PC {change.PC}")
            );
            log?.Invoke(Invariant($"Iteration {iteration}: selected PC {best.PC}"));
            added.Add(best.PC);
            weights.Add(best.AppliedTo(weights[^1]));
            training.Add(grid);
        }

        // Nothing needs the other two subsets until now, so one pass serves every iteration.
        ScoreGrid[] grids = scorer.Score(
            [.. weights.Select((_, i) => FromNeighbour(weights, added, i))],
            OtherSubsets,
            Portion(3 * weights.Count)
        );
        var trajectory = new Trajectory(
            groups,
            collections,
            added,
            [.. grids.Zip(training, (grid, trained) => grid.WithTrainingOf(trained))],
            metric
        );
        WeightSteps? steps =
            method == SearchMethod.Weighted
                ? Refine(
                    weights[trajectory.Peak],
                    grids[trajectory.Peak],
                    [.. added.Union(Enumerable.Range(0, scorer.PCs))]
                )
                : null;
        advance?.Invoke(1);
        return new SearchOutcome(trajectory, steps);
    }

    /// <summary>Of each three iterations, the outer two are one step from the middle one.</summary>
    private static Removal FromNeighbour(List<double[]> weights, List<int> added, int iteration) =>
        (iteration % 3) switch
        {
            0 when iteration < added.Count => new Removal(
                weights[iteration + 1],
                new WeightChange(added[iteration], 0)
            ),
            2 => new Removal(weights[iteration - 1], new WeightChange(added[iteration - 1], 1)),
            _ => new Removal(weights[iteration]),
        };

    /// <summary>
    /// Coordinate ascent. The training pairs propose each step, and the validation pairs may veto it.
    /// </summary>
    private WeightSteps Refine(double[] weights, ScoreGrid current, int[] order)
    {
        List<WeightStep> steps = [];
        for (int turn = 0, idle = 0; turn < MostSweeps * order.Length && idle < order.Length; turn++, idle++)
        {
            int sweep = turn / order.Length + 1;
            int pc = order[turn % order.Length];
            WeightChange[] candidates =
            [
                .. Shares.Where(share => share != weights[pc]).Select(share => new WeightChange(pc, share)),
            ];
            var (best, trained) = Best(weights, candidates, change =>
                Invariant($"Sweep {sweep}: tried PC {pc} at weight {change.Weight}")
            );
            if (trained.Training <= current.Training * (1 + LeastGain))
                continue;
            ScoreGrid grid = scorer.Score([new Removal(weights, best)], OtherSubsets, null)[0].WithTrainingOf(trained);
            bool holds = grid.Validation > current.Validation;
            log?.Invoke(
                Invariant(
                    $"Sweep {sweep}: {(holds ? "accepted" : "rejected")} PC {pc} at weight {best.Weight}, "
                        + $"mean validation score {grid.Validation:R}"
                )
            );
            if (!holds)
                continue;
            steps.Add(new WeightStep(sweep, pc, weights[pc], best.Weight, grid));
            weights = best.AppliedTo(weights);
            current = grid;
            idle = 0;
        }

        return new WeightSteps(steps);
    }

    /// <summary>On a tie, the first.</summary>
    private (WeightChange, ScoreGrid) Best(
        double[] weights,
        WeightChange[] candidates,
        Func<WeightChange, string> describe
    )
    {
        ScoreGrid[] grids = scorer.Score(
            [.. candidates.Select(change => new Removal(weights, change))],
            [PairSubset.Training],
            Portion(2 + candidates.Length)
        );
        int best = 0;
        for (int n = 0; n < grids.Length; n++)
        {
            log?.Invoke(Invariant($"{describe(candidates[n])}, mean training score {grids[n].Training:R}"));
            if (grids[n].Training > grids[best].Training)
                best = n;
        }

        return (candidates[best], grids[best]);
    }

    private Action<double> Portion(double size)
    {
        double start = done;
        done += size;
        return share => advance?.Invoke((start + share * size) / total);
    }
}
