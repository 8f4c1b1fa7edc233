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
    private const int MostHeadLines = 100_000;

    /// <summary>Whether the first cells only number the rows or repeat their ids, as R's row names do.</summary>
    public bool HasRowNames { get; private init; }

    /// <param name="lines">Left at the start.</param>
    /// <param name="isHeading">Says whether a cell could only be a heading.</param>
    /// <param name="startsAtHeader">Whether the format fixes the header on the next line.</param>
    public static Dialect Sniff(LineReader lines, Func<string, bool> isHeading, bool startsAtHeader)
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

        IEnumerable<Line> rows = head.Where(line => !line.IsComment && row.Split(line.Bytes).NonEmpty > 1);
        int indent = rows.Select(line => FirstFilled(row.Split(line.Bytes))).DefaultIfEmpty(0).Min();
        int usualWidth = Mode(content.Select(line => row.Split(line.Bytes).Used));
        int header = startsAtHeader ? 0 : FindHeader(head, row, usualWidth, isHeading);
        string[] preamble = [.. head.Take(header).Select(line => line.Shortened)];
        bool isShort = IsShort(head, header, row);
        return new Dialect(separator, head[header].Number, indent, isShort, preamble)
        {
            HasRowNames = isShort && StartWithRowNames(head[(header + 1)..], row),
        };
    }

    public static bool IsComment(ReadOnlySpan<byte> line) => line.TrimStart(" \""u8) is [(byte)'#' or (byte)'!', ..];

    private static List<Line> ReadHead(LineReader lines)
    {
        List<Line> head = [];
        lines.Mark();
        int content = 0;
        int bytes = 0;
        while (WantsMore() && lines.Next())
        {
            if (lines.Line.Trim(" \t"u8).IsEmpty)
                continue;
            head.Add(new Line(lines.Number, lines.Line.ToArray()));
            if (head[^1].IsComment)
                continue;
            content++;
            bytes += lines.Line.Length;
        }

        lines.Rewind();
        return head;

        bool WantsMore()
        {
            bool hasEnough = content >= SampleLines || (content >= LeastSampleLines && bytes >= SampleBytes);
            return !hasEnough && head.Count <= MostHeadLines && lines.BytesSinceMark < 2 * Limits.LineBytes;
        }
    }

    /// <summary>Whether the rows have one cell more than the header.</summary>
    private static bool IsShort(List<Line> head, int header, Row row)
    {
        var (headerCount, width) = Measure(head[header]);
        (int Count, int Used)[] body = [.. head.Skip(header + 1).Where(line => !line.IsComment).Select(Measure)];
        int longer = body.Count(line => line.Used == width + 1);
        bool allHaveOneMore = headerCount == width && body.All(line => line.Count == width + 1);
        return longer > 0 && (2 * longer > body.Length || allHaveOneMore);

        (int Count, int Used) Measure(Line line) => (row.Split(line.Bytes).Count, row.Used);
    }

    /// <summary>Sorted Entrez ids under a header that lost a cell are numbers too, but numbers follow them.</summary>
    private static bool StartWithRowNames(List<Line> body, Row row)
    {
        (string Name, string Next)[] starts =
        [
            .. body.Where(line => !line.IsComment).Select(line => (row.Split(line.Bytes).Text(0), row.Text(1))),
        ];
        bool repeatIds = starts.All(start => start.Name == start.Next);
        bool countUp = starts.Index().All(each => each.Item.Name == Invariant($"{each.Index + 1}"));
        bool numberNames = starts.All(start =>
            NumberReader.LooksNumeric(start.Name) && !NumberReader.LooksNumeric(start.Next)
        );
        return repeatIds || countUp || numberNames;
    }

    /// <summary>A quoted cell may hold line breaks.</summary>
    private static void JoinQuotedLines(List<Line> head, Row row)
    {
        for (int at = 0; at + 1 < head.Count; at++)
        {
            for (int joins = 0; joins < 8 && ContinuesBelow(at); joins++)
            {
                head[at] = new Line(head[at].Number, [.. head[at].Bytes, (byte)'\n', .. head[at + 1].Bytes]);
                head.RemoveAt(at + 1);
            }
        }

        bool ContinuesBelow(int at)
        {
            bool isLeftOpen = !head[at].IsComment && row.Split(head[at].Bytes).HasOpenQuote;
            return isLeftOpen && at + 1 < head.Count && head[at + 1].Bytes.Contains((byte)'"');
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
            bool followsOddHeader = first > 0 && usual > 2 && Math.Abs(counts[first - 1] - usual) == 1;
            int agreeing = counts.Count(count => count == usual) + (followsOddHeader ? 1 : 0);
            if (usual > 1 && agreeing + split > best.Agreeing)
                best = (separator, agreeing + split);
        }

        return best.Separator;
    }

    private static int FindHeader(List<Line> head, Row row, int usualWidth, Func<string, bool> isHeading)
    {
        int first = Math.Max(0, head.FindIndex(MayBeHeader));
        while (first + 1 < head.Count && (head[first].IsComment || IsTitle(first)))
            first++;

        int named = head.FindIndex(first, Math.Min(10, head.Count - first), IsNamedHeader);
        if (named > first && !head[first..named].Exists(IsDataRow))
            return named;
        return first > 0 && IsCommentedHeader(head[first - 1], below: head[first]) ? first - 1 : first;

        int Width(Line line) => row.Split(line.Bytes).Used;

        int Filled(Line line) => row.Split(line.Bytes).NonEmpty;

        bool MayBeHeader(Line line) => !line.IsComment && (Filled(line) > 1 || usualWidth <= 1 || IsLoneHeading(line));

        bool IsLoneHeading(Line line) => usualWidth == 2 && (Width(line) == 2 || isHeading(row.Text(0)));

        // A title with a separator or two in it is far narrower than the table. A header that has lost cells is not
        // skipped.
        bool IsTitle(int at) =>
            !HasHeading(head[at]) && Width(head[at]) < usualWidth - 1 && LooksLikeHeader(head[at + 1]);

        bool IsNamedHeader(Line line) => !line.IsComment && HasHeading(line) && Filled(line) >= Math.Min(2, usualWidth);

        bool IsDataRow(Line line) => !line.IsComment && Width(line) == usualWidth && !LooksLikeHeader(line);

        // Some tools put a # before the header itself.
        bool IsCommentedHeader(Line line, Line below)
        {
            if (!line.IsComment || HasHeading(below) || Width(line) < Math.Max(2, usualWidth))
                return false;
            return HasHeading(line) || (Width(line) == usualWidth && row.Separator != ' ' && !LooksLikeHeader(below));
        }

        bool HasHeading(Line line)
        {
            int width = Width(line);
            return width >= Math.Min(usualWidth - 1, 50) && row.Texts(0, Math.Min(width, 50)).Any(isHeading);
        }

        bool LooksLikeHeader(Line line)
        {
            int width = Width(line);
            if (width < 2 || row[0].IsEmpty || isHeading(row.Text(0)))
                return true;
            int numbers = Enumerable.Range(1, width - 1).Count(cell => NumberReader.LooksNumeric(row[cell]));
            return 2 * numbers < width - 1;
        }
    }

    private static int FirstFilled(Row row) => Enumerable.Range(0, row.Used).First(cell => !row[cell].IsEmpty);

    /// <summary>On a tie, the value seen last: titles and headers come first.</summary>
    private static int Mode(IEnumerable<int> values) =>
        values.Reverse().GroupBy(value => value).MaxBy(group => group.Count())!.Key;

    private sealed record Line(int Number, byte[] Bytes)
    {
        public bool IsComment { get; } = Dialect.IsComment(Bytes);

        public string Shortened => Row.Decode(Bytes.AsSpan(0, Math.Min(2000, Bytes.Length)));
    }
}
