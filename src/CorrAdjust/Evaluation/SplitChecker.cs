namespace CorrAdjustNet;

/// <summary>Repeats a fit of any method on half of the samples, and scores it on the other half.</summary>
internal sealed class SplitChecker(ModelSetup setup, TrainingSet set, FitProblem original, Finding finding)
{
    private const int FeatureFolds = 3;

    private readonly Reporter reporter = original.Reporter;

    /// <summary>Nulls if no split could be made.</summary>
    public (SplitCheck? Splits, Evidence? Evidence) Check()
    {
        int count = original.Options.Splits;
        if (count == 0)
            return (null, null);
        reporter.Begin("Checking on held-out samples");
        Outcome[] outcomes = SideBySide.Map([.. Enumerable.Range(0, count)], original.Execution, reporter, TryOnce);
        Outcome[] made = Array.FindAll(outcomes, outcome => outcome.Failure is null);
        string[] failures = [.. outcomes.Select(outcome => outcome.Failure).OfType<string>()];
        reporter.Advance(1);
        if (failures.Length > 0)
        {
            reporter.Warn(
                WarningKind.CheckSkipped,
                $"{failures.Length} of {Wording.Count(count, "split")} could not be made. "
                    + $"With half of the samples: {failures[0]}"
            );
        }
        if (made.Length == 0)
            return (null, null);

        List<SplitScore> rows =
        [
            .. made.Select(each => new SplitScore(each.Repeat + 1, each.Removed, HeldOutScores.Of(each.Parts))),
        ];
        List<BeforeAndAfter[]> checks = [.. made.Select(each => each.Parts)];
        return (new SplitCheck(rows), Evidence.Of(checks, original.GroupNames, finding.ScoredOnUnseenFeatures));
    }

    /// <summary>One split's fit, which has seen neither its held-out samples nor its held-out features.</summary>
    public (FittedModel Model, SampleSplit Samples, FeatureSplit Features) FitSplit(
        int repeat,
        Execution execution,
        Action<double>? advance
    )
    {
        SampleSplit samples = SampleSplitter.Halve(set, original.Seed, repeat);
        FeatureSplit features = SplitFeatures(repeat);

        // A fit that had too little to learn from only shrank, and its halves must not do more.
        bool onlyShrank = Methods.Of(original.Options).MemorisesReference && !finding.ScoredOnUnseenFeatures;
        FitOptions options = onlyShrank ? original.Options with { Method = SearchMethod.Shrink } : original.Options;
        var trainer = new Trainer(setup, options with { Splits = 0, Permutations = 0 }, execution, Reporter.Silent)
        {
            OtherBytes = original.Options.Plots ? MemoryNeeds.GraphicsCode : 0,
        };
        FittedModel model = trainer.Refit(set.SelectSamples(samples.Fitted), features.Seen, original.Pca, advance);
        return (model, samples, features);
    }

    private Outcome TryOnce(int repeat, Lane lane)
    {
        try
        {
            return CheckOnce(repeat, lane.Execution, share =>
                lane.Reporter.Advance((repeat + share) / original.Options.Splits)
            );
        }
        catch (CorrAdjustException error)
        {
            // The fit itself is sound and must not be lost to, say, covariates that half of the samples cannot carry.
            return new Outcome(repeat, Confounders.None, [], error.Template);
        }
    }

    private Outcome CheckOnce(int repeat, Execution execution, Action<double> advance)
    {
        var (model, samples, features) = FitSplit(repeat, execution, advance);
        Correction correction = model.RequireCorrection();
        SampleDesign design = set.Design.Select(samples.HeldOut);
        LogValues logs = model.Preprocessor.ToLogs(set.Data.SelectSamples(samples.HeldOut), design, execution);
        Preprocessed heldOut = model.Preprocessor.Finish(logs, design, execution);
        var cleaned = new CleanedData(heldOut, correction, correction.ModeFor(samples.HeldOut.Length), execution);
        return new Outcome(
            repeat,
            correction.Confounders ?? Confounders.None,
            BeforeAndAfter.Of(cleaned, features.Unseen, execution)
        );
    }

    /// <summary>Each three splits in a row keep out every feature once, if the method could memorise them.</summary>
    private FeatureSplit SplitFeatures(int repeat)
    {
        PairIndex index = original.Index;
        if (!finding.ScoredOnUnseenFeatures)
            return new FeatureSplit(index, index);
        var random = SeededRandom.For(original.Seed, RandomPurpose.FeatureFolds, repeat / FeatureFolds);
        return new FeatureSplitter(index, FeatureFolds, random).Split(index, repeat % FeatureFolds, original.Execution);
    }

    private sealed record Outcome(int Repeat, Confounders Removed, BeforeAndAfter[] Parts, string? Failure = null);
}
