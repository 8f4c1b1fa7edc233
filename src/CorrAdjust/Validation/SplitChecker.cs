namespace CorrAdjustNet;

/// <summary>Repeats a fit of any method on half of the samples, and scores it on the other half.</summary>
internal sealed class SplitChecker(ModelSetup setup, FitOptions options, Execution execution, Reporter reporter)
{
    private const int FeatureFolds = 3;

    /// <summary>Null if no split could be made.</summary>
    public SplitCheck? Check(TrainingSet set, PairIndex index, PcaModel pca)
    {
        reporter.Begin("Checking on held-out samples");
        var progress = new Progression(options.Splits, reporter.Advance);
        List<SplitScore> rows = [];
        for (int number = 1; number <= options.Splits; number++)
        {
            try
            {
                rows.Add(CheckOnce(set, index, pca, number, progress.Next(1)));
            }
            catch (CorrAdjustException error)
            {
                // The fit itself is sound and must not be lost to, say, a rare covariate level.
                reporter.Warn(WarningKind.CheckSkipped, $"Split {number} was skipped. {error.Message}");
            }
        }

        reporter.Advance(1);
        return rows.Count > 0 ? new SplitCheck(rows) : null;
    }

    private SplitScore CheckOnce(TrainingSet set, PairIndex index, PcaModel pca, int number, Action<double> advance)
    {
        SampleSplit split = SampleSplitter.Halve(set, setup.Options.RandomSeed, number - 1);
        FeatureSplit features = SplitFeatures(index, number - 1);
        var trainer = new Trainer(setup, options, execution, Reporter.Silent);
        FittedModel model = trainer.Refit(set.SelectSamples(split.Fitted), features.Seen, pca, advance);

        Correction correction = model.RequireCorrection();
        Preprocessed heldOut = model.Preprocess(set.Data.SelectSamples(split.HeldOut), set.Samples, execution);
        var cleaned = new CleanedData(heldOut, correction, correction.ModeFor(split.HeldOut.Length), execution);
        FeatureScores[] scores =
        [
            .. cleaned.Groups.Select(group =>
                cleaned.Of(group, Reporter.Silent).Score(features.Unseen, PairSubset.All, execution)
            ),
        ];
        return new SplitScore(number, correction.Confounders ?? Confounders.None, HeldOutScores.Of(scores));
    }

    /// <summary>Each three splits in a row keep out every feature once, if the method could memorise them.</summary>
    private FeatureSplit SplitFeatures(PairIndex index, int repeat)
    {
        if (!Methods.Of(options).MemorisesReference)
            return new FeatureSplit(index, index);
        var random = SeededRandom.For(setup.Options.RandomSeed, RandomPurpose.FeatureFolds, repeat / FeatureFolds);
        return new FeatureSplitter(index, FeatureFolds, random).Split(index, repeat % FeatureFolds, execution);
    }
}
