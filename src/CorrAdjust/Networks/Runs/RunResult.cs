namespace CorrAdjustNet;

/// <summary>What Run found.</summary>
public sealed class RunResult
{
    internal RunResult(FitResult fit, Evidence? onTestSamples, string reportPath)
    {
        Fit = fit;
        Evidence = onTestSamples ?? fit.Evidence;
        ReportPath = reportPath;
    }

    /// <summary>The fit.</summary>
    public FitResult Fit { get; }

    /// <summary>Each group's feature scores on the training samples.</summary>
    public IReadOnlyList<FeatureScores> Scores { get; internal init; } = [];

    /// <summary>Each group's feature scores on the test samples; empty if there were none.</summary>
    public IReadOnlyList<FeatureScores> TestScores { get; internal init; } = [];

    /// <summary>For each group of the training samples, the known pairs that cleaning changed most.</summary>
    public IReadOnlyList<ChangedPairs> ChangedPairs { get; internal init; } = [];

    /// <summary>The network of each group for which one could be made.</summary>
    public IReadOnlyList<NetworkResult> Networks { get; internal init; } = [];

    /// <summary>With several groups, the modules that they share, which are tested against the groups too. Otherwise null.</summary>
    public NetworkResult? SharedNetwork { get; internal init; }

    /// <summary>What was found, in a few sentences, as the report opens.</summary>
    public IReadOnlyList<string> Findings =>
        [.. new FindingsText(this).Sentences().Select(sentence => Spell(sentence, Spelling))];

    /// <summary>
    /// From the test samples if there were any, otherwise from the splits; null if there were neither.
    /// </summary>
    public Evidence? Evidence { get; }

    /// <summary>The outcome of that evidence.</summary>
    public HeldOutOutcome HeldOut => Evidence.OutcomeOf(Fit.Finding.Correction, Evidence);

    /// <summary>The result of the correction in plain words.</summary>
    public string Verdict => string.Join('\n', Sentences);

    /// <summary>The path of <c>report.html</c>.</summary>
    public string ReportPath { get; }

    /// <summary>Of the whole run, the fit's among them.</summary>
    internal IReadOnlyList<CorrAdjustWarning> Warnings { get; init; } = [];

    internal int FeatureCount { get; init; }

    internal bool WantsNetwork { get; init; }

    internal OptionSpelling? Spelling { get; init; }

    internal IEnumerable<string> Sentences => new VerdictText(this).Sentences();

    /// <summary>The verdict.</summary>
    public override string ToString() => Verdict;
}
