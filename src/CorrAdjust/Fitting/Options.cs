namespace CorrAdjustNet;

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

/// <summary>Options of Transform.</summary>
public sealed record TransformOptions
{
    /// <summary>Regress by default. On the training data both modes agree.</summary>
    public TransformMode Mode { get; init; }

    /// <summary>The form of the result.</summary>
    public CleanDataOptions CleanData
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(CleanData));
    } = new();
}

/// <summary>Options of ComputeFeatureScores.</summary>
public sealed record ScoreOptions
{
    /// <summary>The pairs to rank. All by default.</summary>
    public PairSubset PairsSubset
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }

    /// <summary>Pearson's by default. It is computed on the data as cleaned.</summary>
    public CorrelationKind Correlation
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }
}
