namespace CorrAdjustNet;

/// <summary>Whether the correction helped on samples that the fit had not seen. Later releases may add outcomes.</summary>
public enum HeldOutOutcome
{
    /// <summary>There were no test samples, and too few samples to split.</summary>
    NotChecked,

    /// <summary>No PC was removed, so there is no gain to check.</summary>
    NothingRemoved,

    /// <summary>The held-out score did not rise by at least 10% in every check, or no feature was significant.</summary>
    NoGain,

    /// <summary>The held-out score rose by at least 10% in every check, with significant features.</summary>
    Gain,
}

/// <summary>What Run found.</summary>
public sealed class RunResult
{
    private const double LeastGain = 0.10;

    internal RunResult(FitResult fit, FeatureScores[] scores, FeatureScores[] testScores, string reportPath)
    {
        (Fit, Scores, TestScores, ReportPath) = (fit, scores.AsReadOnly(), testScores.AsReadOnly(), reportPath);
        (double Raw, double Clean, int Significant)[] checks = testScores.Length > 0 ? [Checks.MeanScores(testScores)]
            : [.. fit.Splits?.Select(split => (split.RawScore, split.CleanScore, split.Significant)) ?? []];

        // BP@K starts from 0.5, so gains are measured from there.
        double chance = fit.Trajectory.Metric == ScoreMetric.BalancedPrecisionAtK ? 0.5 : 0;
        int gains = checks.Count(check => check.Significant > 0 && check.Clean > check.Raw && check.Clean - chance >= (check.Raw - chance) * (1 + LeastGain));
        HeldOut = fit.ConfounderPCs.Count == 0 ? HeldOutOutcome.NothingRemoved : checks.Length == 0 ? HeldOutOutcome.NotChecked : gains == checks.Length ? HeldOutOutcome.Gain : HeldOutOutcome.NoGain;
        Sentences = [.. Explain(checks, gains)];
    }

    /// <summary>The fit.</summary>
    public FitResult Fit { get; }

    /// <summary>Each group's feature scores on the training samples.</summary>
    public IReadOnlyList<FeatureScores> Scores { get; }

    /// <summary>Each group's feature scores on the test samples; empty if there were none.</summary>
    public IReadOnlyList<FeatureScores> TestScores { get; }

    /// <summary>The outcome on the test samples if there were any, otherwise on the splits.</summary>
    public HeldOutOutcome HeldOut { get; }

    /// <summary>The result in plain words, as the report opens.</summary>
    public string Verdict => string.Join('\n', Sentences);

    /// <summary>The path of <c>report.html</c>.</summary>
    public string ReportPath { get; }

    internal string[] Sentences { get; }

    /// <summary>The verdict.</summary>
    public override string ToString() => Verdict;

    private static string Change(double raw, double clean) => Invariant($"from {raw:g3} to {clean:g3}") + (raw > 0.01 ? Invariant($" ({clean / raw:0.0#} times)") : "");

    private IEnumerable<string> Explain((double Raw, double Clean, int Significant)[] checks, int gains)
    {
        if (HeldOut == HeldOutOutcome.NothingRemoved)
        {
            yield return Invariant($"No confounder was found: removing any of the first {Fit.CandidateCount} PCs did not raise the validation score ({Fit.RawScores.Validation:g3}) enough. No PC was removed.");
        }
        else
        {
            yield return Invariant($"Removed {(Fit.ConfounderPCs.Count == 1 ? "PC" : "PCs")} {Fit.Search.Confounders}, of {Fit.CandidateCount} candidates numbered from 0.");
            yield return $"On the samples used for fitting, the validation score rose {Change(Fit.RawScores.Validation, Fit.CleanScores.Validation)}.";
            string place = TestScores.Count > 0 ? "on the test samples" : Invariant($"over {Wording.Count(checks.Length, "random half-and-half split")}");
            string change = checks.Length > 0 ? Change(checks.Average(check => check.Raw), checks.Average(check => check.Clean)) : "";
            yield return HeldOut == HeldOutOutcome.NotChecked ? "This was not checked on unseen samples: there were no test samples, and too few to split."
                : HeldOut == HeldOutOutcome.Gain ? $"The gain held on unseen samples: {place}, the score went {change}."
                : $"No reliable gain was shown on unseen samples: {place}, the score went {change}{(checks.Length > 1 ? Invariant($", with a clear rise in {gains} of them") : "")}. Do not assume that the cleaned data is better.";
        }

        if (Fit.Warnings.Any(warning => warning.Kind == WarningKind.NoSignal)) yield return "No feature is significantly enriched, so the reference sets may say nothing about this data.";
        if (Fit.Permutations is { } test)
            yield return Invariant($"Against {Wording.Count(test.Count, "shuffle")} of the feature names, the validation score has p = {test.PValue:g2}. This tests only whether the reference sets are linked to the data.");
    }
}
