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

    // A protected effect holds the part of each confounder that goes with its variable. So pairs are taken without it.
    private readonly FeatureMatrix? correlated;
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
        correlated = copy.Data;
        removedAnything = !correction.RemovesNothing || raw.Protection is not null;
    }

    public Preprocessed Raw { get; }

    /// <summary>Of the Raw data; null unless a fit has them.</summary>
    public Spectra? Spectra { get; }

    /// <summary>With the protected effects. Null without a correction.</summary>
    public FeatureMatrix? Clean => field ??= cleaning?.PutBackProtected is { } putBack ? CopyWith(putBack) : correlated;

    public bool HasLearned => correction is { FavoursKnownPairs: true };

    public IReadOnlyList<string> Groups => Raw.Groups.Names;

    /// <summary>The same data cleaned without the learning; null if nothing was learned. It is made when first asked for.</summary>
    public CleanedData? Unlearned =>
        field ??= correction?.Unlearned is { } plain ? new CleanedData(Raw, plain, mode, execution, Spectra) : null;

    public TransformResult ToResult(FeatureAnnotation features, int[] callerOrder, CleanDataOptions form) =>
        new(Raw with { Data = Clean! }, cleaning!, features, callerOrder, form, execution);

    /// <summary>The named group, or the only one.</summary>
    public CleanedGroup Of(string? name, Reporter reporter, CorrelationKind kind = default)
    {
        int group = Find(name);
        name = Groups[group];
        GroupData before = GroupData.Of(Raw, group) with { Kind = kind };
        HashSet<int> absent = [.. Raw.Gaps?.EmptyFeatures(Raw.Data.SampleCount) ?? []];
        DataChecks.CheckGroupSize(name, before.Rows.Length, reporter);
        DataChecks.WarnOfUndefined(
            Raw.Data.Features,
            before.Undefined.Select((isUndefined, j) => isUndefined && !absent.Contains(j)),
            name,
            "after winsorizing, or only stray reads",
            reporter
        );
        if (correlated is null || cleaning is null)
            return new CleanedGroup(name, before, null);

        GroupData after = before.After(correlated.Values, execution) with
        {
            SampleSize = before.SampleSize - cleaning.DegreesSpent[group],
            Inflation = Product(before.Inflation, cleaning.Inflation?[group]),
            IsAdjusted = before.IsAdjusted || removedAnything,
            BrokenTies = removedAnything ? Raw.TiedShares?[group] : before.BrokenTies,
        };
        IEnumerable<bool> emptied = after.Undefined.Zip(before.Undefined, (now, earlier) => now && !earlier);
        DataChecks.WarnOfUndefined(Raw.Data.Features, emptied, name, "once the confounders are removed", reporter);

        return new CleanedGroup(name, before, after);
    }

    private static float[]? Product(float[]? first, float[]? second) =>
        first is null || second is null ? first ?? second : [.. first.Zip(second, (a, b) => a * b)];

    private FeatureMatrix CopyWith(Action<Columns> putBack)
    {
        Columns values = correlated!.Values.Copy();
        putBack(values);
        return correlated.With(values);
    }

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
        );
    }
}
