using System.Text;

namespace CorrAdjustNet;

/// <summary>A text file, or a sheet of a workbook, whose rows can be read more than once.</summary>
internal abstract class TableSource(string path)
{
    public string Path => path;

    /// <summary>Knows a workbook by content.</summary>
    public static TableSource Of(Stream file, string path, string? sheet, Encoding? encoding, string sheetOption)
    {
        if (InputFile.Peek(file) is [(byte)'P', (byte)'K', 3, 4, ..])
            return Workbook.Open(file, path, sheet, sheetOption);
        return sheet is null
            ? new TextSource(file, path, encoding)
            : throw new CorrAdjustException(
                $"{path} is not an .xlsx workbook, so it has no sheet {Wording.Quote(sheet)}. Leave the sheet out."
            );
    }

    /// <summary>From the first row. An earlier reader must not be used again.</summary>
    public abstract RowReader Open(char separator);

    /// <summary>The first rows that are not empty, enough to tell the layout by.</summary>
    public abstract List<Row> Head(char separator);

    protected static List<Row> NonEmpty(RowReader rows, int most)
    {
        List<Row> head = [];
        while (head.Count < most && rows.Next())
        {
            if (rows.Used > 0)
                head.Add(rows.ToRow());
        }
        return head;
    }
}

internal sealed class TextSource(Stream file, string path, Encoding? encoding) : TableSource(path)
{
    private const int MostLines = 200;
    private const int LeastLines = 5;
    private const int EnoughText = 1 << 17;

    /// <summary>The first lines, as the file has them.</summary>
    public string Start => field ??= ReadStart();

    public override RowReader Open(char separator) => new TextRows(new FileText(file, Path, encoding), separator, Path);

    public override List<Row> Head(char separator) =>
        NonEmpty(new TextRows(new StringReader(Start), separator, Path) { IsTrial = true }, int.MaxValue);

    /// <summary>Comments do not count, since a GEO file may start with megabytes of them.</summary>
    private string ReadStart()
    {
        var rows = new TextRows(new FileText(file, Path, encoding), '\t', Path) { IsTrial = true };
        var start = new StringBuilder();
        int lines = 0;
        while (
            lines < MostLines
            && (lines < LeastLines || start.Length < EnoughText)
            && start.Length < Limits.LineLength
            && rows.Next()
        )
        {
            start.Append(rows.Raw);
            lines += rows.Used == 0 || rows[0] is ['#' or '!', ..] ? 0 : 1;
        }
        return start.ToString();
    }
}
