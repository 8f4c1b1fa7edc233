namespace CorrAdjustNet;

/// <summary>Everything a fit has learned. It is immutable, so any thread may apply it.</summary>
/// <param name="Features">The fitted features, in pair order.</param>
/// <param name="Dropped">Features that the filters left out, which new data may still have.</param>
/// <param name="GroupColumn">Where the sample annotation had the groups, if the caller said.</param>
/// <param name="Preprocessor">Fitted.</param>
/// <param name="Pca">Of the training data.</param>
internal sealed record FittedModel(
    FeatureAnnotation Features,
    string[] Dropped,
    string? GroupColumn,
    Preprocessor Preprocessor,
    PcaModel Pca
)
{
    private readonly IndexCache cache = new();

    /// <summary>Null after FitPca alone.</summary>
    public Confounders? Confounders { get; init; }

    /// <summary>Null unless it describes the confounders.</summary>
    public FitResult? Fit { get; init; }

    public Confounders RequireConfounders() =>
        Confounders
        ?? throw new InvalidOperationException(
            "The model has no confounders yet. Call Fit, or set ConfounderPCs after FitPca."
        );

    /// <summary>The model with the caller's choice of confounders.</summary>
    public FittedModel Choosing(IReadOnlyList<int> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (value.Any(pc => pc < 0 || pc >= Pca.ComponentCount))
        {
            throw new ArgumentOutOfRangeException(
                nameof(value),
                Invariant(
                    $"The model has the loadings of PCs 0 to {Pca.ComponentCount - 1}, "
                        + $"so it cannot remove {string.Join(", ", value)}."
                )
            );
        }
        return value.Distinct().Count() == value.Count
            ? this with
            {
                Confounders = Confounders.Whole(value),
                Fit = null,
            }
            : throw new ArgumentException("A PC is listed twice.", nameof(value));
    }

    /// <summary>
    /// The index is built when first needed, after <paramref name="check"/> has seen what it will take.
    /// </summary>
    public PairIndex Index(ModelSetup setup, Execution execution, Action<PairPlan>? check = null)
    {
        lock (cache.Gate)
        {
            PairPlan plan = cache.Index?.Plan ?? new PairPlan(Features, setup.Collections);
            check?.Invoke(plan);
            return cache.Index ??= new PairIndex(plan, setup.Options, execution);
        }
    }

    /// <summary>The index, once scoring this data is known to fit the budget.</summary>
    public PairIndex IndexForScoring(ModelSetup setup, FeatureMatrix data, Execution execution) =>
        Index(setup, execution, plan =>
            MemoryBudget.Spare(execution, "Scoring", Comparison.BytesNeeded(data, plan, execution))
        );

    public FittedModel Remembering(PairIndex index)
    {
        cache.Index = index;
        return this;
    }

    /// <summary>
    /// Checks new data and puts it in the model's feature order; CallerOrder lists those columns as the caller had
    /// them.
    /// </summary>
    public (FeatureMatrix Data, int[] CallerOrder) Align(FeatureMatrix given, Reporter reporter)
    {
        FeatureMatrix data = Orientation.Settle(given, Features.Index, "the model's features", reporter);
        int[] columns = data.Features.Locate(
            Features.Index,
            "feature",
            "the model",
            data.Origin.Label,
            "Give data with every feature the model was fitted on."
        );
        string[] unknown = [.. data.Features.Where(id => !Features.Index.Has(id)).Except(Dropped)];
        if (unknown.Length > 0)
        {
            reporter.Warn(
                WarningKind.FeaturesDropped,
                $"{data.Origin} has {Wording.Count(unknown.Length, "feature")} that the model was not fitted "
                    + $"on; they are left out: {Wording.Few(unknown, 5)}."
            );
        }
        FeatureMatrix aligned = data.SelectFeatures(columns);
        DataChecks.CheckValues(aligned, Preprocessor.Normalizers.Length > 0, reporter);
        return (aligned, [.. Enumerable.Range(0, columns.Length).OrderBy(j => columns[j])]);
    }

    public Preprocessed Preprocess(FeatureMatrix aligned, SampleAnnotation? samples, Execution execution) =>
        Preprocessor.Apply(aligned, samples?.DefaultingTo(GroupColumn), execution);

    /// <summary>The default mode, unless the data has too few samples for it.</summary>
    public TransformMode ModeFor(FeatureMatrix data) =>
        data.SampleCount >= RequireConfounders().FewestSamplesToRegress ? TransformMode.Regress : TransformMode.Project;

    /// <summary>Removes the confounders from Raw data, in place.</summary>
    public (FeatureMatrix Scores, double[] RSquareds) Clean(FeatureMatrix raw, TransformMode mode, Execution execution)
    {
        Confounders confounders = RequireConfounders();
        var (pcs, weights) = confounders;
        if (mode == TransformMode.Regress && raw.SampleCount < confounders.FewestSamplesToRegress)
        {
            throw new CorrAdjustException(
                $"{raw.Origin} has {Wording.Count(raw.SampleCount, "sample")}, "
                    + $"too few to regress on {Wording.Count(pcs.Length, "confounder")}: "
                    + $"at least {confounders.FewestSamplesToRegress} are needed. "
                    + $"Pass --project (TransformMode.Project), which works for any number."
            );
        }
        FeatureMatrix scores = Pca.Project(raw, pcs, execution);
        return (
            scores,
            mode == TransformMode.Regress
                ? Regression.RemoveFitted(raw.Values, scores.Values, weights, execution)
                : Regression.RemoveProjected(
                    raw.Values,
                    scores.Values,
                    Pca.Pca.Loadings.SelectColumns(pcs),
                    weights,
                    execution
                )
        );
    }

    public TransformResult Transform(
        FeatureMatrix given,
        SampleAnnotation? samples,
        TransformMode mode,
        Execution execution,
        Reporter reporter
    )
    {
        RequireConfounders();
        var (data, order) = Align(given, reporter);
        MemoryBudget.Spare(
            execution,
            "Transforming the data",
            MemoryBudget.InputBytes(data) + 2 * MemoryBudget.Bytes(data)
        );
        FeatureMatrix work = Preprocess(data, samples, execution).Data;
        var (scores, rSquareds) = Clean(work, mode, execution);
        FeatureMatrix clean = work.SelectFeatures(order);
        return new TransformResult(
            clean,
            new RSquaredTable(clean.Features, order.Select(j => rSquareds[j])),
            scores,
            execution
        );
    }

    private sealed class IndexCache
    {
        public Lock Gate { get; } = new();

        public PairIndex? Index { get; set; }
    }
}
