namespace CorrAdjustNet;

/// <summary>The two checks of a fit. Each repeats it quietly with something changed.</summary>
internal sealed class Checks(ModelSetup setup, FitOptions options, Execution execution, Reporter reporter)
{
    private const int SplitPurpose = 1;
    private const int PermutationPurpose = 2;

    public static string? WhyNoSplits(TrainingSet set) =>
        set.Groups.Rows.Min(rows => rows.Length) is < 2 * DataChecks.FewestSamples and int fewest
            ? Invariant(
                $"Splits need at least {2 * DataChecks.FewestSamples} samples in each group, but one has {fewest}."
            )
            : null;

    /// <summary>Null if no split could be made.</summary>
    public SplitCheck? Split(TrainingSet set, PairIndex index)
    {
        reporter.Begin("Checking on held-out samples");
        List<SplitScore> rows = [];
        for (int split = 0; split < options.Splits; split++)
        {
            try
            {
                rows.Add(SplitOnce(set, index, split, done => reporter.Advance((split + 0.8 * done) / options.Splits)));
            }
            catch (CorrAdjustException error)
            {
                // The fit itself is sound and must not be lost to, say, a rare covariate level.
                reporter.Warn(WarningKind.CheckSkipped, $"Split {split + 1} was skipped. {error.Message}");
            }
        }

        reporter.Advance(1);
        return rows.Count > 0 ? new SplitCheck(rows) : null;
    }

    public PermutationTest Permute(
        TrainingSet set,
        Decomposition parts,
        FeatureMatrix candidates,
        SearchOutcome observed
    )
    {
        reporter.Begin("Checking against shuffled names");
        var trainer = new Trainer(setup, options, execution, Reporter.Silent);
        List<PermutationScore> rows = [];
        for (int shuffle = 0; shuffle < options.Permutations; shuffle++)
        {
            FeatureAnnotation names = set.Features.ShuffleNames(
                SeededRandom.For(setup.Options.RandomSeed, PermutationPurpose, shuffle),
                setup.Options.ShuffleFeatureTypes
            );
            try
            {
                var index = new PairIndex(new PairPlan(names, setup.Collections), setup.Options, execution);
                SearchOutcome search = trainer.Search(set, parts, candidates, index, null, done =>
                    reporter.Advance((shuffle + done) / options.Permutations)
                );
                rows.Add(new PermutationScore(shuffle + 1, search.Confounders.Count, search.Final.Validation));
            }
            catch (CorrAdjustException error)
            {
                reporter.Warn(
                    WarningKind.CheckSkipped,
                    $"A shuffle could not be scored, and counts against the p-value. {error.Message}"
                );
                rows.Add(new PermutationScore(shuffle + 1, 0, double.NaN));
            }
        }

        return new PermutationTest(observed.Final.Validation, rows);
    }

    /// <summary>
    /// Within each group, samples are dealt out in turn after sorting by covariate level, so that both halves see each
    /// level.
    /// </summary>
    private static (int[] Fitted, int[] HeldOut) Halve(TrainingSet set, SeededRandom random)
    {
        Columns levels = CovariateDesign.Encode(
            Array.FindAll(set.Covariates, covariate => covariate.Levels is not null),
            set.Data,
            set.Samples
        );
        List<int>[] halves =
        [
            [],
            [],
        ];
        foreach (int[] rows in set.Groups.Rows)
        {
            int[] shuffled = [.. rows];
            random.Shuffle(shuffled.AsSpan());
            foreach (
                var (turn, row) in shuffled
                    .OrderBy(
                        row =>
                            string.Concat(
                                Enumerable.Range(0, levels.Count).Select(term => levels[term][row] > 0 ? '1' : '0')
                            ),
                        StringComparer.Ordinal
                    )
                    .Index()
            )
            {
                halves[turn % 2].Add(row);
            }
        }

        return ([.. halves[0].Order()], [.. halves[1].Order()]);
    }

    private SplitScore SplitOnce(TrainingSet set, PairIndex index, int split, Action<double> advance)
    {
        var (fittedRows, heldOutRows) = Halve(set, SeededRandom.For(setup.Options.RandomSeed, SplitPurpose, split));
        FeatureMatrix fitted = set.Data.SelectSamples(fittedRows);
        FeatureMatrix heldOut = set.Data.SelectSamples(heldOutRows);
        TrainingSet half = set with { Data = fitted, Groups = SampleAnnotation.GroupsOf(fitted, set.Samples) };
        var trainer = new Trainer(setup, options, execution, Reporter.Silent);
        Decomposition parts = trainer.Decompose(half);
        Confounders confounders = trainer
            .Search(set, parts, trainer.Candidates(parts), index, null, advance)
            .Confounders;
        FittedModel model = parts.Model with { Confounders = confounders };
        var comparison = new Comparison(model, heldOut, set.Samples, model.ModeFor(heldOut), execution);
        return new SplitScore(
            split + 1,
            confounders,
            HeldOutScores.Of([
                .. comparison.Groups.Select(group => comparison.Score(index, group, PairSubset.All, Reporter.Silent)),
            ])
        );
    }
}
