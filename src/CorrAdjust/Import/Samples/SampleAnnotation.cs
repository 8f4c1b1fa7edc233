using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>
/// Each sample's group, and any further variables: these are tested against the PCs, and can serve as covariates.
/// It may list more samples than the data has.
/// </summary>
public sealed class SampleAnnotation
{
    /// <summary>The group of every sample when there are no groups.</summary>
    public const string DefaultGroup = SampleDesign.DefaultGroup;

    /// <summary>
    /// As a group column's name: put all samples in one group, and keep any <c>group</c> column as a variable.
    /// </summary>
    public const string NoGroups = "none";

    private const string IdHeading = "sample_id";
    private const string GroupHeading = "group";
    private const string Label = "the sample annotation";
    private static readonly TextTable NotYetKnown = new(
        [IdHeading],
        [
            [],
        ],
        null
    );
    private readonly Source source;

    /// <summary>Builds an annotation in memory.</summary>
    /// <param name="ids">Unique ids, as the data has them.</param>
    /// <param name="groups">Each sample's group. By default all are in <see cref="DefaultGroup"/>.</param>
    /// <param name="extraColumns">Further variables, as text; numbers with a decimal point.</param>
    public SampleAnnotation(
        IEnumerable<string> ids,
        IEnumerable<string>? groups = null,
        IReadOnlyDictionary<string, IReadOnlyList<string>>? extraColumns = null
    )
        : this(
            new Source(
                AnnotationTable.Build(
                    [(IdHeading, ids ?? throw new ArgumentNullException(nameof(ids))), (GroupHeading, groups)],
                    extraColumns
                ),
                Origin.InMemory(Label)
            )
            {
                DecimalMark = '.',
                IdColumn = 0,
            }
        ) => Built = new AnnotationTable(WithPlainSpaces(source.Text), source.Origin, Repeats.Refused, idColumn: 0);

    private SampleAnnotation(Source source) => this.source = source;

    /// <summary>The number of samples.</summary>
    public int Count => Ids.Count;

    /// <summary>The unique ids.</summary>
    public IReadOnlyList<string> Ids => Table.Ids;

    /// <summary>Each sample's group.</summary>
    public IReadOnlyList<string> Groups =>
        field ??= (HasGroups ? Table[GroupAt] : [.. Ids.Select(_ => DefaultGroup)]).AsReadOnly();

    /// <summary>Every other column, by heading.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> ExtraColumns => field ??= Table.Extras(GroupAt);

    /// <summary>Made when first needed, since the data may show that the ids are elsewhere.</summary>
    internal AnnotationTable Table =>
        Built ??= new AnnotationTable(
            WithPlainSpaces(source.Text),
            source.Origin,
            Repeats.MergedAndEmptyIdsSkipped,
            source.IdColumn,
            IdHeading,
            "sample"
        );

    internal Origin Origin => source.Origin;

    internal int[] FurtherColumns => Table.Others(GroupAt);

    /// <summary>As the caller named it; null for the default.</summary>
    internal string? GroupColumn => source.GroupColumn;

    /// <summary>Whether it stands for the labels in a matrix that has not been seen yet.</summary>
    internal bool IsOfData => ReferenceEquals(source.Text, NotYetKnown);

    private AnnotationTable? Built { get; set; }

    private int GroupAt =>
        GroupColumn == NoGroups || IsOfData ? -1
        : GroupColumn is null ? Table.Find(GroupHeading)
        : Table.Require(GroupColumn);

    /// <summary>As the caller named it; null to go by the headings.</summary>
    internal string? SubjectColumn => source.SubjectColumn;

    internal bool HasGroups => GroupAt >= 0;

    internal string? GroupHeadingUsed => HasGroups ? Table.Header[GroupAt] : null;

    internal char? DecimalMark => source.Text.HasTypedNumbers ? '.' : source.DecimalMark;

    internal SampleChoice Choice => source.Choice;

    internal SampleAnnotation Choosing(SampleChoice choice) => new(source with { Choice = choice });

    internal bool HasColumn(string heading) => SampleVariable.IsAmong(heading, source.Text.Header);

    /// <summary>The same as <see cref="FromDataFrame"/>.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(frame))]
    public static implicit operator SampleAnnotation?(DataFrame? frame) => frame is null ? null : FromDataFrame(frame);

    /// <summary>
    /// Reads a table of samples, or the characteristics in a GEO series matrix. A model finds the ids by matching its data.
    /// Until then they are those under <c>sample_id</c> or <c>sample</c>, or else in the first column.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="groupColumn">
    /// The heading of the groups, or <see cref="NoGroups"/>. By default <c>group</c>, if there is one.
    /// </param>
    /// <param name="encoding">For text that is not UTF-8 and has no byte-order mark.</param>
    /// <param name="samplesSheet">The sheet of an .xlsx workbook. Needed only if several hold a table.</param>
    /// <exception cref="CorrAdjustException">The file is missing or broken, or lacks the column.</exception>
    public static SampleAnnotation Read(
        string path,
        string? groupColumn = null,
        System.Text.Encoding? encoding = null,
        string? samplesSheet = null
    ) => InputFile.Read(path, file =>
        {
            TableSource rows = TableSource.Of(
                file,
                path,
                samplesSheet,
                encoding,
                $", or name it ({Option("SamplesSheet")})"
            );
            TextTable table = GeoLabels.Of(rows.Head('\t')) is [_, ..] labels
                ? TextTable.Of(labels)
                : TextTable.Read(rows, Dialect.Sniff(rows, IsHeading));
            return new SampleAnnotation(new Source(table, Origin.OfFile(path)) { GroupColumn = groupColumn }).Requiring(
                groupColumn
            );

            bool IsHeading(string cell) =>
                Wording.Heading(cell) is "sample" or "sampleid" or GroupHeading || cell == groupColumn;
        });

    /// <summary>
    /// Stands for the labels that the data's own file has, such as <c>obs</c> in an .h5ad file. A model uses these anyway
    /// when it is given no annotation. Call this to name their group column, or to choose samples by them.
    /// </summary>
    public static SampleAnnotation FromData(string? groupColumn = null) =>
        new(new Source(NotYetKnown, Origin.InMemory(Label)) { GroupColumn = groupColumn });

    /// <summary>Takes the columns that <see cref="Read"/> takes.</summary>
    public static SampleAnnotation FromDataFrame(DataFrame frame, string? groupColumn = null) =>
        new SampleAnnotation(
            new Source(DataFrames.ToText(frame), Origin.InMemory(Label)) { GroupColumn = groupColumn }
        ).Requiring(groupColumn);

    /// <summary>A copy with which a model uses only the samples that have one of these values in this column.</summary>
    /// <exception cref="CorrAdjustException">There is no such column.</exception>
    public SampleAnnotation Keeping(string column, IEnumerable<string> values) =>
        Choosing(Choice with { Wanted = [.. Choice.Wanted, (column, [.. values])] });

    /// <summary>A copy whose ids are those in this column, whatever else may match the data.</summary>
    /// <exception cref="CorrAdjustException">There is no such column.</exception>
    public SampleAnnotation WithIdColumn(string column) =>
        IsOfData
            ? throw new CorrAdjustException($"{Option("WithIdColumn")} needs {Option("Samples")}.")
            : new(source with { IdColumn = source.Text.Require(column, source.Origin) });

    /// <summary>
    /// A copy in which samples with the same value in this column belong to one subject; or in which, with "none", all are
    /// independent. By default a heading such as subject, patient or donor names the subjects.
    /// </summary>
    /// <exception cref="CorrAdjustException">There is no such column.</exception>
    public SampleAnnotation WithSubjects(string column) =>
        new SampleAnnotation(source with { SubjectColumn = column }).Requiring(column);

    /// <summary>A copy with which a model leaves out the samples that lack a row, a group or a covariate.</summary>
    public SampleAnnotation DroppingIncomplete() =>
        new(source with { Choice = Choice with { DropsIncomplete = true } });

    /// <summary>A copy that takes '.' or ',' as the decimal mark where values such as 1,204 leave it open.</summary>
    public SampleAnnotation WithDecimalMark(char mark) =>
        mark is '.' or ','
            ? new(source with { DecimalMark = mark })
            : throw new ArgumentException("The mark must be '.' or ','.", nameof(mark));

    /// <summary>The ids and groups, then the extra columns.</summary>
    public DataFrame ToDataFrame() => ToTable().ToDataFrame();

    /// <summary>The first rows and columns.</summary>
    public override string ToString() => Preview.Text(ToTable(), Count, 2 + ExtraColumns.Count);

    /// <summary>With its ids where the data's samples are. Null if it stands for the data's own labels.</summary>
    internal SampleAnnotation? MatchedTo(Ids samples, Reporter reporter)
    {
        if (IsOfData)
            return null;
        if (source.IdColumn is not null)
            return this;
        var (table, ids) = SheetIds.Find(source.Text, source.Origin, samples, reporter);
        return new(source with { Text = table, IdColumn = ids });
    }

    /// <summary>These choices, with the labels that the data's own file has. Null if it has none.</summary>
    internal SampleAnnotation? WithLabels(FeatureMatrix data, TextColumn[] labels)
    {
        if (labels.Length == 0)
        {
            return OptionThatNeedsLabels() is { } option
                ? throw new CorrAdjustException(
                    $"{Option(option)} needs {Option("Samples")}: {data.Origin} has no labels for its samples."
                )
                : null;
        }

        var origin = new Origin($"{data.Origin}, the samples' labels", data.Origin.Files);
        return new(
            source with
            {
                Text = TextTable.Of([new("", [.. data.Samples]), .. labels]),
                Origin = origin,
                IdColumn = 0,
                DecimalMark = DecimalMark ?? '.',
            }
        );
    }

    /// <summary>The groups of new data. They are ignored if training had none.</summary>
    internal static Grouping GroupsFor(IReadOnlyList<string> trained, FeatureMatrix data, SampleAnnotation? samples)
    {
        if (trained is [DefaultGroup])
            return GroupsOf(data, null);
        return samples is { HasGroups: true }
            ? GroupsOf(data, samples)
            : throw new CorrAdjustException(
                $"The model was fitted with the groups {Wording.Few(trained, 8)}, "
                    + $"so it needs each sample's group. Give a sample annotation ({Option("Samples")}) with a group column."
            );
    }

    /// <summary>The groups of the data's samples; one group if there is no annotation.</summary>
    internal static Grouping GroupsOf(FeatureMatrix data, SampleAnnotation? samples)
    {
        if (samples is null)
            return SampleDesign.OneGroup(data.SampleCount);
        int[] rows = samples.RowsOf(data);
        if (samples.HasGroups)
            samples.Table.Agreed(samples.GroupAt, rows);
        foreach (int row in rows)
        {
            if (samples.Groups[row].Length == 0)
            {
                throw new CorrAdjustException(
                    $"{samples.Table.Place(row)}: the sample {Wording.Quote(samples.Ids[row])} has no group. "
                        + $"Give it one, or leave such samples out ({Option("DroppingIncomplete")})."
                );
            }
            if (samples.Groups[row] == SampleDesign.Mean)
            {
                throw new CorrAdjustException(
                    $"{samples.Table.Place(row)}: the group name \"{SampleDesign.Mean}\" is reserved for the mean over "
                        + $"groups. Rename the group."
                );
            }
        }

        Grouping groups = Grouping.Of(rows.Select(row => samples.Groups[row]));
        SampleVariable.RequireOneSpelling(groups.Names, $"The groups in {samples.Table.Origin}");
        return groups;
    }

    /// <summary>How many of these ids stand anywhere in it.</summary>
    internal int CountKnown(IEnumerable<string> ids) =>
        source.Text.Columns.Append(source.Text.Header).Max(cells => cells.Intersect(ids).Count());

    internal int[] RowsOf(FeatureMatrix data) =>
        Table.Ids.Locate(
            SamplePaths.Resolve(data.Samples, Table.Ids),
            "sample",
            data.Origin.Label,
            Table.Origin.Label,
            $"Add a row for each sample, name the column of ids ({Option("WithIdColumn")}),  "
                + $"or leave these out ({Option("ExcludeSamples")} or {Option("DroppingIncomplete")})."
        );

    /// <summary>Unless the caller has chosen, takes the groups from where a model found them in training.</summary>
    internal SampleAnnotation DefaultingTo(string? groupColumn) =>
        GroupColumn is null && groupColumn is not null && (groupColumn == NoGroups || Table.Find(groupColumn) >= 0)
            ? new SampleAnnotation(source with { GroupColumn = groupColumn })
            : this;

    /// <summary>Where a column spells one value with different spaces, all become its first spelling.</summary>
    private static TextTable WithPlainSpaces(TextTable table)
    {
        return table with { Columns = Array.ConvertAll(table.Columns, Unify) };

        static string[] Unify(string[] cells)
        {
            Dictionary<string, string> spellings = [];
            foreach (string cell in cells)
                spellings.TryAdd(Plain(cell), cell);
            return Array.ConvertAll(cells, cell => spellings[Plain(cell)]);
        }

        static string Plain(string cell) =>
            string.Join(
                ' ',
                Accents
                    .Composed(cell)
                    .Replace("\u200B", "", StringComparison.Ordinal)
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
    }

    /// <summary>A sheet with samples in columns has its headings in its first column.</summary>
    private SampleAnnotation Requiring(string? column)
    {
        if (column is not (null or NoGroups) && !IsOfData && !SampleVariable.IsAmong(column, source.Text.Columns[0]))
            source.Text.Require(column, source.Origin);
        return this;
    }

    private string? OptionThatNeedsLabels() =>
        GroupColumn is not (null or NoGroups) ? nameof(GroupColumn)
        : SubjectColumn is not (null or SubjectChoice.None) ? nameof(WithSubjects)
        : Choice.Wanted.Count > 0 ? nameof(Keeping)
        : Choice.DropsIncomplete ? nameof(DroppingIncomplete)
        : null;

    private PlainTable ToTable() => new PlainTable().Text("sample", Ids).Text(GroupHeading, Groups).Texts(ExtraColumns);

    /// <summary>The table as it came, and the caller's choices.</summary>
    private sealed record Source(TextTable Text, Origin Origin)
    {
        public int? IdColumn { get; init; }
        public string? GroupColumn { get; init; }
        public string? SubjectColumn { get; init; }
        public char? DecimalMark { get; init; }
        public SampleChoice Choice { get; init; } = new();
    }
}
