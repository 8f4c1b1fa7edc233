namespace CorrAdjustNet;

/// <summary>Repeats a search of any method with the feature names shuffled.</summary>
internal sealed class PermutationChecker(ModelSetup setup, Reporter reporter)
{
    public PermutationTest Check(FitProblem problem, Finding observed)
    {
        reporter.Begin("Checking against shuffled names");
        int count = problem.Options.Permutations;
        var progress = new Progression(count, reporter.Advance);
        PermutationScore[] rows =
        [
            .. Enumerable.Range(1, count).Select(number => CheckOnce(problem, number, progress.Next(1))),
        ];
        return new PermutationTest(observed.Scores.Validation, rows);
    }

    private PermutationScore CheckOnce(FitProblem problem, int number, Action<double> advance)
    {
        var random = SeededRandom.For(setup.Options.RandomSeed, RandomPurpose.Permutation, number - 1);
        FeatureAnnotation names = problem.Index.Features.ShuffleNames(random, setup.Options.ShuffleFeatureTypes);
        try
        {
            var index = new PairIndex(new PairPlan(names, setup.Collections), setup.Options, problem.Execution);
            FitProblem shuffled = problem with
            {
                Index = index,
                Log = null,
                Reporter = Reporter.Silent,
                Advance = advance,
            };
            Finding finding = Methods.Of(problem.Options).Find(shuffled);
            return new PermutationScore(number, finding.Correction.Confounders?.Count ?? 0, finding.Scores.Validation);
        }
        catch (CorrAdjustException error)
        {
            reporter.Warn(
                WarningKind.CheckSkipped,
                $"A shuffle could not be scored, and counts against the p-value. {error.Template}"
            );
            return new PermutationScore(number, 0, double.NaN);
        }
    }
}
