namespace CorrAdjustNet;

/// <summary>New data before and after cleaning, from which each group's correlations are taken.</summary>
internal sealed class Comparison
{
    private readonly FittedModel model;
    private readonly Preprocessed raw;
    private readonly FeatureMatrix? clean;
    private readonly Execution execution;

    public Comparison(
        FittedModel model,
        FeatureMatrix aligned,
        SampleAnnotation? samples,
        TransformMode mode,
        Execution execution
    )
    {
        this.model = model;
        this.execution = execution;
        raw = model.Preprocess(aligned, samples, execution);
        if (model.Confounders is null)
            return;
        clean = raw.Data.With(raw.Data.Values.Copy());
        model.Clean(clean, mode, execution);
    }

    public IReadOnlyList<string> Groups => raw.Groups.Names;

    /// <summary>The input, its Raw and Clean forms, and both packed for the kernels.</summary>
    public static long BytesNeeded(FeatureMatrix data, PairPlan plan, Execution execution) =>
        MemoryBudget.InputBytes(data)
        + 3 * MemoryBudget.Bytes(data)
        + MemoryBudget.Bytes(data) / 2
        + plan.IndexBytes
        + plan.CountingBytes(execution)
        + 500L * data.FeatureCount * plan.Memberships.Length;

    /// <summary>The named group, or the only one.</summary>
    public (string Name, GroupData Raw, GroupData? Clean) Of(string? name, Reporter reporter)
    {
        int group = name is null && Groups.Count == 1 ? 0 : Array.IndexOf(raw.Groups.Names, name);
        if (group < 0)
        {
            throw new CorrAdjustException(
                $"Correlations are taken within one group, "
                    + $"and {(name is null ? "none was named" : $"no sample is in {Wording.Quote(name)}")}. "
                    + $"Choose one (--group) of "
                    + $"{Wording.Few(Groups, 12)}{(Groups is [SampleAnnotation.DefaultGroup] ? ", or none: the model was fitted without groups" : "")}."
            );
        }
        name = Groups[group];
        int[] rows = raw.Groups.Rows[group];
        bool[] constant = raw.Constant[group];
        DataChecks.CheckGroupSize(name, rows.Length, reporter);
        DataChecks.WarnOfUndefined(model.Features.Ids, constant, name, "after winsorizing", reporter);
        var before = new GroupData(raw.Data.Values, rows, constant, rows.Length - model.Preprocessor.Coefficients.Rows);
        if (clean is null)
            return (name, before, null);

        bool[] flat = clean.Values.Flattened(rows, raw.Data.Values.Spread(rows, execution), constant, execution);
        DataChecks.WarnOfUndefined(
            model.Features.Ids,
            flat.Select((undefined, j) => undefined && !constant[j]),
            name,
            "once the confounders are removed",
            reporter
        );
        return (
            name,
            before,
            new GroupData(clean.Values, rows, flat, before.SampleSize - model.RequireConfounders().Count)
        );
    }

    public FeatureScores Score(PairIndex index, string? group, PairSubset subset, Reporter reporter)
    {
        var (name, before, after) = Of(group, reporter);
        double share = after is null ? 1 : 0.5;
        var rawTables = FeatureScores.Tables(index, before, subset, execution, done => reporter.Advance(share * done));
        var cleanTables = after is null
            ? []
            : FeatureScores.Tables(index, after, subset, execution, done => reporter.Advance(0.5 + done / 2));
        reporter.Advance(1);
        return new FeatureScores(name, subset, index.Metric, rawTables, cleanTables);
    }
}
