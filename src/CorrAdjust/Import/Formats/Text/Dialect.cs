namespace CorrAdjustNet;

/// <summary>What the first rows of a table reveal: its separator, and which row is the header.</summary>
/// <param name="Separator">A space means any run of spaces.</param>
/// <param name="Head">The first rows that are not empty.</param>
/// <param name="HeaderAt">Among those.</param>
internal sealed record Dialect(char Separator, List<Row> Head, int HeaderAt)
{
    public Row Header => Head[HeaderAt];

    public IEnumerable<Row> Preamble => Head.Take(HeaderAt);

    /// <summary>Empty columns left of the table.</summary>
    public int Indent =>
        Head.Where(row => !row.IsComment && row.Filled > 1).Select(FirstFilled).DefaultIfEmpty(0).Min();

    /// <summary>R's way: the rows have one cell more than the header.</summary>
    public bool HeaderIsShort
    {
        get
        {
            int width = Header.Cells.Length;
            int longer = Body.Count(row => row.Cells.Length == width + 1);
            bool allHaveOneMore = Header.Count == width && Body.All(row => row.Count == width + 1);
            return longer > 0 && (2 * longer > Body.Count() || allHaveOneMore);
        }
    }

    /// <summary>
    /// Whether the first cells only number the rows or repeat their ids, as R's row names do. Sorted Entrez ids under a
    /// header that lost a cell are numbers too, but numbers follow them.
    /// </summary>
    public bool HasRowNames
    {
        get
        {
            (string Name, string Next)[] starts =
            [
                .. Body.Select(row => (row.Cells[0], row.Cells.ElementAtOrDefault(1) ?? "")),
            ];
            bool repeatIds = starts.All(start => start.Name == start.Next);
            bool countUp = starts.Index().All(each => each.Item.Name == Invariant($"{each.Index + 1}"));
            return repeatIds
                || countUp
                || starts.All(start => NumberReader.LooksNumeric(start.Name) && !NumberReader.LooksNumeric(start.Next));
        }
    }

    private IEnumerable<Row> Body => Head.Skip(HeaderAt + 1).Where(row => !row.IsComment);

    /// <param name="source">The table.</param>
    /// <param name="isHeading">Says whether a cell could only be a heading.</param>
    public static Dialect Sniff(TableSource source, Func<string, bool> isHeading)
    {
        var (separator, head) = ChooseSeparator(source);
        return head.Count > 0
            ? new Dialect(separator, head, FindHeader(head, separator, isHeading))
            : throw new CorrAdjustException($"{source.Path} is empty. Check that it was saved or copied in full.");
    }

    /// <summary>A tab on most lines settles it. Otherwise: the separator that gives most lines the same number of cells.</summary>
    private static (char Separator, List<Row> Head) ChooseSeparator(TableSource source)
    {
        List<Row> byTabs = source.Head('\t');
        List<Row> content = Content(byTabs);
        if (
            source is not TextSource
            || content.Count == 0
            || 2 * content.Count(row => row.Cells.Length > 1) > content.Count
        )
        {
            return ('\t', byTabs);
        }

        return "\t;, "
            .Select(separator => (separator, Head: source.Head(separator)))
            .MaxBy(trial => Agreement(Content(trial.Head)));
    }

    private static List<Row> Content(List<Row> head) =>
        head.Exists(row => !row.IsComment) ? head.FindAll(row => !row.IsComment) : head;

    private static int Agreement(List<Row> rows)
    {
        int[] counts = [.. rows.Select(row => row.Count).DefaultIfEmpty()];
        int usual = Mode(counts);
        int first = Array.IndexOf(counts, usual);
        bool followsOddHeader = first > 0 && usual > 2 && Math.Abs(counts[first - 1] - usual) == 1;
        return usual <= 1
            ? 0
            : counts.Count(count => count == usual) + (followsOddHeader ? 1 : 0) + counts.Count(count => count > 1);
    }

    private static int FindHeader(List<Row> head, char separator, Func<string, bool> isHeading)
    {
        int usualWidth = Mode(Content(head).Select(row => row.Cells.Length));
        int first = Math.Max(0, head.FindIndex(MayBeHeader));
        while (first + 1 < head.Count && (head[first].IsComment || IsTitle(first)))
            first++;
        int named = head.FindIndex(first, Math.Min(10, head.Count - first), IsNamedHeader);
        if (named > first && !head[first..named].Exists(IsDataRow))
            return named;

        // QIIME puts a line of types between its header and its rows.
        int above = head.FindLastIndex(Math.Max(0, first - 1), row =>
            !row.Cells[0].StartsWith(Row.QiimeMark, StringComparison.Ordinal)
        );
        return first > 0 && above >= 0 && IsCommentedHeader(head[above], below: head[first]) ? above : first;

        bool MayBeHeader(Row row) => !row.IsComment && (row.Filled > 1 || usualWidth <= 1 || IsLoneHeading(row));

        bool IsLoneHeading(Row row) => usualWidth == 2 && (row.Cells.Length == 2 || isHeading(row.Cells[0]));

        // A title with a separator or two in it is far narrower than the table. A header that has lost cells is not
        // skipped.
        bool IsTitle(int at) =>
            !HasHeading(head[at]) && head[at].Cells.Length < usualWidth - 1 && LooksLikeHeader(head[at + 1]);

        bool IsNamedHeader(Row row) => !row.IsComment && HasHeading(row) && row.Filled >= Math.Min(2, usualWidth);

        bool IsDataRow(Row row) => !row.IsComment && row.Cells.Length == usualWidth && !LooksLikeHeader(row);

        // Some tools put a # before the header itself.
        bool IsCommentedHeader(Row row, Row below)
        {
            if (!row.IsComment || HasHeading(below) || row.Cells.Length < Math.Max(2, usualWidth))
                return false;
            return HasHeading(row)
                || (row.Cells.Length == usualWidth && separator != ' ' && (!LooksLikeHeader(below) || Recurs(below)));
        }

        // No heading is among its own column's values.
        bool Recurs(Row row) =>
            head.Any(other =>
                other.Line > row.Line
                && other.Cells.Zip(row.Cells).Any(pair => pair.First.Length > 0 && pair.First == pair.Second)
            );

        bool HasHeading(Row row) =>
            row.Cells.Length >= Math.Min(usualWidth - 1, 50) && row.Cells.Take(50).Any(isHeading);

        bool LooksLikeHeader(Row row) =>
            row.Cells is [_] or ["", ..]
            || isHeading(row.Cells[0])
            || 2 * row.Cells.Skip(1).Count(cell => NumberReader.LooksNumeric(cell)) < row.Cells.Length - 1;
    }

    private static int FirstFilled(Row row) => Array.FindIndex(row.Cells, cell => cell.Length > 0);

    /// <summary>On a tie, the value seen last: titles and headers come first.</summary>
    private static int Mode(IEnumerable<int> values) =>
        values.Reverse().CountBy(value => value).MaxBy(count => count.Value).Key;
}
