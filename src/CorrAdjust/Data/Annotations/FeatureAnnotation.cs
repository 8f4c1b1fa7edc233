using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>
/// Each feature's unique id, the name that gene sets know it by, and its type. Its order is the order of the pairs.
/// It may list more features than the data has.
/// </summary>
public sealed class FeatureAnnotation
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
            AnnotationTable.Build(
                [
                    (IdHeading, ids ?? throw new ArgumentNullException(nameof(ids))),
                    (NameHeading, names),
                    (TypeHeading, types),
                ],
                extraColumns
            ),
            Origin.InMemory(Label),
            Repeats.Refused
        ) { }

    private FeatureAnnotation(TextTable text, Origin origin, Repeats repeats = Repeats.MergedAndEmptyIdsSkipped)
    {
        var table = new AnnotationTable(text, origin, repeats, IdHeading);
        Source = text;
        IdColumn = table.IdColumn;
        int name = table.Find(NameHeading);
        int type = table.Find(TypeHeading);
        Origin = origin;
        Index = table.Ids;
        DeclaresNames = name >= 0;
        ExtraColumns = table.Extras(name, type);
        Names = name >= 0 ? table[name].AsReadOnly() : Index;
        Types = (
            type >= 0 ? table.Agreed(type, [.. Enumerable.Range(0, Count)]) : [.. Index.Select(_ => "mRNA")]
        ).AsReadOnly();
        for (int j = 0; j < Count; j++)
        {
            if (Types[j].Length == 0 || Types[j].Contains('-'))
            {
                throw new CorrAdjustException(
                    $"{table.Place(j)}, column \"{TypeHeading}\": {Wording.Quote(Types[j])} cannot be a type, "
                        + $"since pair types are written as two types joined by \"-\". "
                        + $"Give a type without \"-\", such as mRNA."
                );
            }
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

    internal Origin Origin { get; }

    /// <summary>The rows as given, before repeats were merged.</summary>
    internal TextTable Source { get; }

    internal int IdColumn { get; }

    /// <summary>Whether it has a column of names, so that none need be looked for.</summary>
    internal bool DeclaresNames { get; }

    /// <summary>The same as <see cref="FromDataFrame"/>.</summary>
    public static implicit operator FeatureAnnotation(DataFrame frame) => FromDataFrame(frame);

    /// <summary>
    /// Reads a table with <c>feature_id</c> (or else ids in the first column) and optionally <c>feature_name</c> and
    /// <c>feature_type</c>; or a table from BioMart or Bioconductor; or a GTF file. An id's repeated rows are merged.
    /// </summary>
    /// <exception cref="CorrAdjustException">The file is missing or broken.</exception>
    public static FeatureAnnotation Read(string path) => InputFile.ReadText(path, null, stream =>
        {
            var lines = new LineReader(stream, path);
            TextTable table = GtfFile.Recognise(lines) ? GtfFile.Read(lines) : TextTable.Read(lines, IsHeading);
            return new FeatureAnnotation(table, Origin.OfFile(path));
        });

    /// <summary>Takes the columns that <see cref="Read"/> takes.</summary>
    public static FeatureAnnotation FromDataFrame(DataFrame frame) =>
        new(DataFrames.ToText(frame), Origin.InMemory(Label));

    /// <summary>The ids, names and types, then the extra columns.</summary>
    public DataFrame ToDataFrame() => DataFrames.From(ToTable());

    /// <summary>The first rows and columns.</summary>
    public override string ToString() => Preview.Text(ToTable(), Count, 3 + ExtraColumns.Count);

    /// <summary>Further columns are kept unless their heading is empty, taken or one of our own.</summary>
    internal static FeatureAnnotation Of(
        Ids ids,
        IEnumerable<string> names,
        string[]? types,
        TextColumn[] further,
        Origin origin
    )
    {
        IEnumerable<(string, IEnumerable<string>?)> extras = further
            .Where(column => column.Heading.Length > 0 && !IsOwnHeading(column.Heading))
            .DistinctBy(column => column.Heading)
            .Select(column => (column.Heading, (IEnumerable<string>?)column.Texts));
        return new(
            AnnotationTable.Build([(IdHeading, ids), (NameHeading, names), (TypeHeading, types), .. extras], null),
            origin,
            Repeats.Refused
        );
    }

    internal PlainTable ToTable() =>
        AnnotationTable.ToPlain(
            new PlainTable().Text(IdHeading, Ids).Text(NameHeading, Names).Text(TypeHeading, Types),
            ExtraColumns
        );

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

    private static bool IsOwnHeading(string cell) =>
        Wording.Heading(cell) is "featureid" or "featurename" or "featuretype";

    private static bool IsHeading(string cell) =>
        IsOwnHeading(cell) || Wording.Heading(cell) is "genestableid" or "genesymbol" or "entrezid";

    private FeatureAnnotation Rebuild(IReadOnlyList<int> rows, IReadOnlyList<int> nameRows) =>
        new(
            AnnotationTable.Build(
                [
                    (IdHeading, rows.Select(j => Ids[j])),
                    (NameHeading, nameRows.Select(j => Names[j])),
                    (TypeHeading, rows.Select(j => Types[j])),
                    .. ExtraColumns.Select(extra => (extra.Key, rows.Select(j => extra.Value[j]))),
                ],
                null
            ),
            Origin,
            Repeats.Refused
        );
}
