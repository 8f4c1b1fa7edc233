namespace CorrAdjustNet;

/// <summary>Known pairs: two features are a reference pair if one set holds the names of both.</summary>
public sealed partial class ReferenceCollection
{
    /// <summary>Takes the sets from memory, each a sequence of feature names.</summary>
    public ReferenceCollection(string name, IEnumerable<IEnumerable<string>> sets)
        : this(CheckName(name), Collect(sets), Origin.InMemory("its sets")) { }

    internal ReferenceCollection(string name, NameSets sets, Origin origin)
    {
        Name = name;
        Sets = sets;
        Origin = origin;
    }

    /// <summary>The name in tables, figures and file names.</summary>
    public string Name { get; }

    /// <summary>The number of sets that have members.</summary>
    public int SetCount => Sets.Count;

    /// <summary>Which correlations rank highest. By default the largest |r|.</summary>
    public CorrSign Sign
    {
        get;
        init => field = OptionProblem.CheckDefined(value);
    }

    /// <summary>
    /// The pair types that count, such as <c>miRNA-mRNA</c>, in either order. Null, the default, allows every type.
    /// </summary>
    public IReadOnlyList<string>? FeaturePairTypes
    {
        get;
        init => field = PairTypes.Check(value);
    }

    /// <summary>
    /// The share of pairs that count as highly ranked. The default, 0.01, suits mRNA-mRNA; 0.05 suits miRNA-mRNA.
    /// </summary>
    public double HighCorrFrac
    {
        get;
        init => field = OptionProblem.Check(value, value is > 0 and <= 1, "above 0 and at most 1");
    } = 0.01;

    internal NameSets Sets { get; }

    internal Origin Origin { get; }

    /// <summary>The same sets, with other settings.</summary>
    /// <param name="sign">As <see cref="Sign"/>.</param>
    /// <param name="featurePairTypes">As <see cref="FeaturePairTypes"/>.</param>
    /// <param name="highCorrFrac">As <see cref="HighCorrFrac"/>.</param>
    public ReferenceCollection WithSettings(
        CorrSign sign,
        IReadOnlyList<string>? featurePairTypes,
        double highCorrFrac
    ) =>
        new(Name, Sets, Origin)
        {
            Sign = sign,
            FeaturePairTypes = featurePairTypes,
            HighCorrFrac = highCorrFrac,
            BuiltInVersion = BuiltInVersion,
        };

    /// <summary>The name, size and settings.</summary>
    public override string ToString()
    {
        string types = FeaturePairTypes is null ? "every pair type" : string.Join(", ", FeaturePairTypes);
        return Invariant(
            $"{Name}: {Wording.Count(SetCount, "set")}, sign {Sign.ToString().ToLowerInvariant()}, {types}, "
                + $"top {HighCorrFrac}"
        );
    }

    /// <summary>A further collection takes the place of one with its name.</summary>
    internal static ReferenceCollection[] Merged(
        IEnumerable<ReferenceCollection> first,
        IReadOnlyList<ReferenceCollection> further
    ) => [.. first.ExceptBy(further.Select(each => each.Name), each => each.Name), .. further];

    internal static string CheckName(string name) =>
        name is null ? throw new ArgumentNullException(nameof(name))
        : name.Length == 0 || name == SampleDesign.Mean
            ? throw new CorrAdjustException(
                $"A collection cannot be named {Wording.Quote(name)}: "
                    + $"\"mean\" is reserved for the mean over collections, and a name cannot be empty. Rename it."
            )
        : name;

    internal static ReferenceCollection[] CheckList(IEnumerable<ReferenceCollection> collections)
    {
        ArgumentNullException.ThrowIfNull(collections);
        ReferenceCollection[] all = [.. collections];
        if (all.Any(collection => collection is null))
            throw new ArgumentException("A reference collection is null.", nameof(collections));
        return all.GroupBy(collection => collection.Name).FirstOrDefault(group => group.Count() > 1) is not { } repeated
            ? all
            : throw new CorrAdjustException(
                $"Two collections are named {Wording.Quote(repeated.Key)}. Give each its own name."
            );
    }

    private static NameSets Collect(IEnumerable<IEnumerable<string>> sets)
    {
        ArgumentNullException.ThrowIfNull(sets);
        return NameSets.Of(sets) is { Count: > 0 } collected
            ? collected
            : throw new ArgumentException("The sets have no members.", nameof(sets));
    }
}
