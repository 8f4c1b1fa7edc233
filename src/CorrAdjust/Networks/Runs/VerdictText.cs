namespace CorrAdjustNet;

/// <summary>Puts a run's evidence into words: what a reader can judge first, and a next step last.</summary>
internal sealed class VerdictText(RunResult run)
{
    private const int MostNamed = 4;
    private readonly FitResult fit = run.Fit;
    private readonly Evidence? evidence = run.Evidence;

    private bool HasCleaned => run.HeldOut != HeldOutOutcome.NothingRemoved;

    public IEnumerable<string> Sentences()
    {
        string?[] sentences =
        [
            fit.IsShuffled ? EvidenceText.Shuffled : null,
            Headline(),
            WhatWasDone(),
            Link(),
            Check(),
            Exceptions(),
            MostWeakened(),
            Permutations(),
            .. WarningsOfScale(),
            NextStep(),
        ];
        return sentences.OfType<string>().Select(sentence => Spell(sentence, run.Spelling));
    }

    private static string Percent(double share) =>
        share is > 0 and < 0.01 ? "under 1%" : Invariant($"{100 * share:0}%");

    private string WhatLittleWasRemoved() =>
        fit.Options.Covariates.Count > 0
            ? $"Only the covariates ({Wording.Few(fit.Options.Covariates, 8)}) were removed"
            : "Nothing was removed";

    private string WhyNothingMore()
    {
        if (fit.Options.RemovePCs is not null && fit.Comparison is null)
            return "no PC was chosen";
        return fit.Warnings.Any(warning => warning.Kind == WarningKind.NoSignal)
            ? "no feature is significantly enriched under the best correction that was tried"
            : "no correction that was tried raised the score enough";
    }

    private string Headline()
    {
        if (!HasCleaned)
            return $"{WhatLittleWasRemoved()}: {WhyNothingMore()}.";
        if (fit.Coverage.Count == 0)
            return "No gene set fits these features, so no reference could check the correction, and no gain is claimed.";
        if (evidence is null)
            return $"The correction was not checked on unseen samples. {WhyNotChecked()}";

        EvidenceRow overall = evidence.Overall;
        string outcome =
            run.HeldOut == HeldOutOutcome.Gain
                ? "The gain held on unseen samples"
                : "No reliable gain was shown on unseen samples";
        return Invariant(
            $"{outcome}: the top pairs hold {overall.RawLift.Value:0.00} times as many known pairs as chance "
                + $"would put there before cleaning, and {overall.CleanLift.Value:0.00} times after. "
                + $"The change in this lift, with its 95% interval, is {overall.LiftChange.Signed()}."
        );
    }

    private string WhyNotChecked() =>
        run.Warnings.FirstOrDefault(warning => warning.Kind == WarningKind.CheckSkipped)?.Template
        ?? "There were neither test samples nor splits.";

    private string? WhatWasDone()
    {
        string choice = fit.Comparison is { } comparison
            ? $" A comparison of methods chose {comparison.Recommended}."
            : "";
        if (!HasCleaned)
            return choice.Length > 0 ? choice.Trim() : null;
        string beyond = fit.Options.Covariates.Count > 0 ? " that the covariates had left" : "";
        string numbering = fit.ConfounderPCs.Count > 0 ? "; PCs are numbered from 0" : "";
        return $"Cleaning removed {Percent(fit.VarianceRemoved)} of the variance{beyond} ({fit.Correction}{numbering}).{choice}";
    }

    private string? Link()
    {
        if (evidence is null)
            return null;
        EvidenceRow overall = evidence.Overall;
        string lifts = HasCleaned
            ? $"{overall.RawLift} before cleaning and {overall.CleanLift} after"
            : $"{overall.RawLift}";
        string answer = evidence.IsLinked
            ? "The reference is linked to this data"
            : "The reference shows no link to this data";
        return $"{answer}: the lift is {lifts}, where chance gives 1.";
    }

    private string? Check()
    {
        if (evidence is null || !HasCleaned)
            return null;
        string place =
            run.TestScores.Count > 0
                ? "on the test samples"
                : $"over {Wording.Count(evidence.Checks, "random half-and-half split")}";
        string features = evidence.OnUnseenFeatures ? ", among features that the learning never saw" : "";
        HeldOutScores scores = evidence.Overall.Scores;
        return Invariant(
            $"This was measured {place}{features}. "
                + $"There the score went from {scores.Raw:0.000} to {scores.Clean:0.000}, "
                + $"and the share of known pairs at the top from {100 * scores.RawPrecision:0.0}% to "
                + $"{100 * scores.CleanPrecision:0.0}%."
        );
    }

    /// <summary>A mean can hide a group or a collection that lost.</summary>
    private string? Exceptions()
    {
        if (evidence is null || !HasCleaned || evidence.Overall.LiftChange.Value <= 0)
            return null;
        EvidenceRow[] worse =
        [
            .. evidence.Parts.Where(row => row.LiftChange.Value < 0).OrderBy(row => row.LiftChange.Value),
        ];
        if (worse.Length == 0)
            return null;
        string more =
            worse.Length > MostNamed ? Invariant($"; and {worse.Length - MostNamed} more in evidence.tsv") : "";
        return $"Although the mean rose, the lift got worse for "
            + $"{string.Join("; ", worse.Take(MostNamed).Select(Describe))}{more}.";

        string Describe(EvidenceRow row)
        {
            string group = fit.Trajectory.Groups.Count > 1 ? $" in the group {Wording.Quote(row.Group)}" : "";
            return $"{Wording.Quote(row.Collection)}{group}, by {row.LiftChange.Signed()}";
        }
    }

    private string? MostWeakened()
    {
        ChangedPair? pair = run
            .ChangedPairs.SelectMany(table => table)
            .Where(each => each.Change < 0)
            .MinBy(each => each.Change);
        if (pair is null)
            return null;
        string names = Wording.Printable($"{pair.FeatureName1} and {pair.FeatureName2}");
        return $"Cleaning can also weaken true links. "
            + $"The known pair that lost most is {names}, "
            + $"from r = {Wording.Signed(pair.CorrRaw)} to {Wording.Signed(pair.CorrClean)}; "
            + $"changed_pairs.tsv lists the hundred that lost most.";
    }

    private string? Permutations() =>
        fit.Permutations is not { } test
            ? null
            : Invariant(
                $"Against {Wording.Count(test.Count, "shuffle")} of the feature names, "
                    + $"the validation score has p = {test.PValue:g2}. "
                    + $"Popular features can raise that score, so trust the lift where the two disagree."
            );

    private IEnumerable<string> WarningsOfScale() =>
        run
            .Warnings.Where(warning => warning.Kind == WarningKind.DataScale)
            .Select(warning => $"Warning: {warning.Template}");

    private string NextStep()
    {
        string compare = fit.Comparison is null
            ? $" {Option("Method", SearchMethod.Auto)} shows whether another method does better."
            : "";
        if (fit.IsShuffled)
            return "Next: run again with the true names, and expect a clear difference from this.";
        if (fit.Coverage.Count == 0)
            return $"Next: if you know which features belong together, give those sets ({Option("Collections")}).";
        if (evidence is null)
            return $"Next: check the correction on other samples ({Option("TestData")}) before you rely on it.";
        if (!HasCleaned && evidence.IsLinked)
            return $"Next: use data_clean.tsv{(fit.Options.Covariates.Count > 0 ? ", which is free of the covariates" : "")}.{compare}";
        string advice = EvidenceText.Advice(evidence);
        return $"Next: {char.ToLowerInvariant(advice[0])}{advice[1..]}{(evidence.IsLinked ? compare : "")}";
    }
}
