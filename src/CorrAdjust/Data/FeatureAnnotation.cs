using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>
/// Each feature's unique id, the name that gene sets know it by, and its type. Its order is the order of the pairs.
/// It may list more features than the data has.
/// </summary>
public sealed partial class FeatureAnnotation
{
    internal const string NameHeading = "feature_name";
    internal const string TypeHeading = "feature_type";
    private const string IdHeading = "feature_id";
    private const string Label = "the feature annotation";

    /// <summary>Builds an annotation in memory.</summary>
    /// <param name="ids">Unique ids, as the data has them.</param>
    /// <param name="names">The names in the gene sets; they may repeat. By default the ids.</param>
    /// <param name="types">Types such as <c>miRNA</c>, without <c>-</c>. By default <c>mRNA</c>.</param>
    /// <param name="extraColumns">Further columns, which are only kept.</param>
    public FeatureAnnotation(
        IEnumerable<string> ids,
        IEnumerable<string>? names = null,
        IEnumerable<string>? types = null,
        IReadOnlyDictionary<string, IReadOnlyList<string>>? extraColumns = null
    )
        : this(
            new Ids(ids ?? throw new ArgumentNullException(nameof(ids)), Label),
            names,
            types,
            extraColumns,
            Origin.InMemory(Label)
        ) { }

    internal FeatureAnnotation(
        Ids ids,
        IEnumerable<string>? names,
        IEnumerable<string>? types,
        IEnumerable<KeyValuePair<string, IReadOnlyList<string>>>? extras,
        Origin origin
    )
    {
        Index = ids;
        Origin = origin;
        DeclaresNames = names is not null;
        Names = names is null ? ids : Column(names);
        Types = Column(types ?? ids.Select(_ => "mRNA"));
        HasSeveralTypes = Types.Distinct().Skip(1).Any();
        ExtraColumns = new OrderedDictionary<string, IReadOnlyList<string>>(
            (extras ?? []).Select(extra => KeyValuePair.Create(extra.Key, Column(extra.Value)))
        );
        for (int j = 0; j < Count; j++)
            CheckType(Types[j], () => Invariant($"{origin}, row {j + 1}"));

        IReadOnlyList<string> Column(IEnumerable<string> cells)
        {
            string[] column = [.. cells.Select(cell => cell ?? "")];
            return column.Length == ids.Count
                ? column.AsReadOnly()
                : throw new ArgumentException("Every column needs one entry per id.");
        }
    }

    /// <summary>The number of features.</summary>
    public int Count => Index.Count;

    /// <summary>The unique ids.</summary>
    public IReadOnlyList<string> Ids => Index;

    /// <summary>The names that gene sets use.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The types.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>Every other column, by heading.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> ExtraColumns { get; }

    internal Ids Index { get; }

    internal bool HasSeveralTypes { get; }

    internal Origin Origin { get; }

    /// <summary>Whether it has a column of names, so that none need be looked for.</summary>
    internal bool DeclaresNames { get; }

    /// <summary>The ids, names and types, then the extra columns.</summary>
    public DataFrame ToDataFrame() => ToTable().ToDataFrame();

    /// <summary>The first rows and columns.</summary>
    public override string ToString() => Preview.Text(ToTable(), Count, 3 + ExtraColumns.Count);

    internal PlainTable ToTable() =>
        new PlainTable().Text(IdHeading, Ids).Text(NameHeading, Names).Text(TypeHeading, Types).Texts(ExtraColumns);

    internal FeatureAnnotation Select(IReadOnlyList<int> rows) => rows.Count == Count ? this : Rebuild(rows, rows);

    /// <summary>Permutes the names within each type, or within the listed types only.</summary>
    internal FeatureAnnotation ShuffleNames(SeededRandom random, IReadOnlyList<string>? types)
    {
        if (types?.FirstOrDefault(type => !Types.Contains(type)) is { } unknown)
        {
            throw new CorrAdjustException(
                $"The names of the type {Wording.Quote(unknown)} cannot be shuffled: "
                    + $"{Origin} has only {Wording.Few(Types.Distinct(), 8)}."
            );
        }
        int[] nameRows = [.. Enumerable.Range(0, Count)];
        foreach (int[] rows in RowsByType().Where(rows => types?.Contains(Types[rows[0]]) != false))
        {
            int[] shuffled = [.. rows];
            random.Shuffle(shuffled.AsSpan());
            for (int i = 0; i < rows.Length; i++)
                nameRows[rows[i]] = shuffled[i];
        }

        return Rebuild([.. Enumerable.Range(0, Count)], nameRows);
    }

    internal int[][] RowsByType() => Grouping.Of(Types).Rows;

    private static void CheckType(string type, Func<string> place)
    {
        if (type.Length == 0 || type.Contains('-'))
        {
            throw new CorrAdjustException(
                $"{place()}, column \"{TypeHeading}\": {Wording.Quote(type)} cannot be a type, "
                    + $"since pair types are written as two types joined by \"-\". "
                    + $"Give a type without \"-\", such as mRNA."
            );
        }
    }

    private FeatureAnnotation Rebuild(IReadOnlyList<int> rows, IReadOnlyList<int> nameRows) =>
        new(
            new Ids(rows.Select(j => Ids[j]), Origin.Label),
            nameRows.Select(j => Names[j]),
            rows.Select(j => Types[j]),
            ExtraColumns.Select(extra =>
                KeyValuePair.Create(extra.Key, (IReadOnlyList<string>)[.. rows.Select(j => extra.Value[j])])
            ),
            Origin.Plain()
        );
}
