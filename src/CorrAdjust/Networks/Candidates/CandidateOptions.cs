namespace CorrAdjustNet;

/// <summary>Options of FindCandidates. With neither a set nor genes, every set of the collections is assessed.</summary>
public sealed record CandidateOptions
{
    /// <summary>The name of a gene set, or <c>collection:set</c> if several collections have that name.</summary>
    public string? Set { get; init; }

    /// <summary>A set of your own, by ids or names.</summary>
    public IReadOnlyList<string>? Genes
    {
        get;
        init => field = OptionProblem.Check(value, value is null or { Count: > 0 }, "at least one feature")?.ToArray();
    }

    /// <summary>Further gene sets. One with the name of a collection of the model takes its place.</summary>
    public IReadOnlyList<ReferenceCollection> Collections
    {
        get;
        init => field = ReferenceCollection.CheckList(value);
    } = [];

    /// <inheritdoc cref="ScoreOptions.Correlation"/>
    public CorrelationKind Correlation
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>How the Clean data is made.</summary>
    public TransformMode Mode { get; init; }
}
