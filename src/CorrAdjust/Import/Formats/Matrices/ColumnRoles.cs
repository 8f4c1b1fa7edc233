namespace CorrAdjustNet;

/// <summary>Decides by the headings and the options which columns may hold measurements, for every format with a header.</summary>
internal sealed class ColumnRoles
{
    private readonly string path;
    private readonly ReadOptions options;
    private readonly Role[] roles;

    /// <param name="header">The headings.</param>
    /// <param name="leadingText">How many columns at the left the format keeps for text.</param>
    /// <param name="path">For messages.</param>
    /// <param name="options">The user's word goes before any guess.</param>
    public ColumnRoles(string[] header, int leadingText, string path, ReadOptions options)
    {
        Header = header;
        this.path = path;
        this.options = options;
        bool rowsAreSamples = options.FeaturesInRows is { } given ? !given : KnownHeadings.IsSampleId(header[0]);
        roles =
        [
            .. header.Select((heading, column) => column < leadingText ? Role.Text : RoleOf(heading, rowsAreSamples)),
        ];
        foreach (string heading in options.IgnoreColumns)
            roles[Find(heading, Option("IgnoreColumns"))] = Role.Ignored;
        if (options.IdColumn is { } id)
            roles[Find(id, Option("IdColumn"))] = Role.Text;
        if (options.NameColumn is { } name && Locate(name) is >= 0 and int names)
            roles[names] = Role.Text;
        if (options.SamplePrefix is { } prefix && !roles.Contains(Role.Values))
        {
            throw new CorrAdjustException(
                $"{path}: no heading starts with {Wording.Quote(prefix)} ({Option("SamplePrefix")}). "
                    + $"The headings are {Wording.Few(header, 12)}."
            );
        }
        if (options.SamplePrefix is not null)
            RequireOneBlock();
    }

    private enum Role
    {
        Values,
        Text,
        Ignored,
    }

    public string[] Header { get; }

    /// <summary>Measurements, unless their cells prove to be text.</summary>
    public int[] Values => Having(Role.Values);

    /// <summary>They identify or describe the rows.</summary>
    public int[] Texts => Having(Role.Text);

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
        int[] others = [.. texts.Keys.Where(column => column != ids)];
        var rowSide = new TableSide(
            texts[ids],
            Array.ConvertAll(others, column => new TextColumn(Header[column], texts[column])),
            unit,
            positions
        )
        {
            Heading = Header[ids],
        };
        var columnSide = new TableSide(
            Array.ConvertAll(valueColumns, IdOf),
            [],
            "column",
            Array.ConvertAll(valueColumns, column => column + 1)
        );
        var table = new NumericTable(rowSide, columnSide, rows)
        {
            FeaturesInRows = options.FeaturesInRows ?? (options.SamplePrefix is null ? null : true),
            Excluded = [.. Having(Role.Ignored).Select(IdOf).Where(options.ExcludeSamples.Contains)],
        };
        if (others.Length == 0)
            return ids == 0 ? table : table.Noting($"{path}: the ids are in {Describe(ids)}.");
        return table.Noting(
            $"{path}: the ids are in {Describe(ids)}. These columns describe the rows, and are no measurements: "
                + $"{string.Join(", ", others.Select(Describe))}."
        );
    }

    /// <summary>
    /// Whether the first column is a sample like any other, with the ids further right.
    /// Row numbers and numeric ids would be whole and distinct.
    /// </summary>
    public bool FirstIsASample(SortedDictionary<int, string[]> texts)
    {
        bool mayBeSample =
            RoleOf(Header[0], rowsAreSamples: false) == Role.Values && !KnownHeadings.IsRowNumber(Header[0]);
        bool isNamed = new[] { options.IdColumn, options.NameColumn }.Any(heading =>
            heading is not null && Locate(heading) == 0
        );
        if (texts.Count < 2 || !texts.TryGetValue(0, out string[]? cells) || !mayBeSample || isNamed)
            return false;
        bool couldBeIds = AreWholeNumbers(cells) && cells.Distinct().Count() == cells.Length;
        return !couldBeIds && cells.All(cell => NumberReader.IsMissing(cell) || NumberReader.LooksNumeric(cell));
    }

    public string Describe(int column) =>
        Header[column].Length > 0 ? Wording.Quote(Header[column]) : Invariant($"column {column + 1}");

    /// <summary>As row numbers do, even after a filter.</summary>
    private static bool Ascend(string[] numbers) =>
        numbers.SequenceEqual(
            numbers.OrderBy(number => number.Length).ThenBy(number => number, StringComparer.Ordinal)
        );

    private static bool AreWholeNumbers(string[] cells) =>
        cells.All(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit));

    /// <summary>"Reporter intensity " also starts "Reporter intensity corrected ", whose columns are the same samples again.</summary>
    private void RequireOneBlock()
    {
        HashSet<string> ids = [.. Values.Select(IdOf)];
        IEnumerable<string> words = ids.Select(id => id.Split(' ', 2))
            .Where(parts => parts is [_, var rest] && ids.Contains(rest))
            .Select(parts => parts[0]);
        string[] blocks =
        [
            .. words
                .CountBy(word => word)
                .Where(word => word.Value > 2)
                .Select(word => $"{options.SamplePrefix}{word.Key} "),
        ];
        if (blocks.Length > 0)
        {
            throw new CorrAdjustException(
                $"{path}: {Wording.Quote(options.SamplePrefix!)} starts several blocks of columns for the same samples, among them {Wording.Few(blocks)}. "
                    + $"Give a longer prefix ({Option("SamplePrefix")}), or remove the other blocks from the file."
            );
        }
    }

    private int[] Having(Role role) => [.. Enumerable.Range(0, roles.Length).Where(column => roles[column] == role)];

    private string IdOf(int column) => WithoutPrefix(Header[column]);

    private string WithoutPrefix(string heading) =>
        options.SamplePrefix is { } prefix && heading.StartsWith(prefix, StringComparison.Ordinal)
            ? heading[prefix.Length..].Trim()
            : heading;

    private Role RoleOf(string heading, bool rowsAreSamples)
    {
        if (!rowsAreSamples && options.ExcludeSamples.Contains(WithoutPrefix(heading)))
            return Role.Ignored;
        bool describes = KnownHeadings.IsFeatureId(heading) || KnownHeadings.IsAttribute(heading);
        if (TableLayout.MarksDecoys(heading) && options.SamplePrefix is not null)
            return Role.Text;
        if (options.SamplePrefix is null)
            return describes && !rowsAreSamples ? Role.Text : Role.Values;
        if (WithoutPrefix(heading) is { Length: > 0 } id && id != heading)
            return Role.Values;
        return describes ? Role.Text : Role.Ignored;
    }

    /// <summary>The first column of text, unless that holds coordinates or row numbers and another holds ids.</summary>
    private int ChooseIds(SortedDictionary<int, string[]> texts)
    {
        if (options.IdColumn is { } heading)
            return Find(heading, Option("IdColumn"));
        if (texts.Count == 0)
        {
            throw new CorrAdjustException(
                $"{path} has no column of ids. Name one with {Option("IdColumn")}; the headings are {Wording.Few(Header, 12)}."
            );
        }

        int first = texts.Keys.First();
        bool countsUp = texts[first].Index().All(each => each.Item == Invariant($"{each.Index + 1}"));
        bool isBesideIds =
            countsUp
            && texts.Keys.Skip(1).Any(column => KnownHeadings.IsSampleId(Header[column]))
            && !KnownHeadings.IsId(Header[first]);
        bool isRowNumbers = isBesideIds || (KnownHeadings.IsRowNumber(Header[first]) && AreWholeNumbers(texts[first]));
        if (!isRowNumbers && !KnownHeadings.IsAttribute(Header[first]))
            return first;
        int[] others = [.. texts.Keys.Skip(1)];
        IEnumerable<int> named = others.Where(column =>
            KnownHeadings.IsFeatureId(Header[column]) || KnownHeadings.IsSampleId(Header[column])
        );
        IEnumerable<int> unknown = others.Where(column =>
            !KnownHeadings.IsAttribute(Header[column])
            && (!isRowNumbers || (Ascend(texts[first]) && texts[column].Distinct().Count() == texts[column].Length))
        );
        return named.Concat(unknown).FirstOrDefault(first);
    }

    private int Locate(string heading)
    {
        int exact = Array.IndexOf(Header, heading);
        return exact >= 0 ? exact : Array.FindIndex(Header, each => Wording.Heading(each) == Wording.Heading(heading));
    }

    private int Find(string heading, string option) =>
        Locate(heading) is >= 0 and int column
            ? column
            : throw new CorrAdjustException(
                $"{path} has no column {Wording.Quote(heading)} ({option}). Its columns are {Wording.Few(Header, 12)}."
            );
}
