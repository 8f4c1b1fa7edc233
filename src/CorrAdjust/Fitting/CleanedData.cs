namespace CorrAdjustNet;

/// <summary>One group before and after cleaning. Clean is null if the model has no correction.</summary>
internal sealed record CleanedGroup(string Name, GroupData Raw, GroupData? Clean)
{
    /// <summary>What results are taken from: Clean, if there is any.</summary>
    public GroupData Best => Clean ?? Raw;

    /// <summary>With the sample sizes that p-values of pairs rest on.</summary>
    public CleanedGroup ForTests(CorrAdjustOptions options, Execution execution)
    {
        CleanedGroup weighted = options.AsPublished ? this : ForNoisySamples(options.Winsorize > 0, execution);
        return new(
            Name,
            SubjectEffect.AddTo(weighted.Raw, execution),
            weighted.Clean is null ? null : SubjectEffect.AddTo(weighted.Clean, execution)
        );
    }

    private CleanedGroup ForNoisySamples(bool isWinsorized, Execution execution)
    {
        double before = DesignEffect(Raw);

        // Unevenness that the correction itself brings is in the degrees of freedom that it has spent.
        GroupData? clean = Clean is null
            ? null
            : EffectiveSampleSize.Apply(Clean, Math.Min(before, DesignEffect(Clean)));
        return new CleanedGroup(Name, EffectiveSampleSize.Apply(Raw, before), clean);

        double DesignEffect(GroupData group) => EffectiveSampleSize.DesignEffect(group, isWinsorized, execution);
    }

    public FeatureScores Score(PairIndex index, PairSubset subset, Execution execution, Action<double>? advance = null)
    {
        using var scorer = new GroupScorer(index, execution);
        var progress = new Progression(Clean is null ? 1 : 2, advance);
        var rawTables = scorer.Tables(Raw, subset, progress.Next(1));
        var cleanTables = Clean is null ? [] : scorer.Tables(Clean, subset, progress.Next(1));
        advance?.Invoke(1);
        return new FeatureScores(Name, subset, index.Metric, rawTables, cleanTables) { Correlation = Raw.Kind };
    }
}

/// <summary>Data before and after a correction, from which each group's correlations are taken.</summary>
internal sealed class CleanedData
{
    private readonly Execution execution;

    private readonly Cleaning? cleaning;
    private readonly bool removedAnything;
    private readonly Correction? correction;
    private readonly TransformMode mode;

    public CleanedData(
        Preprocessed raw,
        Correction? correction,
        TransformMode mode,
        Execution execution,
        Spectra? spectra = null
    )
    {
        Raw = raw;
        Spectra = spectra;
        this.execution = execution;
        this.correction = correction;
        this.mode = mode;
        if (correction is null)
            return;
        Preprocessed copy = raw.Copy();
        cleaning = correction.Clean(copy, mode, execution, spectra);
        Clean = copy.Data;
        removedAnything = !correction.RemovesNothing;
    }

    public Preprocessed Raw { get; }

    /// <summary>Of the Raw data; null unless a fit has them.</summary>
    public Spectra? Spectra { get; }

    /// <summary>Null without a correction.</summary>
    public FeatureMatrix? Clean { get; }

    public bool HasLearned => correction is { FavoursKnownPairs: true };

    public IReadOnlyList<string> Groups => Raw.Groups.Names;

    /// <summary>The same data cleaned without the learning; null if nothing was learned. It is made when first asked for.</summary>
    public CleanedData? Unlearned =>
        field ??= correction?.Unlearned is { } plain ? new CleanedData(Raw, plain, mode, execution, Spectra) : null;

    /// <summary>With protected effects put back only where they are significant, so that chance ones form no modules.</summary>
    public CleanedData ForModules() =>
        Raw.Protection is null ? this : new CleanedData(Raw.ForModules(), correction, mode, execution);

    public TransformResult ToResult(FeatureAnnotation features, int[] callerOrder, CleanDataOptions form) =>
        new(Raw with { Data = Clean! }, cleaning!, features, callerOrder, form, execution);

    /// <summary>The named group, or the only one.</summary>
    public CleanedGroup Of(string? name, Reporter reporter, CorrelationKind kind = default)
    {
        int group = Find(name);
        name = Groups[group];
        GroupData before = GroupData.Of(Raw, group) with { Kind = kind };
        DataChecks.CheckGroupSize(name, before.Rows.Length, reporter);
        DataChecks.WarnOfUndefined(Raw.Data.Features, before.Undefined, name, "after winsorizing", reporter);
        if (Clean is null || cleaning is null)
            return new CleanedGroup(name, before, null);

        GroupData after = before.After(Clean.Values, execution) with
        {
            SampleSize = before.SampleSize - cleaning.DegreesSpent[group],
            Inflation = cleaning.Inflation?[group],
            IsAdjusted = before.IsAdjusted || removedAnything,
            BrokenTies = removedAnything ? Raw.TiedShares?[group] : before.BrokenTies,
        };
        IEnumerable<bool> emptied = after.Undefined.Zip(before.Undefined, (now, earlier) => now && !earlier);
        DataChecks.WarnOfUndefined(Raw.Data.Features, emptied, name, "once the confounders are removed", reporter);

        return new CleanedGroup(name, before, after);
    }

    /// <summary>
    /// The degrees of freedom that are left in a group. PCs and covariates are fitted to all groups together, so each
    /// group pays only its share of them: for PCs, the sum of its samples' leverages.
    /// </summary>
    public double SamplesLeftIn(string name)
    {
        int group = Find(name);
        int[] rows = Raw.Groups.Rows[group];
        double left = rows.Length - (double)Raw.CovariateTerms * rows.Length / Raw.Data.SampleCount;
        if (cleaning?.Scores is not { } scores)
            return left - (cleaning?.DegreesSpent[group] ?? 0);
        return left - new Basis(scores.Values).Leverage(rows);
    }

    public static string AcrossGroups =>
        $"For one network of all samples, whose modules can be tested against the groups, fit with {Option("GroupColumn", "none")}.";

    private int Find(string? name)
    {
        int group = name is null && Groups.Count == 1 ? 0 : Array.IndexOf(Raw.Groups.Names, name);
        if (group >= 0)
            return group;
        string cause = name is null ? "none was named" : $"no sample is in {Wording.Quote(name)}";
        string orNone = Groups is [SampleDesign.DefaultGroup] ? ", or none: the model was fitted without groups" : "";
        throw new CorrAdjustException(
            $"Correlations are taken within one group, and {cause}. "
                + $"Choose one ({Option("Group")}) of {Wording.Few(Groups, 12)}{orNone}."
                + $"{(name is null ? " " + AcrossGroups : "")}"
        );
    }
}
