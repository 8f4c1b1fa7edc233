namespace CorrAdjustNet;

/// <summary>Options of Diff.</summary>
public sealed record DiffOptions
{
    /// <summary>The two groups to compare. Needed unless the data has just two.</summary>
    public IReadOnlyList<string>? Groups
    {
        get;
        init =>
            field = OptionProblem
                .Check(value, value is null || (value is [var a, var b] && a != b), "two different groups")
                ?.ToArray();
    }

    /// <summary>How many of the pairs that differ most to list. 10,000 by default.</summary>
    public int Top
    {
        get;
        init => field = OptionProblem.Check(value, value >= 1, "at least 1");
    } = 10_000;

    /// <summary>
    /// Lists only pairs with at most this adjusted p-value, and counts them for each feature. Without it, the list is
    /// not filtered, and pairs count at 0.05.
    /// </summary>
    public double? MaxAdjustedPValue
    {
        get;
        init => field = OptionProblem.Check(value, value is null or (> 0 and <= 1), "above 0 and at most 1");
    }

    /// <inheritdoc cref="ExportOptions.FeaturePairTypes"/>
    public IReadOnlyList<string>? FeaturePairTypes
    {
        get;
        init => field = PairTypes.Check(value);
    }

    /// <inheritdoc cref="ScoreOptions.Correlation"/>
    public CorrelationKind Correlation
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>The modules to compare. By default, those that the two groups share are found.</summary>
    public ModuleList? Modules { get; init; }

    /// <summary>Compares only pairs.</summary>
    public bool NoModules { get; init; }

    /// <inheritdoc cref="FitOptions.Plots"/>
    public bool Plots { get; init; } = true;

    /// <inheritdoc cref="FitOptions.Svg"/>
    public bool Svg { get; init; }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }
}
