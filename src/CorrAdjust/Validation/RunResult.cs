namespace CorrAdjustNet;

/// <summary>
/// Whether the correction helped on samples that the fit had not seen. Later releases may add outcomes.
/// </summary>
public enum HeldOutOutcome
{
    /// <summary>There were no test samples, and too few samples to split.</summary>
    NotChecked,

    /// <summary>No PC was removed, so there is no gain to check.</summary>
    NothingRemoved,

    /// <summary>Some check fell short of a gain.</summary>
    NoGain,

    /// <summary>
    /// In every check the score rose by at least 10%, with some feature significant; and the share of known pairs among
    /// the top pairs held up.
    /// </summary>
    Gain,
}

/// <summary>What Run found.</summary>
public sealed class RunResult
{
    internal RunResult(FitResult fit, FeatureScores[] scores, FeatureScores[] testScores, string reportPath)
    {
        Fit = fit;
        Scores = scores.AsReadOnly();
        TestScores = testScores.AsReadOnly();
        ReportPath = reportPath;
        HeldOutScores[] checks =
            testScores.Length > 0
                ? [HeldOutScores.Of(testScores)]
                : [.. fit.Splits?.Select(split => split.Scores) ?? []];
        int gains = checks.Count(check => check.ScoresHigher(fit.Trajectory.Metric));
        HeldOut =
            fit.Finding.Correction.RemovesNothing ? HeldOutOutcome.NothingRemoved
            : checks.Length == 0 ? HeldOutOutcome.NotChecked
            : gains == checks.Length && !HeldOutScores.LookLikeLostBiology(checks) ? HeldOutOutcome.Gain
            : HeldOutOutcome.NoGain;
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

    private static string Change(double raw, double clean) =>
        Invariant($"from {raw:g3} to {clean:g3}")
        + (raw > 0 && clean < 100 * raw ? Invariant($" ({clean / raw:g3} times)") : "");

    private IEnumerable<string> Explain(HeldOutScores[] checks, int gains)
    {
        if (HeldOut == HeldOutOutcome.NothingRemoved)
        {
            yield return Invariant(
                $"No confounder was found: removing any of the first {Fit.CandidateCount} PCs did not raise the "
                    + $"validation score ({Fit.RawScores.Validation:g3}) enough. No PC was removed."
            );
        }
        else
        {
            yield return Invariant(
                $"Removed {(Fit.ConfounderPCs.Count == 1 ? "PC" : "PCs")} {Fit.Finding.Correction.Confounders}, "
                    + $"of {Fit.CandidateCount} candidates numbered from 0."
            );
            yield return $"On the samples used for fitting, the validation score rose "
                + $"{Change(Fit.RawScores.Validation, Fit.CleanScores.Validation)}.";
            yield return checks.Length > 0
                ? Judge(checks, gains)
                : "This was not checked on unseen samples: there were no test samples, and too few to split.";
        }

        if (Fit.Warnings.Any(warning => warning.Kind == WarningKind.NoSignal))
            yield return "No feature is significantly enriched, so the reference sets may say nothing about this data.";
        if (Fit.Permutations is { } test)
        {
            yield return Invariant(
                $"Against {Wording.Count(test.Count, "shuffle")} of the feature names, "
                    + $"the validation score has p = {test.PValue:g2}. "
                    + $"This tests only whether the reference sets are linked to the data."
            );
        }
    }

    private string Judge(HeldOutScores[] checks, int gains)
    {
        string place =
            TestScores.Count > 0
                ? "on the test samples"
                : $"over {Wording.Count(checks.Length, "random half-and-half split")}";
        string findings = Invariant(
            $"{place}, the score on all pairs went "
                + $"{Change(checks.Average(check => check.Raw), checks.Average(check => check.Clean))}, "
                + $"and the share of known pairs among the top pairs from "
                + $"{100 * checks.Average(check => check.RawPrecision):g3}% to "
                + $"{100 * checks.Average(check => check.CleanPrecision):g3}%"
        );
        if (HeldOut == HeldOutOutcome.Gain)
            return $"The gain held on unseen samples: {findings}.";
        string advice = HeldOutScores.LookLikeLostBiology(checks)
            ? "The PCs removed may be biology rather than confounders."
            : "Do not assume that the cleaned data is better.";
        return $"No reliable gain was shown on unseen samples: "
            + $"{findings}{(gains > 0 && gains < checks.Length ? Invariant($"; the score rose clearly in only {gains} of them") : "")}. "
            + $"{advice}";
    }
}
