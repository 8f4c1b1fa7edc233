namespace CorrAdjustNet;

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
        init => field = OptionProblem.Check(value, value is null or >= 1, "at least 1");
    }

    /// <summary>Only pairs with at least this |r|.</summary>
    public double? MinAbsCorr
    {
        get;
        init => field = OptionProblem.Check(value, value is null or (>= 0 and <= 1), "from 0 to 1");
    }

    /// <summary>
    /// Only pairs with at most this Benjamini-Hochberg adjusted p-value, adjusted over all defined pairs of the chosen
    /// types.
    /// </summary>
    public double? MaxAdjustedPValue
    {
        get;
        init => field = OptionProblem.Check(value, value is null or (> 0 and <= 1), "above 0 and at most 1");
    }

    /// <summary>Only these pair types, such as <c>miRNA-mRNA</c>.</summary>
    public IReadOnlyList<string>? FeaturePairTypes
    {
        get;
        init => field = PairTypes.Check(value);
    }

    /// <summary>What "strongest" means: the largest |r| unless this says otherwise.</summary>
    public CorrSign? Sign { get; init; }

    /// <summary>Only positive or only negative pairs. <see cref="Sign"/> alone ranks, and leaves none out.</summary>
    public CorrSign? Keep
    {
        get;
        init =>
            field = OptionProblem.Check(
                value,
                value is null or CorrSign.Positive or CorrSign.Negative,
                "positive or negative"
            );
    }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }

    internal bool HasFilter =>
        Top is not null || MinAbsCorr is not null || MaxAdjustedPValue is not null || FeaturePairTypes is not null;

    internal bool IsStrongestFirst => HasFilter || Sign is not null || Keep is not null;

    /// <summary>The pairs that the collections are about: their types, and their sign if they agree on one.</summary>
    internal static ExportOptions TopFor(IReadOnlyList<ReferenceCollection> collections, int count)
    {
        CorrSign[] signs = [.. collections.Select(collection => collection.Sign).Distinct()];
        bool allowsAnyType = collections.Any(collection => collection.FeaturePairTypes is null);
        return new ExportOptions
        {
            Top = count,
            Sign = signs is [var only] ? only : CorrSign.Absolute,
            FeaturePairTypes = allowsAnyType
                ? null
                : [.. collections.SelectMany(collection => collection.FeaturePairTypes!).Distinct()],
        };
    }
}
