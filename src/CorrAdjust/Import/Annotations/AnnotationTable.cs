namespace CorrAdjustNet;

/// <summary>What becomes of an id with several rows.</summary>
internal enum Repeats
{
    Refused,
    Merged,
    MergedAndEmptyIdsSkipped,
}

/// <summary>
/// What both annotations are: distinct ids, and columns of text found by heading in any case or punctuation.
/// </summary>
internal sealed class AnnotationTable
{
    private readonly TextTable table;
    private readonly HashSet<(int Column, int Row)> conflicts = [];

    /// <param name="table">The rows.</param>
    /// <param name="origin">Where they came from.</param>
    /// <param name="repeats">Whether an id may have several rows.</param>
    /// <param name="idColumn">Null to go by the headings.</param>
    /// <param name="idHeadings">Headings that mark the ids, best first. Without one, they are the first column.</param>
    public AnnotationTable(TextTable table, Origin origin, Repeats repeats, int? idColumn, params string[] idHeadings)
    {
        this.table = table;
        Origin = origin;
        if (table.Columns.Any(column => column.Length != table.Columns[0].Length))
            throw new ArgumentException("Every column needs one entry per id.");
        IdColumn = idColumn ?? Math.Max(0, idHeadings.Select(Find).FirstOrDefault(column => column >= 0));
        if (repeats != Repeats.Refused)
            (this.table, conflicts) = RepeatedRows.Merge(table, IdColumn, repeats == Repeats.MergedAndEmptyIdsSkipped);
        Ids = new Ids(this[IdColumn], origin.Label, this.table.Place);
    }

    public Origin Origin { get; }

    public Ids Ids { get; }

    public int IdColumn { get; }

    public IReadOnlyList<string> Header => table.Header;

    public string[] this[int column] => table.Columns[column];

    public string Place(int row) => $"{Origin}, {table.Place(row)}";

    /// <summary>Whether the repeated rows of this id disagree in this column.</summary>
    public bool IsDisputed(int column, int row) => conflicts.Contains((column, row));

    /// <summary>The cells of a column that is in use, where repeated rows must agree.</summary>
    public string[] Agreed(int column, int[] rows)
    {
        int disputed = Array.FindIndex(rows, row => IsDisputed(column, row));
        if (disputed < 0)
            return Array.ConvertAll(rows, row => this[column][row]);
        int row = rows[disputed];
        throw new CorrAdjustException(
            $"{Place(row)}: the id {Wording.Quote(Ids[row])} is repeated, "
                + $"and its rows disagree under {Wording.Quote(Header[column])}: "
                + $"{Wording.Few(Spellings.Names(this[column][row]))}. Make them agree, or remove one."
        );
    }

    /// <summary>−1 if absent.</summary>
    public int Find(string heading) => table.Find(heading, Origin);

    public int Require(string heading) => table.Require(heading, Origin);

    /// <summary>The named columns other than the ids and those given.</summary>
    public int[] Others(params int[] taken) =>
        [.. Enumerable.Range(0, Header.Count).Where(c => c != IdColumn && !taken.Contains(c) && Header[c].Length > 0)];

    public OrderedDictionary<string, IReadOnlyList<string>> Extras(params int[] taken) =>
        new(
            Others(taken)
                .DistinctBy(NameOf)
                .Select(c => KeyValuePair.Create(NameOf(c), (IReadOnlyList<string>)this[c].AsReadOnly()))
        );

    /// <summary>A repeated heading gets its column's number.</summary>
    public string NameOf(int column) =>
        Array.IndexOf(table.Header, Header[column]) == column
            ? Header[column]
            : Invariant($"{Header[column]}#{column + 1}");

    public static TextTable Build(
        IEnumerable<(string Heading, IEnumerable<string>? Values)> columns,
        IReadOnlyDictionary<string, IReadOnlyList<string>>? extras
    )
    {
        var all = columns
            .Where(column => column.Values is not null)
            .Concat(extras?.Select(extra => (extra.Key, (IEnumerable<string>?)extra.Value)) ?? [])
            .ToArray();
        return new TextTable(
            [.. all.Select(column => column.Item1)],
            [.. all.Select(column => column.Item2!.Select(value => value ?? "").ToArray())],
            null
        );
    }
}
