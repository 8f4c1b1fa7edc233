namespace CorrAdjustNet;

/// <summary>Reads gene sets in any of their layouts, which it knows by content.</summary>
internal static class SetFile
{
    private const int LinesSniffed = 1000;
    private const int BytesSniffed = 1 << 20;

    /// <summary>A note says how a file that is no GMT was read.</summary>
    public static (NameSets Sets, string[] Notes) Read(string path) => InputFile.ReadText(path, null, stream =>
        {
            var lines = new LineReader(stream, path);
            List<byte[]> head = ReadHead(lines);
            var row = new Row(ChooseSeparator(head));
            string[][] cells =
            [
                .. head.Select(line => row.Split(line).Texts(0, row.Used)).Where(line => line.Length > 0),
            ];
            if (SetTable.Recognise(cells) is { } table)
                return table.Read(lines, row);
            if (GmxFile.Recognise(path, cells))
                return (GmxFile.Read(lines, row), [$"{path} is read as GMX, with a set in each column."]);
            return (GmtFile.Read(lines, row), Array.Empty<string>());
        });

    public static bool IsComment(Row row) => IsComment(row[0]);

    public static void CheckSize(LineReader lines, Row row, long members)
    {
        if (row.Count > Limits.IdsPerAxis || members > Limits.SetMembers)
        {
            throw lines.Error(
                $"more than the limit of {Limits.IdsPerAxis:N0} members on a line or "
                    + $"{Limits.SetMembers:N0} in all. Check that this is the right file."
            );
        }
    }

    private static bool IsComment(ReadOnlySpan<byte> text) =>
        text is [(byte)'#'] or [(byte)'#', (byte)' ' or (byte)'#', ..];

    /// <summary>A GMT's first few lines are enough to know it, and they may be long.</summary>
    private static List<byte[]> ReadHead(LineReader lines)
    {
        List<byte[]> head = [];
        lines.Mark();
        while (
            lines.Number < LinesSniffed
            && lines.BytesSinceMark < (head.Count < 4 ? BytesSniffed : BytesSniffed / 16)
            && lines.Next()
        )
        {
            if (!IsComment(lines.Line))
                head.Add(lines.Line.ToArray());
        }

        lines.Rewind();
        return head;
    }

    /// <summary>Tabs, unless a spreadsheet has saved the file with its own separator.</summary>
    private static byte ChooseSeparator(List<byte[]> head)
    {
        int semicolons = head.Count(line => line.Contains((byte)';'));
        int commas = head.Count(line => line.Contains((byte)','));
        if (head.Any(line => line.Contains((byte)'\t')))
            return (byte)'\t';
        if (semicolons + commas > 0)
            return (byte)(semicolons >= commas ? ';' : ',');
        var words = new Row((byte)' ');
        return (byte)(head.TrueForAll(line => words.Split(line).Used is 0 or 2) ? ' ' : '\t');
    }
}
