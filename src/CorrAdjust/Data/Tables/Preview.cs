using System.Net;
using System.Text;

namespace CorrAdjustNet;

/// <summary>A table abridged for a console, a notebook or a report.</summary>
internal static class Preview
{
    public const int Rows = 20;
    public const int Columns = 10;

    /// <param name="table">All or the first part of the table.</param>
    /// <param name="rows">The size of the whole.</param>
    /// <param name="columns">The size of the whole.</param>
    public static string Text(PlainTable table, int rows, int columns) =>
        Aligned(table, Rows, Columns) + "\n" + Size(rows, columns);

    /// <summary>The heading and the first rows, in even columns.</summary>
    public static string Aligned(PlainTable table, int mostRows, int mostColumns)
    {
        string[][] cells =
        [
            .. Cells(table, mostRows, mostColumns).Select(row => Array.ConvertAll(row, Wording.Printable)),
        ];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        return string.Join('\n', cells.Select(Line));

        string Line(string[] row) =>
            string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd();
    }

    public static string Html(PlainTable table, int rows, int columns) =>
        HtmlTable(table, Rows, Columns) + $"<p>{Size(rows, columns)}</p>";

    public static string HtmlTable(PlainTable table, int mostRows, int mostColumns)
    {
        var html = new StringBuilder("<table>");
        string tag = "th";
        foreach (string[] row in Cells(table, mostRows, mostColumns))
        {
            html.Append("<tr>");
            for (int c = 0; c < row.Length; c++)
            {
                string kind =
                    c < table.Columns.Count && table.Columns[c].Values is not string[] ? " class=\"number\"" : "";
                html.Append('<')
                    .Append(tag)
                    .Append(kind)
                    .Append('>')
                    .Append(WebUtility.HtmlEncode(row[c]))
                    .Append("</")
                    .Append(tag)
                    .Append('>');
            }

            html.Append("</tr>\n");
            tag = "td";
        }

        return html.Append("</table>").ToString();
    }

    private static string Size(int rows, int columns) =>
        $"{Wording.Count(rows, "row")} × "
        + $"{Wording.Count(columns, "column")}{(rows > Rows || columns > Columns ? ", abridged" : "")}";

    private static IEnumerable<string[]> Cells(PlainTable table, int mostRows, int mostColumns)
    {
        int columns = Math.Min(mostColumns, table.Columns.Count);
        yield return [.. table.Columns.Take(columns).Select(column => column.Name)];
        for (int row = 0; row < Math.Min(mostRows, table.RowCount); row++)
            yield return [.. Enumerable.Range(0, columns).Select(c => table.Cell(row, c, rounded: true))];
    }
}
