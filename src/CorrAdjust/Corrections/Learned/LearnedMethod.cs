namespace CorrAdjustNet;

/// <summary>
/// Shrinks, then learns from the reference how to turn the leading directions, for as long as that helps features it
/// has not seen.
/// </summary>
internal sealed class LearnedMethod : ShrinkMethod
{
    private const int Folds = 3;
    private const int FewestSamples = 20;
    private const int FewestFeatures = 200;

    public override IEnumerable<string> TableNames => [.. base.TableNames, InnerValidation.TableName];

    public override bool MemorisesReference => true;

    public static int BestLevel(ShrunkGroup[] groups, PairIndex index, Execution execution, Action<double> advance) =>
        ShrinkLevels.Best(ShrinkLevels.Try(groups, index, [PairSubset.Training], execution, advance)).Level;

    public override long BytesNeeded(ProblemSize size, Execution execution)
    {
        // The model's loadings, the inner validation's, and the model file's copy.
        long loadings =
            3L
            * Math.Min(size.Samples, size.Groups * Learner.MostDirections)
            * size.Plan.Features.Count
            * sizeof(double);
        long validationSet =
            12L * MinibatchSource.Side * MinibatchSource.Side * size.Plan.Memberships.Sum(each => each.Blocks.Length);
        long checkpoints = 10L * size.Groups * Learner.MostDirections * Learner.MostDirections * sizeof(double);
        return base.BytesNeeded(size, execution)
            + size.Plan.IndexBytes
            + MixGradient.BytesNeeded(
                size.Samples > Spectrum.MostInFull ? size.Samples + Spectrum.Leading : size.Samples,
                Learner.MostDirections
            )
            + loadings
            + checkpoints
            + validationSet;
    }

    public override Finding Find(FitProblem problem)
    {
        if (SplitFeatures(problem) is not { } split)
            return base.Find(problem);

        double forSpectra = 2 * ShrunkGroup.ShareOfEffort(problem);
        var progress = new Progression(3 + forSpectra, problem.Advance);
        ShrunkGroup[] groups = ShrunkGroup.Of(problem, progress.Next(forSpectra));
        var validation = new InnerValidation(problem, groups, split, progress.Next(2));
        Correction correction = validation.Steps > 0 ? LearnFromAll(progress.Next(1)) : ShrinkAlone(progress.Next(1));
        Correction innerFit =
            validation.Steps > 0
                ? MixingOf(validation.Groups)
                : new Shrinking(correction.RemovesNothing ? ShrinkLevels.None : validation.Level);
        return new Finding(
            correction,
            problem.TrajectoryOf([], [validation.RawScores]),
            correction.RemovesNothing ? validation.RawScores : validation.Scores
        )
        {
            Tables = [validation.ToTable()],
            ScoredOnUnseenFeatures = true,
            InnerFit = new InnerFit(innerFit, split.Unseen),
        };

        // Exactly what the method shrink would give.
        Correction ShrinkAlone(Action<double> advance) =>
            FindLevel(problem with { Advance = advance, WantsOnlyCorrection = true, Log = null }, groups).Correction;

        Correction LearnFromAll(Action<double> advance)
        {
            var random = SeededRandom.For(problem.Seed, RandomPurpose.Learning, 1);
            var learner = new Learner(
                ShrunkGroup.At(validation.Level, groups),
                problem.Index,
                random,
                problem.Execution
            );
            for (int step = 1; step <= validation.Steps; step++)
            {
                learner.AdvanceTo(step);
                advance((double)step / validation.Steps);
            }

            return MixingOf(learner.Groups);
        }

        Correction MixingOf(MixedGroup[] mixed)
        {
            LearnedGroup[] learned = Array.ConvertAll(mixed, group => LearnedGroup.Of(group.Shrunk, group.Mix));
            return new LearnedMixing(validation.Level, validation.Steps, problem.GroupNames, learned);
        }
    }

    /// <summary>Null, with a warning, if there is too little to learn from.</summary>
    private static FeatureSplit? SplitFeatures(FitProblem problem)
    {
        int samples = problem.Data.Groups.Rows.Min(rows => rows.Length);
        if (samples < FewestSamples)
        {
            return GiveUp(
                $"A group has {samples} samples, and learning needs {FewestSamples}. "
                    + $"Merge the groups ({Option("GroupColumn", "none")}), or add samples."
            );
        }

        int covered = problem.Index.Layout.Bands.Sum(band => band.Length);
        if (covered < FewestFeatures)
        {
            return GiveUp(
                $"The collections cover {covered} features, and learning needs {FewestFeatures}. "
                    + $"Use a larger collection."
            );
        }

        try
        {
            var splitter = new FeatureSplitter(
                problem.Index,
                Folds,
                SeededRandom.For(problem.Seed, RandomPurpose.InnerValidation, 0)
            );
            return splitter.Split(problem.Index, 0, problem.Execution);
        }
        catch (CorrAdjustException error)
        {
            return GiveUp($"Learning is checked on a third of the features, which are too few here: {error.Template}");
        }

        FeatureSplit? GiveUp(Message why)
        {
            problem.Reporter.Warn(WarningKind.NotLearned, $"Nothing was learned, and the data is only shrunk. {why}");
            return null;
        }
    }
}
