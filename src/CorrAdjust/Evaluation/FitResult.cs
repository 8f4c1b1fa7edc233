namespace CorrAdjustNet;

/// <summary>What Fit found. A saved model keeps it.</summary>
[TypeFormatterSource(typeof(NotebookDisplay))]
public sealed class FitResult : IDisplayable
{
    internal FitResult(FitOptions options, int samples, int candidates, Finding finding, CollectionCoverage[] coverage)
    {
        Options = options;
        SampleCount = samples;
        CandidateCount = candidates;
        Finding = finding;
        Coverage = coverage.AsReadOnly();
        var (pcs, weights) = finding.Correction.Confounders ?? Confounders.None;
        ConfounderPCs = pcs.AsReadOnly();
        Weights = weights.AsReadOnly();
    }

    /// <summary>The options it was given, with the method that a comparison chose in place of Auto.</summary>
    public FitOptions Options { get; }

    /// <summary>The number of training samples.</summary>
    public int SampleCount { get; }

    /// <summary>How many leading PCs were candidates.</summary>
    public int CandidateCount { get; }

    /// <summary>The PCs to remove, from 0, in the order chosen. Empty if the correction is not one of PCs.</summary>
    public IReadOnlyList<int> ConfounderPCs { get; }

    /// <summary>The share removed of each of <see cref="ConfounderPCs"/>: 1 unless the search was weighted.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The correction, in a few words.</summary>
    public string Correction => Finding.Correction.ToString();

    /// <summary>
    /// Whether the scores here are of a third of the features, under a correction that was learned without them. So it
    /// is for <see cref="SearchMethod.Learned"/>, whose scores on the features that taught it would be no evidence.
    /// </summary>
    public bool ScoredOnUnseenFeatures => Finding.ScoredOnUnseenFeatures;

    /// <summary>
    /// The tables that the method adds, by name, such as <c>levels</c>, <c>learning</c> and <c>removed_pcs</c>.
    /// </summary>
    public IReadOnlyDictionary<string, FitTable> Tables =>
        new OrderedDictionary<string, FitTable>(Finding.Tables.Select(table => KeyValuePair.Create(table.Name, table)));

    /// <summary>The mean scores before the correction; NaN if the model has no collection.</summary>
    public SubsetScores RawScores => Trajectory[0].GetScores();

    /// <summary>The mean scores after the correction, on the training samples.</summary>
    public SubsetScores CleanScores => Finding.Scores.Means();

    /// <summary>
    /// The scores at each iteration of the greedy or first-n search. Other methods have only iteration 0.
    /// </summary>
    public Trajectory Trajectory => Finding.Trajectory;

    /// <summary>The accepted steps of the weighted search; null for the other methods.</summary>
    public WeightSteps? WeightSteps => Finding.WeightSteps;

    /// <summary>How much of the data each collection reaches.</summary>
    public IReadOnlyList<CollectionCoverage> Coverage { get; }

    /// <summary>The check on held-out samples; null unless splits were asked for.</summary>
    public SplitCheck? Splits { get; internal init; }

    /// <summary>
    /// The lifts on the held-out samples, with their intervals; null without splits, and in a model of format 1.
    /// </summary>
    public Evidence? Evidence { get; internal init; }

    /// <summary>Whether the correction helped on the test samples of a run or, without any, in the splits.</summary>
    public HeldOutOutcome HeldOut => Evidence.OutcomeOf(Finding.Correction, TestEvidence ?? Evidence);

    /// <summary>The share of the training data's Raw variance that the correction removes.</summary>
    public double VarianceRemoved { get; internal init; }

    /// <summary>The comparison that chose the method; null unless that was <see cref="SearchMethod.Auto"/>.</summary>
    public ComparisonTable? Comparison { get; internal init; }

    /// <summary>The check against shuffled names; null unless permutations were asked for.</summary>
    public PermutationTest? Permutations { get; internal init; }

    /// <summary>
    /// Each candidate PC against each further column of the sample annotation; null if there are none to test.
    /// </summary>
    public AssociationTable? Associations { get; internal init; }

    /// <summary>How each training sample compares with the others. It is not saved, and so is null after loading.</summary>
    public SampleQualityTable? SampleQuality { get; internal init; }

    /// <summary>The warnings of the fit.</summary>
    public IReadOnlyList<CorrAdjustWarning> Warnings { get; internal init; } = [];

    internal Finding Finding { get; }

    /// <summary>From the test samples of a run, if it had any.</summary>
    internal Evidence? TestEvidence { get; set; }

    internal bool IsShuffled { get; init; }

    /// <summary>The trajectory, as in <c>fit.tsv</c>.</summary>
    public Microsoft.Data.Analysis.DataFrame ToDataFrame() => Trajectory.ToDataFrame();

    /// <summary>The result in a few lines.</summary>
    public override string ToString() => string.Join('\n', Lines());

    string IDisplayable.ToHtml()
    {
        IDisplayable course = Finding.Tables is [var first, ..] ? first : Trajectory;
        return $"<p>{string.Join("<br>", Lines().Select(System.Net.WebUtility.HtmlEncode))}</p>{course.ToHtml()}";
    }

    /// <summary>Whoever applies the model must hear what its fit said.</summary>
    internal void RepeatWarnings(Reporter reporter)
    {
        foreach (CorrAdjustWarning warning in Warnings)
            reporter.Warn(warning.Kind, $"{warning.Template}");
        if (HeldOut == HeldOutOutcome.NoGain && (TestEvidence ?? Evidence) is { } evidence)
        {
            reporter.Warn(
                WarningKind.NoGain,
                $"When this model was checked, it showed no reliable gain on unseen samples. {EvidenceText.Advice(evidence)}"
            );
        }
    }

    private IEnumerable<string> Lines()
    {
        if (IsShuffled)
            yield return EvidenceText.Shuffled;
        if (Comparison is not null)
            yield return $"Method: {Comparison.Recommended}, as a comparison recommends";
        yield return Finding.SearchedPCs
            ? Invariant(
                $"Confounder PCs: {Finding.Correction.Confounders} (of {CandidateCount} candidates, numbered from 0)"
            )
            : $"Correction: {Correction}";
        if (Coverage.Count == 0)
            yield break;
        string among = ScoredOnUnseenFeatures ? " on features kept out of the learning" : "";
        yield return Invariant(
            $"Validation score{among}: {RawScores.Validation:g4} Raw, {CleanScores.Validation:g4} Clean"
        );
        if (Finding.Correction.FavoursKnownPairs)
        {
            yield return "The cleaned data favours these collections' pairs, "
                + "so its enrichment for them is no evidence.";
        }
        if (Splits is not null)
        {
            yield return Invariant(
                $"Held-out score over {Wording.Count(Splits.Count, "split")}: {Splits.MeanRawScore:g4} Raw, "
                    + $"{Splits.MeanCleanScore:g4} Clean"
            );
        }
        if (Evidence?.Overall is { } overall)
        {
            yield return Invariant(
                $"Held-out lift: {overall.RawLift.Value:0.00} Raw, {overall.CleanLift.Value:0.00} Clean, "
                    + $"a change of {overall.LiftChange.Signed()}"
            );
        }
        if (Permutations is not null)
        {
            yield return Invariant(
                $"Permutation p-value over {Wording.Count(Permutations.Count, "shuffle")}: "
                    + $"{Permutations.PValue:g3}"
            );
        }
    }
}
