namespace CorrAdjustNet;

/// <summary>Walks a delimited table of any dialect: its header, then rows checked to be as wide.</summary>
internal sealed class TableReader
{
    private const int MostLinesInACell = 50;
    private static readonly HashSet<string> IdHeadings =
    [
        "id",
        "idref",
        "name",
        "gene",
        "genes",
        "geneid",
        "genename",
        "symbol",
        "genesymbol",
        "feature",
        "featureid",
        "sample",
        "samples",
        "sampleid",
        "samplename",
    ];

    private readonly LineReader lines;

    public TableReader(LineReader lines, Func<string, bool> isHeading, bool startsAtHeader = false)
    {
        this.lines = lines;
        Dialect = Dialect.Sniff(lines, isHeading, startsAtHeader);
        Row = new Row(Dialect.Separator);
        while (lines.Number < Dialect.HeaderLine - 1)
            lines.Next();
        ReadRow();
        if (Row.Used > Limits.IdsPerAxis)
            throw Error($"more than the limit of {Limits.IdsPerAxis:N0} columns. Check that this is the right file.");
        if (Row.Used <= Dialect.Indent)
            throw Error($"expected a header with a heading for each column.");
        string[] cells = [.. Enumerable.Range(Dialect.Indent, Row.Used - Dialect.Indent).Select(Name)];
        if (Dialect.HeaderIsShort && !Dialect.HasRowNames && (cells[0].Length == 0 || IsIdHeading(cells[0])))
        {
            throw Error(
                $"the header has {Wording.Count(cells.Length, "cell")} but the rows below have "
                    + $"{cells.Length + 1}. Add the missing heading."
            );
        }
        Header = Dialect.HeaderIsShort ? ["", .. cells] : cells;
    }

    public Dialect Dialect { get; }

    public string[] Header { get; }

    /// <summary>The current row. Header[c] stands above Row[Dialect.Indent + c].</summary>
    public Row Row { get; }

    public int LineNumber { get; private set; }

    public bool SawGeoEnd { get; private set; }

    private int Width => Dialect.Indent + Header.Length;

    public static bool IsIdHeading(string text) => IdHeadings.Contains(Wording.Heading(text));

    public bool Next()
    {
        while (ReadRow())
        {
            if (Row.Used == 0)
                continue;
            if (IsComment())
            {
                SawGeoEnd |= Row[0].StartsWith("!series_matrix_table_end"u8);
                continue;
            }

            bool keepsIndent =
                Dialect.Indent == 0 || Enumerable.Range(0, Dialect.Indent).All(cell => Row[cell].IsEmpty);
            if (Row.Count < Width || Row.Used > Width || !keepsIndent)
                throw WrongWidth();
            return true;
        }

        return false;
    }

    public string Name(int cell) =>
        Row[cell].Length <= Limits.NameBytes
            ? Row.Text(cell)
            : throw Error(
                $"column {cell + 1} holds more than the limit of {Limits.NameBytes:N0} bytes. "
                    + $"Check the quotes and the separator."
            );

    public CorrAdjustException Error(Message problem) => new($"{lines.Path}, line {LineNumber}: {Invariant(problem)}");

    public CorrAdjustException Error(int column, Message problem)
    {
        string name =
            Header[column].Length > 0 ? Wording.Quote(Header[column]) : Invariant($"{Dialect.Indent + column + 1}");
        return new($"{lines.Path}, line {LineNumber}, column {name}: {problem}");
    }

    /// <summary>A full row whose id merely starts with # is data.</summary>
    private bool IsComment()
    {
        bool hasBareMark = Row[0] is [(byte)'#'] or [(byte)'#', (byte)' ', ..];
        bool isErrorCell = Row[0] is [(byte)'#', .., (byte)'!'];
        return Dialect.IsComment(Row[0]) && !isErrorCell && (Row.Count < Width || Row.Used == 1 || hasBareMark);
    }

    private CorrAdjustException WrongWidth()
    {
        bool isShort = Row.Count < Width;
        string cells = Wording.Count(isShort ? Row.Count : Row.Used, "cell");
        string found = Invariant(
            $"the row that starts with {Wording.Quote(Row.Text(Dialect.Indent))} has {cells}, "
                + $"but the header (line {Dialect.HeaderLine}) calls for {Width}"
        );
        if (!isShort)
            return Error($"{found}. Remove the extra cells, or put quotes around text that holds the separator.");
        if (lines.Next())
            return Error($"{found}. Complete the row or remove it.");
        return Error(
            $"{found}. It is the last line, so the file may be cut off: copy it again, "
                + $"or remove the line if it is a note."
        );
    }

    private bool ReadRow()
    {
        if (!lines.Next())
            return false;
        LineNumber = lines.Number;
        if (!Row.Split(lines.Line).HasOpenQuote)
            return true;
        for (byte[] joined = lines.Line.ToArray(); Row.HasOpenQuote; Row.Split(joined))
        {
            if (lines.Number - LineNumber == MostLinesInACell || joined.Length > Limits.LineBytes || !lines.Next())
                throw UnclosedQuote();
            joined = [.. joined, (byte)'\n', .. lines.Line];
        }

        // A stray quote that another cell's quote seemed to close leaves a line break outside any quoted cell.
        return Enumerable
            .Range(0, Row.Used)
            .Any(cell => Row[cell].StartsWith((byte)'"') && Row[cell].Contains((byte)'\n'))
            ? throw UnclosedQuote()
            : true;

        CorrAdjustException UnclosedQuote() =>
            Error(
                $"a quote opens here and is never closed. "
                    + $"Close it or remove it; if this is the last line, the file may be cut off."
            );
    }
}
