using System.Text;

namespace CorrAdjustNet;

/// <summary>Reads gene sets in any of their layouts, which it knows by content.</summary>
internal static class SetFile
{
    /// <summary>A note says how a file that is no GMT was read.</summary>
    public static (NameSets Sets, Origin Origin) Read(string path, Encoding? encoding) => InputFile.Read(path, file =>
        {
            var source = TableSource.Of(file, path, sheet: null, encoding, sheetOption: "");
            char separator = ChooseSeparator(source);
            List<Row> head = source.Head(separator).FindAll(row => !IsComment(row.Cells[0]));
            Origin origin = Origin.OfFile(path);
            if (SetTable.Recognise(head) is { } table)
            {
                var (sets, aliases) = table.Read(source.Open(separator));
                return (sets, new SetOrigin(origin, aliases) { Notes = [$"{path} is read as {table}."] });
            }
            RefuseTermsAsMembers(head, path);
            if (GmxFile.Recognise(path, [.. head.Select(row => row.Cells)]))
            {
                return (
                    GmxFile.Read(source.Open(separator)),
                    origin with
                    {
                        Notes = [$"{path} is read as GMX, with a set in each column."],
                    }
                );
            }

            return (GmtFile.Read(source.Open(separator)), origin);
        });

    /// <summary>Moves on to the next row that has content, within the limits.</summary>
    public static bool Next(RowReader rows, long members)
    {
        while (rows.Next())
        {
            if (rows.Count > Limits.IdsPerAxis || members > Limits.SetMembers)
            {
                throw rows.Error(
                    $"more than the limit of {Limits.IdsPerAxis:N0} members on a line or "
                        + $"{Limits.SetMembers:N0} in all. Check that this is the right file."
                );
            }
            if (rows.Used > 0 && !IsComment(rows[0]))
                return true;
        }
        return false;
    }

    private static void RefuseTermsAsMembers(List<Row> head, string path)
    {
        if (
            2
                * head.Count(row =>
                    row.Cells is [var first, _, .., var last] && !SetTable.AreTerms(first) && SetTable.AreTerms(last)
                )
                > head.Count
            && head.Exists(row => row.Cells.Length != head[0].Cells.Length)
        )
        {
            throw new CorrAdjustException(
                $"{path}: each line is a gene with a list of terms. Put the terms in one cell, separated by commas, or give a GMT file."
            );
        }
    }

    private static bool IsComment(ReadOnlySpan<char> text) => text is ['#'] or ['#', ' ' or '#', ..];

    /// <summary>Tabs, unless a spreadsheet has saved the file with its own separator.</summary>
    private static char ChooseSeparator(TableSource source)
    {
        if (source is not TextSource text)
            return '\t';
        string[] lines = [.. text.Start.Split('\n', '\r').Where(line => !IsComment(line))];
        int semicolons = lines.Count(line => line.Contains(';'));
        int commas = lines.Count(line => line.Contains(','));
        if (lines.Any(line => line.Contains('\t')))
            return '\t';
        if (semicolons + commas > 0)
            return semicolons >= commas ? ';' : ',';
        return source.Head(' ').TrueForAll(row => row.Cells.Length == 2 || IsComment(row.Cells[0])) ? ' ' : '\t';
    }
}
