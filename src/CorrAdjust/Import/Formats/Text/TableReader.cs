namespace CorrAdjustNet;

/// <summary>Walks a table of any dialect: its header, then rows that are checked to be as wide.</summary>
internal sealed class TableReader
{
    private readonly RowReader rows;
    private readonly int indent;
    private readonly int headerLine;

    public TableReader(TableSource source, Dialect dialect)
    {
        rows = source.Open(dialect.Separator);
        indent = dialect.Indent;
        headerLine = dialect.Header.Line;
        while (rows.Line < headerLine && rows.Next())
            continue;
        if (rows.Used > Limits.IdsPerAxis)
            throw Error($"more than the limit of {Limits.IdsPerAxis:N0} columns. Check that this is the right file.");
        if (rows.Used <= indent)
            throw Error($"expected a header with a heading for each column.");

        string[] cells = [.. Enumerable.Range(0, rows.Used - indent).Select(Name)];
        bool isShort = dialect.HeaderIsShort;
        if (isShort && !dialect.HasRowNames && (cells[0].Length == 0 || KnownHeadings.IsId(cells[0])))
        {
            throw Error(
                $"the header has {Wording.Count(cells.Length, "cell")} but the rows below have "
                    + $"{cells.Length + 1}. Add the missing heading."
            );
        }
        Header = isShort ? ["", .. cells] : cells;
    }

    public string[] Header { get; }

    public int Line => rows.Line;

    public bool SawGeoEnd { get; private set; }

    private int Width => indent + Header.Length;

    public ReadOnlySpan<char> this[int column] => rows[indent + column];

    public bool Next()
    {
        while (rows.Next())
        {
            int used = rows.Used;
            SawGeoEnd |= rows[0].StartsWith("!series_matrix_table_end");
            if (used == 0 || IsComment(used))
                continue;
            bool keepsIndent = indent == 0 || Enumerable.Range(0, indent).All(cell => rows[cell].IsEmpty);
            return rows.Count >= Width && used <= Width && keepsIndent ? true : throw WrongWidth();
        }
        return false;
    }

    public bool TryReadNumber(int column, NumberReader numbers, out double value) =>
        rows.TryReadNumber(indent + column, numbers, out value);

    public string Name(int column) =>
        this[column].Length <= Limits.NameLength
            ? rows.Text(indent + column)
            : throw Error(
                $"column {indent + column + 1} holds more than the limit of {Limits.NameLength:N0} characters. "
                    + $"Check the quotes and the separator."
            );

    public CorrAdjustException Error(Message problem) => rows.Error(problem);

    /// <summary>A full row whose id merely starts with # is data.</summary>
    private bool IsComment(int used)
    {
        bool hasBareMark = rows[0] is ['#'] or ['#', ' ', ..] || rows[0].StartsWith(Row.QiimeMark);
        bool isErrorCell = rows[0] is ['#', .., '!'];
        return rows[0] is ['#' or '!', ..] && !isErrorCell && (rows.Count < Width || used == 1 || hasBareMark);
    }

    private CorrAdjustException WrongWidth()
    {
        bool isShort = rows.Count < Width;
        string found = Invariant(
            $"{rows.Path}, line {Line}: the row that starts with {Wording.Quote(rows.Text(indent))} has "
                + $"{Wording.Count(isShort ? rows.Count : rows.Used, "cell")}, but the header (line {headerLine}) calls for {Width}"
        );
        if (!isShort)
            return new($"{found}. Remove the extra cells, or put quotes around text that holds the separator.");
        if (rows.Next())
            return new($"{found}. Complete the row or remove it.");
        return new(
            $"{found}. It is the last line, so the file may be cut off: copy it again, or remove the line if it is a note."
        );
    }
}
