namespace CorrAdjustNet;

/// <summary>What the first lines of a table reveal: its separator, and which line is the header.</summary>
/// <param name="Separator">A space means any run of blanks.</param>
/// <param name="HeaderLine">From 1.</param>
/// <param name="Indent">Empty columns left of the table.</param>
/// <param name="HeaderIsShort">R's way: no heading above the ids.</param>
/// <param name="Preamble">The lines above the header, shortened.</param>
internal sealed record Dialect(
    byte Separator,
    int HeaderLine,
    int Indent,
    bool HeaderIsShort,
    IReadOnlyList<string> Preamble
)
{
    private const int SampleLines = 200;
    private const int LeastSampleLines = 12;
    private const int SampleBytes = 1 << 20;

    /// <param name="lines">Left at the start.</param>
    /// <param name="isHeading">Says whether a cell could only be a heading.</param>
    public static Dialect Sniff(LineReader lines, Func<string, bool> isHeading)
    {
        List<Line> head = ReadHead(lines);
        if (head.Count == 0)
            throw new CorrAdjustException($"{lines.Path} is empty. Check that it was saved or copied in full.");
        List<Line> content = head.Exists(line => !line.IsComment) ? head.FindAll(line => !line.IsComment) : head;
        byte separator = ChooseSeparator(content);
        var row = new Row(separator);
        JoinQuotedLines(head, row);
        head.RemoveAll(line => row.Split(line.Bytes).Used == 0);
        if (head.Count == 0)
        {
            throw new CorrAdjustException(
                $"{lines.Path} has only empty cells. Check that it was saved or copied in full."
            );
        }

        int indent = head.Where(line => !line.IsComment && row.Split(line.Bytes).NonEmpty > 1)
            .Select(line => FirstFilled(row.Split(line.Bytes)))
            .DefaultIfEmpty(0)
            .Min();
        int header = FindHeader(head, row, Mode(content.Select(line => row.Split(line.Bytes).Used)), isHeading);
        int width = row.Split(head[header].Bytes).Used;
        (int Count, int Used)[] body =
        [
            .. head.Skip(header + 1)
                .Where(line => !line.IsComment)
                .Select(line => (row.Split(line.Bytes).Count, row.Used)),
        ];
        int longer = body.Count(line => line.Used == width + 1);
        bool isShort =
            longer > 0
            && (
                2 * longer > body.Length
                || body.All(line => line.Count == width + 1 && row.Split(head[header].Bytes).Count == width)
            );
        return new Dialect(
            separator,
            head[header].Number,
            indent,
            isShort,
            [.. head.Take(header).Select(line => Row.Decode(line.Bytes.AsSpan(0, Math.Min(200, line.Bytes.Length))))]
        );
    }

    public static bool IsComment(ReadOnlySpan<byte> line) => line.TrimStart(" \""u8) is [(byte)'#' or (byte)'!', ..];

    private static List<Line> ReadHead(LineReader lines)
    {
        List<Line> head = [];
        lines.Mark();
        for (
            int content = 0, bytes = 0;
            content < SampleLines
                && (content < LeastSampleLines || bytes < SampleBytes)
                && lines.BytesSinceMark < 2 * Limits.LineBytes
                && lines.Next();

        )
        {
            if (lines.Line.Trim(" \t"u8).IsEmpty)
                continue;
            head.Add(new Line(lines.Number, lines.Line.ToArray()));
            if (!head[^1].IsComment)
            {
                content = content + 1;
                bytes = bytes + lines.Line.Length;
            }
            if (head.Count > 100_000)
                break;
        }

        lines.Rewind();
        return head;
    }

    /// <summary>A quoted cell may hold line breaks.</summary>
    private static void JoinQuotedLines(List<Line> head, Row row)
    {
        for (int at = 0; at + 1 < head.Count; at++)
        {
            for (
                int joins = 0;
                joins < 8
                    && at + 1 < head.Count
                    && !head[at].IsComment
                    && row.Split(head[at].Bytes).HasOpenQuote
                    && head[at + 1].Bytes.Contains((byte)'"');
                joins++
            )
            {
                head[at] = new Line(head[at].Number, [.. head[at].Bytes, (byte)'\n', .. head[at + 1].Bytes]);
                head.RemoveAt(at + 1);
            }
        }
    }

    /// <summary>
    /// A tab on most lines settles it. Otherwise: the separator that gives most lines the same number of cells.
    /// </summary>
    private static byte ChooseSeparator(List<Line> content)
    {
        (byte Separator, int Agreeing) best = ((byte)'\t', 0);
        foreach (byte separator in "\t;, "u8)
        {
            var row = new Row(separator);
            int[] counts = [.. content.Select(line => row.Split(line.Bytes).Count)];
            if (separator == '\t' && 2 * content.Count(line => row.Split(line.Bytes).Used > 1) > content.Count)
                return separator;
            int usual = Mode(counts);
            int first = Array.IndexOf(counts, usual);
            int split = counts.Count(count => count > 1);
            int agreeing =
                counts.Count(count => count == usual)
                + (first > 0 && usual > 2 && Math.Abs(counts[first - 1] - usual) == 1 ? 1 : 0);
            if (usual > 1 && agreeing + split > best.Agreeing)
                best = (separator, agreeing + split);
        }

        return best.Separator;
    }

    private static int FindHeader(List<Line> head, Row row, int usualWidth, Func<string, bool> isHeading)
    {
        int first = Math.Max(
            0,
            head.FindIndex(line =>
                !line.IsComment && (row.Split(line.Bytes).NonEmpty > 1 || usualWidth <= 1 || IsLoneHeading(line))
            )
        );

        // A title with a separator or two in it is far narrower than the table. A header that has lost cells is not
        // skipped.
        while (
            first + 1 < head.Count
            && (
                head[first].IsComment
                || (!HasHeading(head[first]) && IsNarrow(first) && LooksLikeHeader(head[first + 1]))
            )
        )
        {
            first++;
        }
        int named = head.FindIndex(first, Math.Min(10, head.Count - first), line =>
            !line.IsComment && HasHeading(line) && row.NonEmpty >= Math.Min(2, usualWidth)
        );
        if (
            named > first
            && head.GetRange(first, named - first)
                .TrueForAll(line => line.IsComment || row.Split(line.Bytes).Used != usualWidth || LooksLikeHeader(line))
        )
        {
            return named;
        }

        // Some tools put a # before the header itself.
        bool commented =
            first > 0
            && head[first - 1].IsComment
            && !HasHeading(head[first])
            && row.Split(head[first - 1].Bytes).Used >= Math.Max(2, usualWidth)
            && (
                HasHeading(head[first - 1])
                || (row.Used == usualWidth && row.Separator != ' ' && !LooksLikeHeader(head[first]))
            );
        return commented ? first - 1 : first;

        bool HasHeading(Line line) =>
            row.Split(line.Bytes).Texts(0, Math.Min(row.Used, 50)).Any(isHeading)
            && row.Used >= Math.Min(usualWidth - 1, 50);

        bool IsNarrow(int at) => row.Split(head[at].Bytes).Used < usualWidth - 1;

        bool IsLoneHeading(Line line) => usualWidth == 2 && (row.Split(line.Bytes).Used == 2 || isHeading(row.Text(0)));

        bool LooksLikeHeader(Line line) =>
            row.Split(line.Bytes).Used < 2
            || row[0].IsEmpty
            || isHeading(row.Text(0))
            || 2 * Enumerable.Range(1, row.Used - 1).Count(cell => NumberReader.LooksNumeric(row[cell])) < row.Used - 1;
    }

    private static int FirstFilled(Row row) => Enumerable.Range(0, row.Used).First(cell => !row[cell].IsEmpty);

    /// <summary>On a tie, the value seen last: titles and headers come first.</summary>
    private static int Mode(IEnumerable<int> values) =>
        values.Reverse().GroupBy(value => value).MaxBy(group => group.Count())!.Key;

    private sealed record Line(int Number, byte[] Bytes)
    {
        public bool IsComment { get; } = Dialect.IsComment(Bytes);
    }
}
