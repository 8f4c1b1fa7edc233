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
    private readonly TextTable text;
    private readonly int groupAt;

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
            AnnotationTable.Build(
                [("sample_id", ids ?? throw new ArgumentNullException(nameof(ids))), (GroupHeading, groups)],
                extraColumns
            ),
            Origin.InMemory(Label),
            null,
            Repeats.Refused
        ) => DecimalMark = '.';

    private SampleAnnotation(TextTable text, Origin origin, string? groupColumn, Repeats repeats = Repeats.Merged)
    {
        this.text = text;
        DecimalMark = text.HasTypedNumbers ? '.' : null;
        Table = new AnnotationTable(WithPlainSpaces(text), origin, repeats, "sample_id", "sample");
        groupAt =
            groupColumn == NoGroups || IsOfData ? -1
            : groupColumn is null ? Table.Find(GroupHeading)
            : Table.Require(groupColumn);
        GroupColumn = groupColumn;
        Groups = (HasGroups ? Table[groupAt] : [.. Ids.Select(_ => DefaultGroup)]).AsReadOnly();
        ExtraColumns = Table.Extras(groupAt);
    }

    private SampleAnnotation(SampleAnnotation other, string? groupColumn)
        : this(other.text, other.Table.Origin, groupColumn)
    {
        DecimalMark = other.DecimalMark;
        Choice = other.Choice;
    }

    /// <summary>The number of samples.</summary>
    public int Count => Ids.Count;

    /// <summary>The unique ids.</summary>
    public IReadOnlyList<string> Ids => Table.Ids;

    /// <summary>Each sample's group.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>Every other column, by heading.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> ExtraColumns { get; }

    internal AnnotationTable Table { get; }

    /// <summary>As the caller named it; null for the default.</summary>
    internal string? GroupColumn { get; }

    /// <summary>Whether it stands for the labels in a matrix that has not been seen yet.</summary>
    private bool IsOfData => ReferenceEquals(text, NotYetKnown);

    internal bool HasGroups => groupAt >= 0;

    internal string? GroupHeadingUsed => HasGroups ? Table.Header[groupAt] : null;

    internal char? DecimalMark { get; private init; }

    internal SampleChoice Choice { get; private init; } = new();

    /// <summary>The same as <see cref="FromDataFrame"/>.</summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(frame))]
    public static implicit operator SampleAnnotation?(DataFrame? frame) => frame is null ? null : FromDataFrame(frame);

    /// <summary>Reads a table with ids under <c>sample_id</c> or <c>sample</c>, or else in the first column.</summary>
    /// <param name="path">The file.</param>
    /// <param name="groupColumn">
    /// The heading of the groups, or <see cref="NoGroups"/>. By default <c>group</c>, if there is one.
    /// </param>
    /// <param name="encoding">For text that is not UTF-8 and has no byte-order mark.</param>
    /// <exception cref="CorrAdjustException">The file is missing or broken, or lacks the column.</exception>
    public static SampleAnnotation Read(
        string path,
        string? groupColumn = null,
        System.Text.Encoding? encoding = null
    ) => InputFile.Read(path, file =>
        {
            TableSource source = TableSource.Of(file, path, sheet: null, encoding, sheetOption: "");
            var dialect = Dialect.Sniff(source, cell =>
                Wording.Heading(cell) is "sample" or "sampleid" or GroupHeading || cell == groupColumn
            );
            return new SampleAnnotation(TextTable.Read(source, dialect), Origin.OfFile(path), groupColumn);
        });

    /// <summary>
    /// Stands for the labels that the data's own file has, such as <c>obs</c> in an .h5ad file. A model uses these anyway
    /// when it is given no annotation. Call this to name their group column, or to choose samples by them.
    /// </summary>
    public static SampleAnnotation FromData(string? groupColumn = null) =>
        new(NotYetKnown, Origin.InMemory(Label), groupColumn);

    /// <summary>Takes the columns that <see cref="Read"/> takes.</summary>
    public static SampleAnnotation FromDataFrame(DataFrame frame, string? groupColumn = null) =>
        new(DataFrames.ToText(frame), Origin.InMemory(Label), groupColumn);

    /// <summary>A copy with which a model uses only the samples that have one of these values in this column.</summary>
    /// <exception cref="CorrAdjustException">There is no such column.</exception>
    public SampleAnnotation Keeping(string column, IEnumerable<string> values)
    {
        if (!IsOfData)
            Table.Require(column);
        return new(this, GroupColumn) { Choice = Choice with { Wanted = [.. Choice.Wanted, (column, [.. values])] } };
    }

    /// <summary>A copy with which a model leaves out the samples that lack a row, a group or a covariate.</summary>
    public SampleAnnotation DroppingIncomplete() =>
        new(this, GroupColumn) { Choice = Choice with { DropsIncomplete = true } };

    /// <summary>A copy that takes '.' or ',' as the decimal mark where values such as 1,204 leave it open.</summary>
    public SampleAnnotation WithDecimalMark(char mark) =>
        mark is '.' or ','
            ? new(this, GroupColumn) { DecimalMark = mark }
            : throw new ArgumentException("The mark must be '.' or ','.", nameof(mark));

    /// <summary>The ids and groups, then the extra columns.</summary>
    public DataFrame ToDataFrame() => ToTable().ToDataFrame();

    /// <summary>The first rows and columns.</summary>
    public override string ToString() => Preview.Text(ToTable(), Count, 2 + ExtraColumns.Count);

    /// <summary>The annotation given, or else the labels that the data's own file has for its samples.</summary>
    internal static SampleAnnotation? For(FeatureMatrix data, SampleAnnotation? given)
    {
        given ??= FromData();
        if (!given.IsOfData)
            return given;
        TextColumn[] labels = MatrixOrigin.Of(data).Describe(data.Samples)[1..];
        if (labels.Length == 0)
        {
            return given.OptionThatNeedsLabels() is { } option
                ? throw new CorrAdjustException(
                    $"{Option(option)} needs {Option("Samples")}: {data.Origin} has no labels for its samples."
                )
                : null;
        }

        // Among the labels, a column "sample_id" says where an observation came from, and is no id.
        TextColumn[] columns =
        [
            new(IdHeading, [.. data.Samples]),
            .. labels.Select(column =>
                column.Heading == IdHeading ? column with { Heading = "obs_sample_id" } : column
            ),
        ];
        var origin = new Origin($"{data.Origin}, the samples' labels", data.Origin.Files);
        return new(TextTable.Of(columns), origin, given.GroupColumn)
        {
            DecimalMark = given.DecimalMark ?? '.',
            Choice = given.Choice,
        };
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
            samples.Table.Agreed(samples.groupAt, rows);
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

    internal int[] RowsOf(FeatureMatrix data) =>
        Table.Ids.Locate(
            SamplePaths.Resolve(data.Samples, Table.Ids),
            "sample",
            data.Origin.Label,
            Table.Origin.Label,
            "Add a row for each sample, with its id in the first column, "
                + $"or leave these out ({Option("ExcludeSamples")} or {Option("DroppingIncomplete")})."
        );

    /// <summary>Unless the caller has chosen, takes the groups from where a model found them in training.</summary>
    internal SampleAnnotation DefaultingTo(string? groupColumn) =>
        GroupColumn is null && groupColumn is not null && (groupColumn == NoGroups || Table.Find(groupColumn) >= 0)
            ? new SampleAnnotation(this, groupColumn)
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
                cell.Replace("\u200B", "", StringComparison.Ordinal)
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
    }

    private string? OptionThatNeedsLabels() =>
        GroupColumn is not (null or NoGroups) ? nameof(GroupColumn)
        : Choice.Wanted.Count > 0 ? nameof(Keeping)
        : Choice.DropsIncomplete ? nameof(DroppingIncomplete)
        : null;

    private PlainTable ToTable() => new PlainTable().Text("sample", Ids).Text(GroupHeading, Groups).Texts(ExtraColumns);
}
