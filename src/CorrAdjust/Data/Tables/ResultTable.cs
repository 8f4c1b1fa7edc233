using System.Collections;
using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>A result that is a list of typed rows, and also a table to write or to turn into a DataFrame.</summary>
/// <typeparam name="TRow">The type of a row.</typeparam>
[TypeFormatterSource(typeof(NotebookDisplay))]
public abstract partial class ResultTable<TRow> : IReadOnlyList<TRow>, IDisplayable
{
    private readonly TRow[] rows;

    private protected ResultTable(IEnumerable<TRow> rows) => this.rows = [.. rows];

    /// <summary>The number of rows.</summary>
    public int Count => rows.Length;

    /// <summary>A row, from 0.</summary>
    public TRow this[int index] => rows[index];

    /// <summary>The table, with missing values as nulls and counts as numbers.</summary>
    public DataFrame ToDataFrame() => ToTable().ToDataFrame();

    /// <inheritdoc/>
    public IEnumerator<TRow> GetEnumerator() => ((IEnumerable<TRow>)rows).GetEnumerator();

    /// <summary>The first rows and columns.</summary>
    public override string ToString() => Abridge(Preview.Text);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    string IDisplayable.ToHtml() => Abridge(Preview.Html);

    internal abstract PlainTable ToTable();

    internal virtual PlainTable ToFileTable() => ToTable();

    private string Abridge(Func<PlainTable, int, int, string> show)
    {
        PlainTable table = ToFileTable();
        return show(table, table.RowCount, table.Columns.Count);
    }
}
