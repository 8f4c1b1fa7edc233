namespace CorrAdjustNet;

/// <summary>Options of Fit. The defaults give the Python package's numbers.</summary>
public sealed record FitOptions
{
    /// <summary>How PCs are looked for. Greedy by default.</summary>
    public SearchMethod Method
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Method));
    }

    /// <summary>How many leading PCs are candidates. By default those up to the knee of the variance curve.</summary>
    public int? NPCs
    {
        get;
        init =>
            field = value is null or >= 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(NPCs), value, "NPCs must be at least 1.");
    }

    /// <summary>How many PCs the search removes before it looks for the peak. By default every candidate.</summary>
    public int? NIters
    {
        get;
        init =>
            field = value is null or >= 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(NIters), value, "NIters must be at least 1.");
    }

    /// <summary>
    /// Columns of the sample annotation to regress out before PCA. Later data must come with them too.
    /// </summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Columns of the sample annotation whose numbers are labels, such as batches 1, 2 and 3.</summary>
    public IReadOnlyList<string> Categorical
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Does the correction help on unseen samples? Repeats the fit on this many random halves, and scores the other
    /// half.
    /// </summary>
    public int Splits
    {
        get;
        init =>
            field =
                value >= 0
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Splits), value, "Splits must be 0 or more.");
    }

    /// <summary>
    /// Do the reference sets have any link to this data? Repeats the search under this many shuffles of the feature
    /// names.
    /// </summary>
    public int Permutations
    {
        get;
        init =>
            field =
                value >= 0
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(Permutations),
                        value,
                        "Permutations must be 0 or more."
                    );
    }

    /// <summary>Write figures, if the model has an output folder. On by default.</summary>
    public bool Plots { get; init; } = true;
}

/// <summary>Options of FitPca.</summary>
public sealed record FitPcaOptions
{
    /// <summary>Write <c>PCA_var.png</c>, if the model has an output folder. On by default.</summary>
    public bool PlotVariance { get; init; } = true;

    /// <inheritdoc cref="FitOptions.Covariates"/>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = [.. value];
    } = [];

    /// <inheritdoc cref="FitOptions.Categorical"/>
    public IReadOnlyList<string> Categorical
    {
        get;
        init => field = [.. value];
    } = [];
}

/// <summary>How confounders are taken out of data.</summary>
public enum TransformMode
{
    /// <summary>
    /// Regress each feature on the confounders within the samples given. Needs more samples than confounders + 2.
    /// </summary>
    Regress,

    /// <summary>
    /// Subtract the confounders with the training loadings. Works for one sample, whose result does not depend on the
    /// others.
    /// </summary>
    Project,
}

/// <summary>Options of Transform.</summary>
public sealed record TransformOptions
{
    /// <summary>Regress by default. On the training data both modes agree.</summary>
    public TransformMode Mode { get; init; }
}

/// <summary>Options of ComputeFeatureScores.</summary>
public sealed record ScoreOptions
{
    /// <summary>The pairs to rank. All by default.</summary>
    public PairSubset PairsSubset
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(PairsSubset));
    }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }
}

/// <summary>
/// Which pairs to export. With none of these set: every pair, ascending by correlation. With any filter or a sign: the
/// pairs that pass all filters, strongest first. They apply to the Clean correlation, or to the Raw one after FitPca
/// alone.
/// </summary>
public sealed record ExportOptions
{
    /// <summary>At most this many pairs.</summary>
    public long? Top
    {
        get;
        init =>
            field = value is null or >= 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Top), value, "Top must be at least 1.");
    }

    /// <summary>Only pairs with at least this |r|.</summary>
    public double? MinAbsCorr
    {
        get;
        init =>
            field = value is null or (>= 0 and <= 1)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(MinAbsCorr), value, "MinAbsCorr must be from 0 to 1.");
    }

    /// <summary>
    /// Only pairs with at most this Benjamini-Hochberg adjusted p-value, adjusted over all defined pairs of the chosen
    /// types.
    /// </summary>
    public double? MaxAdjustedPValue
    {
        get;
        init =>
            field = value is null or (> 0 and <= 1)
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(MaxAdjustedPValue),
                    value,
                    "MaxAdjustedPValue must be above 0 and at most 1."
                );
    }

    /// <summary>Only these pair types, such as <c>miRNA-mRNA</c>.</summary>
    public IReadOnlyList<string>? FeaturePairTypes
    {
        get;
        init =>
            field =
                value is null ? null
                : PairTypes.Problem(value) is { } problem
                    ? throw new ArgumentException(problem, nameof(FeaturePairTypes))
                : [.. value];
    }

    /// <summary>What "strongest" means: the largest |r| unless this says otherwise.</summary>
    public CorrSign? Sign { get; init; }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }

    internal bool IsSubset =>
        Top is not null
        || MinAbsCorr is not null
        || MaxAdjustedPValue is not null
        || FeaturePairTypes is not null
        || Sign is not null;
}

/// <summary>Options of Run.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// Options of the fit. With no test data and no splits asked for, Run makes three where the samples allow.
    /// </summary>
    public FitOptions Fit
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Fit));
    } = new();

    /// <summary>
    /// Samples that the fit does not see, on which the gain is checked. The sample annotation must list them too.
    /// </summary>
    public FeatureMatrix? TestData { get; init; }

    /// <summary>How many of the strongest pairs to export for each group. 10,000 by default.</summary>
    public int TopPairs
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(TopPairs), value, "TopPairs must be at least 1.");
    } = 10_000;
}
