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
    // Copies made by "with" share it: the index does not depend on the correction.
    private readonly IndexCache cache = new();

    /// <summary>Null after FitPca alone.</summary>
    public Correction? Correction { get; init; }

    public Exclusions Exclusions { get; init; } = Exclusions.None;

    public SubjectChoice Subjects { get; init; } = new();

    public Ids Groups => Preprocessor.Centerizer.Means.Samples;

    public Correction RequireCorrection() =>
        Correction
        ?? throw new InvalidOperationException(
            "The model has no confounders yet. Call Fit, or set ConfounderPCs after FitPca."
        );

    /// <summary>The model with the caller's choice of confounders.</summary>
    public FittedModel Removing(IReadOnlyList<int> value)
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
        if (value.Distinct().Count() != value.Count)
            throw new ArgumentException("A PC is listed twice.", nameof(value));
        return this with { Correction = new PcRemoval(Confounders.Whole(value), Pca) };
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

    /// <summary>For scores, which count the known pairs among the top ones.</summary>
    public void WarnIfCircular(Reporter reporter)
    {
        if (Correction is not { FavoursKnownPairs: true })
            return;
        reporter.Warn(
            WarningKind.Circular,
            $"This model learned from its collections, "
                + $"so known pairs stand out among its Clean correlations partly by construction. "
                + $"That is no evidence of a gain, nor of biology. "
                + $"For evidence, see learning.tsv or the verdict of a run, which use features that it never saw."
        );
    }

    public void Remember(PairIndex index) => cache.Index = index;

    public DataSchema Schema(CorrAdjustOptions options) =>
        new(
            Features,
            Dropped,
            Groups,
            GroupColumn,
            Preprocessor.Covariates,
            options.IncludeExcluded ? Exclusions.None : Exclusions
        )
        {
            Subjects =
                Subjects.Column is null && options.AsPublished ? new SubjectChoice(SubjectChoice.None) : Subjects,
            Anchors = Assay.AnchorsOf(Preprocessor.Assays),
        };

    private sealed class IndexCache
    {
        public Lock Gate { get; } = new();

        public PairIndex? Index { get; set; }
    }
}
