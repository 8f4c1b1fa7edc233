namespace CorrAdjustNet;

/// <summary>
/// Shrinks and learns with some features kept out, to find how many steps clearly help those. A mix has thousands of
/// entries and does memorise the reference, so nothing measured on the features that taught it is evidence.
/// </summary>
internal sealed class InnerValidation
{
    public const string TableName = "learning";

    /// <summary>
    /// In standard errors over features. Each pair is in two features' terms, so this is at least two true ones.
    /// </summary>
    private const double ClearRise = 3;
    private const int ValidationBatches = 3;
    private static readonly int[] StepsTried = [0, 4, 8, 14, 22, 32, 45];
    private readonly List<Checkpoint> checkpoints = [];
    private readonly Ids groupNames;
    private Checkpoint chosen;

    public InnerValidation(FitProblem problem, ShrunkGroup[] groups, FeatureSplit split, Action<double> advance)
    {
        groupNames = problem.GroupNames;
        Unshrunk = groups;
        Unseen = split.Unseen;
        var progress = new Progression(3, advance);
        Level = LearnedMethod.BestLevel(groups, split.Seen, problem.Execution, progress.Next(1));
        var learner = new Learner(
            ShrunkGroup.At(Level, groups),
            split.Seen,
            SeededRandom.For(problem.Seed, RandomPurpose.Learning, 0),
            problem.Execution
        );
        using var scorer = new GroupScorer(split.Unseen, problem.Execution);
        Minibatch[] validationSet = DrawValidationSet(split.Unseen, groups, problem.Seed);
        Action<double> learning = progress.Next(2);
        foreach (int steps in StepsTried)
        {
            checkpoints.Add(CheckAt(steps));
        }

        chosen = Choose();
        Checkpoint CheckAt(int steps)
        {
            learner.AdvanceTo(steps);
            MixedGroup[] mixed = learner.Groups;
            Judgement[] judgements = [.. mixed.SelectMany(group => scorer.Judge(group))];
            double score = judgements.Average(each => each.Score.Value);
            double lift = judgements.Average(each => each.Top.Lift);
            learning((double)steps / StepsTried[^1]);

            // Once the rise is clear, later values of the objective only fill the table.
            bool isMoot = problem.WantsOnlyCorrection && HelpsClearly;
            return new Checkpoint(
                steps,
                mixed,
                score,
                lift,
                isMoot ? checkpoints[^1].Objective : learner.Evaluate(validationSet)
            );
        }
    }

    public int Level { get; }

    public int Steps => chosen.Steps;

    public ShrunkGroup[] Unshrunk { get; }

    /// <summary>The reference among the features kept out.</summary>
    public PairIndex Unseen { get; }

    /// <summary>As found without the features kept out.</summary>
    public Correction Correction =>
        Steps > 0 ? LearnedMixing.Of(Level, Steps, groupNames, chosen.Groups) : new Shrinking(Level);

    private bool HelpsClearly => checkpoints.Select(RiseOf).Any(rise => rise.Value > ClearRise * rise.StandardError);

    /// <summary>The scores on the features kept out. If they may be chance, the steps are given up.</summary>
    public (ScoreGrid Raw, ScoreGrid Clean) Conclude(FitProblem problem)
    {
        foreach (var (steps, _, score, lift, _) in checkpoints)
        {
            problem.Log?.Invoke(
                Invariant($"Step {steps}: on the features kept out, mean score {score:R}, mean lift {lift:R}")
            );
        }

        if (problem.WantsOnlyCorrection && problem.KeepsChanceFindings)
        {
            ScoreGrid unscored = new ScoreGrid.Builder(Unshrunk.Length, Unseen.Collections.Length).Build();
            return (unscored, unscored);
        }

        using var scorer = new GroupScorer(Unseen, problem.Execution);
        ScoreGrid scores = scorer.Grid(chosen.Groups, Pairs.Subsets);
        if (chosen.Steps > 0 && problem.MayBeChance(scores))
        {
            chosen = checkpoints[0];
            scores = scorer.Grid(chosen.Groups, Pairs.Subsets);
        }

        return (scorer.Grid(Unshrunk, Pairs.Subsets), scores);
    }

    public FitTable ToTable()
    {
        var chart = new FitChart(
            "Does learning help features that it has not seen?",
            "A third of the features took no part in this learning. Step 0 is shrinking alone. "
                + "The model then took the chosen number of steps with all features.",
            [("Mean score", ["score"]), ("Mean lift", ["lift"])],
            Chosen: checkpoints.IndexOf(chosen)
        );
        return new FitTable(
            TableName,
            ["step", "score", "lift", "objective_rise", "objective_rise_error"],
            checkpoints.Select(Row),
            chart
        );

        (string, double[]) Row(Checkpoint checkpoint)
        {
            Estimate rise = RiseOf(checkpoint);
            return (
                Invariant($"{checkpoint.Steps}"),
                [checkpoint.Score, checkpoint.Lift, rise.Value, rise.StandardError]
            );
        }
    }

    private static Minibatch[] DrawValidationSet(PairIndex unseen, ShrunkGroup[] groups, int seed)
    {
        var random = SeededRandom.For(seed, RandomPurpose.InnerValidation, 1);
        return
        [
            .. MinibatchSource
                .Of(unseen, groups)
                .SelectMany(source => Enumerable.Range(0, ValidationBatches).Select(_ => source.Draw(random))),
        ];
    }

    private Estimate RiseOf(Checkpoint checkpoint) => checkpoint.Objective - checkpoints[0].Objective;

    /// <summary>
    /// Whether learning helps is tested on the objective, which rests on all pairs and so is sharp enough. How far to
    /// go is decided by the top pairs, which are what users see.
    /// </summary>
    private Checkpoint Choose()
    {
        Checkpoint start = checkpoints[0];
        if (!HelpsClearly)
            return start;
        IEnumerable<Checkpoint> better = checkpoints.Where(checkpoint =>
            checkpoint.Score > start.Score && checkpoint.Lift > start.Lift
        );
        return better.MaxBy(checkpoint => checkpoint.Score) ?? start;
    }

    private sealed record Checkpoint(int Steps, MixedGroup[] Groups, double Score, double Lift, Estimate Objective);
}
