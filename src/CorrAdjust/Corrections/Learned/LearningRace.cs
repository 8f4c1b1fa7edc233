namespace CorrAdjustNet;

/// <summary>
/// Shrinks and learns for each fold of a race. The first fold is the method's own inner validation, so a fit can go on from it.
/// Further folds take the number of steps that was chosen there.
/// </summary>
/// <param name="whole">With all of the reference.</param>
internal sealed class LearningRace(FitProblem whole)
{
    private ShrunkGroup[]? groups;

    /// <summary>Null before the first fold, or if there is too little to learn from.</summary>
    public InnerValidation? Validation { get; private set; }

    /// <summary>What each method finds from the features that are seen.</summary>
    public (Correction Shrunk, Correction Learned) Fit(FeatureSplit fold, Lane lane, Action<double> advance)
    {
        FitProblem problem = whole with { Execution = lane.Execution, Reporter = lane.Reporter };
        bool isFirst = groups is null;
        groups ??= ShrunkGroup.Of(problem, _ => { });
        if (isFirst && LearnedMethod.HasEnoughToLearnFrom(problem))
        {
            Validation = new InnerValidation(problem, groups, fold, advance);
            return (new Shrinking(Validation.Level), Validation.Correction);
        }

        var progress = new Progression(2, advance);
        var shrunk = new Shrinking(LearnedMethod.BestLevel(groups, fold.Seen, problem.Execution, progress.Next(1)));
        if (Validation is not { Steps: > 0 and int steps })
            return (shrunk, shrunk);
        return (
            shrunk,
            LearnedMethod.Learn(problem with { Index = fold.Seen }, groups, shrunk.Level, steps, progress.Next(1))
        );
    }
}
