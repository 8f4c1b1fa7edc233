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

    /// <summary>Deals the folds, of which the first is the inner validation's.</summary>
    public static FeatureSplitter SplitterOf(PairIndex index, int seed) =>
        new(index, Folds, SeededRandom.For(seed, RandomPurpose.InnerValidation, 0));

    /// <summary>Takes so many steps with all of the problem's reference.</summary>
    public static Correction Learn(
        FitProblem problem,
        ShrunkGroup[] groups,
        int level,
        int steps,
        Action<double> advance
    )
    {
        var random = SeededRandom.For(problem.Seed, RandomPurpose.Learning, 1);
        var learner = new Learner(ShrunkGroup.At(level, groups), problem.Index, random, problem.Execution);
        for (int step = 1; step <= steps; step++)
        {
            learner.AdvanceTo(step);
            advance((double)step / steps);
        }

        return LearnedMixing.Of(level, steps, problem.GroupNames, learner.Groups);
    }

    public override Finding Find(FitProblem problem)
    {
        if (problem.Validation is { } done)
            return GoOn(problem, done);
        if (!HasEnoughToLearnFrom(problem) || SplitFeatures(problem) is not { } split)
            return base.Find(problem);

        double forSpectra = 2 * ShrunkGroup.ShareOfEffort(problem);
        var progress = new Progression(3 + forSpectra, problem.Advance);
        ShrunkGroup[] groups = ShrunkGroup.Of(problem, progress.Next(forSpectra));
        var validation = new InnerValidation(problem, groups, split, progress.Next(2));
        return GoOn(problem with { Advance = progress.Next(1) }, validation);
    }

    /// <summary>Warns if not.</summary>
    public static bool HasEnoughToLearnFrom(FitProblem problem)
    {
        int samples = problem.Data.Groups.Rows.Min(rows => rows.Length);
        if (samples < FewestSamples)
        {
            return GiveUp(
                problem,
                $"A group has {samples} samples, and learning needs {FewestSamples}. "
                    + $"Merge the groups ({Option("GroupColumn", "none")}), or add samples."
            );
        }

        int covered = problem.Index.Layout.Bands.Sum(band => band.Length);
        if (covered < FewestFeatures)
        {
            return GiveUp(
                problem,
                $"The collections cover {covered} features, and learning needs {FewestFeatures}. "
                    + $"Use a larger collection."
            );
        }

        return true;
    }

    private static Finding GoOn(FitProblem problem, InnerValidation validation)
    {
        var (raw, scores) = validation.Conclude(problem);
        Correction correction =
            validation.Steps > 0
                ? Learn(problem, validation.Unshrunk, validation.Level, validation.Steps, share =>
                    problem.Advance?.Invoke(share)
                )
                : ShrinkAlone();
        Correction innerFit = correction.RemovesNothing ? new Shrinking(ShrinkLevels.None) : validation.Correction;
        return new Finding(correction, problem.TrajectoryOf([], [raw]), correction.RemovesNothing ? raw : scores)
        {
            Tables = [validation.ToTable()],
            ScoredOnUnseenFeatures = true,
            InnerFit = new InnerFit(innerFit, validation.Unseen),
        };

        // Exactly what the method shrink would give.
        Correction ShrinkAlone() =>
            FindLevel(problem with { WantsOnlyCorrection = true, Log = null }, validation.Unshrunk).Correction;
    }

    /// <summary>Null, with a warning, if a third of the features cannot be scored.</summary>
    private static FeatureSplit? SplitFeatures(FitProblem problem)
    {
        try
        {
            return SplitterOf(problem.Index, problem.Seed).Split(problem.Index, 0, problem.Execution);
        }
        catch (CorrAdjustException error)
        {
            GiveUp(
                problem,
                $"Learning is checked on a third of the features, which are too few here: {error.Template}"
            );
            return null;
        }
    }

    private static bool GiveUp(FitProblem problem, Message why)
    {
        problem.Reporter.Warn(WarningKind.NotLearned, $"Nothing was learned, and the data is only shrunk. {why}");
        return false;
    }
}
