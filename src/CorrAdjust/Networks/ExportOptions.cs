namespace CorrAdjustNet;

/// <summary>Whether the collections know a pair.</summary>
public enum PairKind
{
    /// <summary>A reference pair of some collection.</summary>
    Known,

    /// <summary>Any other pair, whether or not a collection covers its features.</summary>
    New,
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

    /// <summary>Only positive or only negative pairs. By default both, ranked by |r|.</summary>
    public CorrSign? Sign { get; init; }

    /// <summary>Another name for a <see cref="Sign"/> that is positive or negative.</summary>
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

    /// <summary>Only known pairs, or only new ones. P-values are still adjusted over both.</summary>
    public PairKind? Only
    {
        get;
        init => field = value is { } kind ? OptionProblem.CheckDefined(kind) : null;
    }

    /// <summary>
    /// Adds Benjamini-Hochberg adjusted p-values, over all defined pairs of the chosen types. They err by less than
    /// 0.1%, and only upwards.
    /// </summary>
    public bool AdjustedPValues { get; init; }

    /// <inheritdoc cref="ScoreOptions.Correlation"/>
    public CorrelationKind Correlation
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// Lists this many of each feature's strongest partners, in place of pairs. 20 if only <see cref="Around"/> is set.
    /// </summary>
    public int? Neighbours
    {
        get;
        init => field = OptionProblem.Check(value, value is null or >= 1, "at least 1");
    }

    /// <summary>Lists the neighbours of these features only, given by id or by name.</summary>
    public IReadOnlyList<string>? Around
    {
        get;
        init => field = OptionProblem.Check(value, value is null or { Count: > 0 }, "at least one feature")?.ToArray();
    }

    /// <summary>The resamples from which a neighbour's support is counted: 20 by default, or 0 for none.</summary>
    public int Resamples
    {
        get;
        init => field = OptionProblem.Check(value, value is >= 0 and <= CorrAdjustNet.Resamples.Most, "from 0 to 1000");
    } = CorrAdjustNet.Resamples.Usual;

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }

    internal bool HasFilter =>
        Top is not null
        || MinAbsCorr is not null
        || MaxAdjustedPValue is not null
        || FeaturePairTypes is not null
        || Only == PairKind.Known;

    internal bool IsStrongestFirst => HasFilter || Sign is not null || Keep is not null || Only is not null;

    internal bool ListsNeighbours => Neighbours is not null || Around is not null;

    internal CorrSign? KeptSign => Keep ?? (Sign == CorrSign.Absolute ? null : Sign);

    internal RankKey StrongestFirst => (KeptSign ?? CorrSign.Absolute).Key();

    /// <summary>Refuses options that do not go together, or with the model.</summary>
    internal void CheckTogether(ModelSetup setup)
    {
        if (Keep is not null && Sign is not (null or CorrSign.Absolute) && Keep != Sign)
        {
            throw OptionProblem.Refuse(
                $"{Option(nameof(Keep))} and {Option(nameof(Sign))} name opposite signs. Leave one out."
            );
        }

        if (ListsNeighbours && Top is not null)
        {
            throw OptionProblem.Refuse(
                $"{Option(nameof(Top))} does not apply to neighbours. Set their number with {Option(nameof(Neighbours))}."
            );
        }
        if (Only is not null && setup.Collections.Length == 0)
        {
            throw OptionProblem.Refuse(
                $"The model has no collection, so it knows no pair. Leave out {Option(nameof(Only))}."
            );
        }
    }

    internal bool KeepsSignOf(float correlation) => KeptSign?.Matches(correlation) != false;

    /// <summary>Whether <see cref="Only"/> lets a pair through; first &lt; second.</summary>
    internal bool KeepsKindOf(PairIndex index, int first, int second) =>
        Only is null || index.IsKnown(first, second) == (Only == PairKind.Known);

    /// <summary>The pairs that the collections are about: their types, and their sign if they agree on one.</summary>
    internal static ExportOptions TopFor(IReadOnlyList<ReferenceCollection> collections, int count)
    {
        CorrSign[] signs = [.. collections.Select(collection => collection.Sign).Distinct()];
        bool allowsAnyType =
            collections.Count == 0 || collections.Any(collection => collection.FeaturePairTypes is null);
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
