namespace CorrAdjustNet;

/// <summary>What a column of a matrix file is taken for.</summary>
internal enum ColumnRole
{
    /// <summary>Measurements, unless its cells prove to be text.</summary>
    Values,

    /// <summary>It identifies or describes the rows.</summary>
    Text,

    /// <summary>It is not read.</summary>
    Ignored,
}

/// <summary>
/// Decides by the headings and the request which columns hold measurements, for every format with a header.
/// </summary>
internal sealed class ColumnRoles
{
    private readonly string[] header;
    private readonly string path;
    private readonly TableRequest request;
    private readonly ColumnRole[] roles;

    /// <param name="header">The headings.</param>
    /// <param name="leadingText">How many columns at the left the format keeps for text.</param>
    /// <param name="path">For messages.</param>
    /// <param name="request">The user's word goes before any guess.</param>
    public ColumnRoles(string[] header, int leadingText, string path, TableRequest request)
    {
        this.header = header;
        this.path = path;
        this.request = request;
        bool rowsAreSamples = request.FeaturesInRows is { } given ? !given : KnownHeadings.IsSampleId(header[0]);
        roles =
        [
            .. header.Select(
                (heading, column) => column < leadingText ? ColumnRole.Text : RoleOf(heading, rowsAreSamples)
            ),
        ];

        foreach (string heading in request.IgnoreColumns)
            roles[Find(heading, Option("IgnoreColumns"))] = ColumnRole.Ignored;
        if (request.IdColumn is { } id)
            roles[Find(id, Option("IdColumn"))] = ColumnRole.Text;
        if (request.NameColumn is { } name && Locate(name) is >= 0 and int names)
            roles[names] = ColumnRole.Text;
        if (request.SamplePrefix is { } prefix && !roles.Contains(ColumnRole.Values))
        {
            throw new CorrAdjustException(
                $"{path}: no heading starts with {Wording.Quote(prefix)} ({Option("SamplePrefix")}). "
                    + $"The headings are {Wording.Few(header, 12)}."
            );
        }
    }

    public ColumnRole this[int column] => roles[column];

    public int[] Having(ColumnRole role) =>
        [.. Enumerable.Range(0, roles.Length).Where(column => roles[column] == role)];

    /// <summary>The heading without the samples' prefix.</summary>
    public string IdOf(int column) => WithoutPrefix(header[column]);

    /// <summary>Puts a table together from its columns of text, by number, and its rows of measurements.</summary>
    public NumericTable Assemble(
        SortedDictionary<int, string[]> texts,
        int[] valueColumns,
        List<double[]> rows,
        string unit,
        int[] positions
    )
    {
        int ids = ChooseIds(texts);
        TextColumn[] descriptions =
        [
            .. texts.Where(each => each.Key != ids).Select(each => new TextColumn(header[each.Key], each.Value)),
        ];
        var rowSide = new TableSide(texts[ids], descriptions, unit, positions) { Heading = header[ids] };
        var columnSide = new TableSide(
            Array.ConvertAll(valueColumns, IdOf),
            [],
            "column",
            Array.ConvertAll(valueColumns, column => column + 1)
        );
        var table = new NumericTable(rowSide, columnSide, rows)
        {
            FeaturesInRows = request.FeaturesInRows ?? (request.SamplePrefix is null ? null : true),
            Excluded = [.. Having(ColumnRole.Ignored).Select(IdOf).Where(request.ExcludeSamples.Contains)],
        };
        if (descriptions.Length == 0)
            return ids == 0 ? table : table.Noting($"{path}: the ids are in {Describe(ids)}.");
        return table.Noting(
            $"{path}: the ids are in {Describe(ids)}. These columns describe the rows, and are no measurements: "
                + $"{string.Join(", ", texts.Keys.Where(column => column != ids).Select(Describe))}."
        );
    }

    /// <summary>
    /// Whether the first column is a sample like any other, with the ids further right. Row numbers and numeric ids
    /// would be whole and distinct.
    /// </summary>
    public bool FirstIsASample(SortedDictionary<int, string[]> texts)
    {
        bool mayBeSample =
            RoleOf(header[0], rowsAreSamples: false) == ColumnRole.Values && !KnownHeadings.IsRowNumber(header[0]);
        if (texts.Count < 2 || !texts.TryGetValue(0, out string[]? cells) || !mayBeSample || IsNamedByUser(0))
            return false;
        bool couldBeIds = AreWholeNumbers(cells) && cells.Distinct().Count() == cells.Length;
        return !couldBeIds && cells.All(cell => NumberReader.IsMissing(cell) || NumberReader.LooksNumeric(cell));
    }

    private static bool AreWholeNumbers(string[] cells) =>
        cells.All(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit));

    private bool IsNamedByUser(int column) =>
        new[] { request.IdColumn, request.NameColumn }.Any(heading => heading is not null && Locate(heading) == column);

    private string Describe(int column) =>
        header[column].Length > 0 ? Wording.Quote(header[column]) : Invariant($"column {column + 1}");

    private string WithoutPrefix(string heading) =>
        request.SamplePrefix is { } prefix && heading.StartsWith(prefix, StringComparison.Ordinal)
            ? heading[prefix.Length..].Trim()
            : heading;

    private ColumnRole RoleOf(string heading, bool rowsAreSamples)
    {
        if (!rowsAreSamples && request.ExcludeSamples.Contains(WithoutPrefix(heading)))
            return ColumnRole.Ignored;
        bool describes = KnownHeadings.IsFeatureId(heading) || KnownHeadings.IsAttribute(heading);
        if (request.SamplePrefix is not null)
        {
            bool isSample = WithoutPrefix(heading) is { Length: > 0 } id && id != heading;
            if (isSample)
                return ColumnRole.Values;
            return describes ? ColumnRole.Text : ColumnRole.Ignored;
        }

        return describes && !rowsAreSamples ? ColumnRole.Text : ColumnRole.Values;
    }

    /// <summary>The first column of text, unless that holds coordinates or row numbers and another holds ids.</summary>
    private int ChooseIds(SortedDictionary<int, string[]> texts)
    {
        if (request.IdColumn is { } heading)
            return Find(heading, Option("IdColumn"));
        if (texts.Count == 0)
        {
            throw new CorrAdjustException(
                $"{path} has no column of ids. Name one with {Option("IdColumn")}; the headings are {Wording.Few(header, 12)}."
            );
        }

        int first = texts.Keys.First();
        bool isRowNumbers = KnownHeadings.IsRowNumber(header[first]) && AreWholeNumbers(texts[first]);
        if (!isRowNumbers && !KnownHeadings.IsAttribute(header[first]))
            return first;
        int[] others = [.. texts.Keys.Skip(1)];
        IEnumerable<int> named = others.Where(column =>
            KnownHeadings.IsFeatureId(header[column]) || KnownHeadings.IsSampleId(header[column])
        );
        IEnumerable<int> unknown = others.Where(column => !isRowNumbers && !KnownHeadings.IsAttribute(header[column]));
        return named.Concat(unknown).FirstOrDefault(first);
    }

    private int Locate(string heading)
    {
        int exact = Array.IndexOf(header, heading);
        return exact >= 0 ? exact : Array.FindIndex(header, each => Wording.Heading(each) == Wording.Heading(heading));
    }

    private int Find(string heading, string option) =>
        Locate(heading) is >= 0 and int column
            ? column
            : throw new CorrAdjustException(
                $"{path} has no column {Wording.Quote(heading)} ({option}). Its columns are {Wording.Few(header, 12)}."
            );
}
