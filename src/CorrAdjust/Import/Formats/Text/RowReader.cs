namespace CorrAdjustNet;

/// <summary>A row as it was read.</summary>
/// <param name="Line">From 1.</param>
/// <param name="Cells">Without the empty ones at its end.</param>
/// <param name="Count">With them.</param>
internal sealed record Row(int Line, string[] Cells, int Count)
{
    public const string QiimeMark = "#q2:";

    public bool IsComment => Cells is [['#' or '!', ..], ..];

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>Walks the rows of a text file or of a sheet.</summary>
internal abstract class RowReader(string path)
{
    public string Path => path;

    /// <summary>Where the current row starts, from 1.</summary>
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>The count without the empty cells at the end.</summary>
    public int Used
    {
        get
        {
            int used = Count;
            while (used > 0 && this[used - 1].IsEmpty)
                used--;
            return used;
        }
    }

    /// <summary>Without quotes and the spaces around it; empty beyond the last cell.</summary>
    public abstract ReadOnlySpan<char> this[int cell] { get; }

    public abstract bool Next();

    public virtual bool TryReadNumber(int cell, NumberReader numbers, out double value) =>
        numbers.TryRead(this[cell], out value);

    public string Text(int cell) => CellText.Unescape(this[cell].ToString());

    public Row ToRow() => new(Line, [.. Enumerable.Range(0, Used).Select(Text)], Count);

    public CorrAdjustException Error(Message problem) => new($"{path}, line {Line}: {Invariant(problem)}");

    /// <summary>Spreadsheets, web pages and joined files leave invisible characters around cells.</summary>
    protected static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> cell) =>
        cell is [> ' ' and <= '~', .., > ' ' and <= '~'] or [> ' ' and <= '~']
            ? cell
            : cell.Trim(" \t\u001A\u00A0\u200B\uFEFF");
}
