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
    private readonly Checkpoint chosen;

    public InnerValidation(FitProblem problem, ShrunkGroup[] groups, FeatureSplit split, Action<double> advance)
    {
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
        if (problem.WantsOnlyCorrection && problem.KeepsChanceFindings)
        {
            RawScores = new ScoreGrid.Builder(groups.Length, split.Unseen.Collections.Length).Build();
            Scores = RawScores;
            return;
        }

        RawScores = scorer.Grid(groups, Pairs.Subsets);
        Scores = scorer.Grid(chosen.Groups, Pairs.Subsets);
        if (chosen.Steps > 0 && problem.MayBeChance(Scores))
        {
            chosen = checkpoints[0];
            Scores = scorer.Grid(chosen.Groups, Pairs.Subsets);
        }

        Checkpoint CheckAt(int steps)
        {
            learner.AdvanceTo(steps);
            MixedGroup[] mixed = learner.Groups;
            Judgement[] judgements = [.. mixed.SelectMany(group => scorer.Judge(group))];
            double score = judgements.Average(each => each.Score.Value);
            double lift = judgements.Average(each => each.Top.Lift);
            problem.Log?.Invoke(
                Invariant($"Step {steps}: on the features kept out, mean score {score:R}, mean lift {lift:R}")
            );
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

    /// <summary>As learned without the features kept out.</summary>
    public MixedGroup[] Groups => chosen.Groups;

    /// <summary>On the features kept out.</summary>
    public ScoreGrid RawScores { get; }

    /// <summary>On the features kept out, after the steps chosen.</summary>
    public ScoreGrid Scores { get; }

    private bool HelpsClearly => checkpoints.Select(RiseOf).Any(rise => rise.Value > ClearRise * rise.StandardError);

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
