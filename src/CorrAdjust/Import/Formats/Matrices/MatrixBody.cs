using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Reads the rows of a text matrix in one pass. Words among the numbers are kept aside: their column describes the rows
/// if it proves to be mostly words, and is an error otherwise.
/// </summary>
internal sealed class MatrixBody(TableReader reader, ColumnRoles roles, string path, ReadOptions options)
{
    // Coordinates of every exon, and lists of evidence, run to many kilobytes and name nothing.
    private const int LongestDescription = 500;
    private const int BytesPerWord = 120;

    // A damaged sample repeats a few words, such as "n.d.".
    private const int FewestNames = 10;

    private readonly NumberReader numbers = new(options.DecimalMark);
    private readonly int[] valueColumns = roles.Values;
    private readonly Dictionary<int, List<string>> texts = roles.Texts.ToDictionary(
        column => column,
        _ => new List<string>()
    );

    // By position among the value columns, then by row.
    private readonly SortedDictionary<int, Dictionary<int, string>> words = [];
    private readonly List<double[]> rows = [];
    private readonly List<int> lines = [];
    private readonly List<string> excluded = [];

    // By heading, then by column.
    private readonly OrderedDictionary<string, string[]> labels = [];
    private int firstMarkedLine;
    private long wordCount;

    public int RowsSeen => rows.Count + excluded.Count;

    /// <param name="execution">Has the budget.</param>
    /// <param name="labelRows">How many rows below the header the format keeps for the samples' labels.</param>
    public void ReadRows(Execution execution, int labelRows)
    {
        for (int row = 0; row < labelRows && reader.Next(); row++)
            labels[reader.Name(0)] = [.. Enumerable.Range(0, reader.Header.Length).Select(TextAt)];
        while (reader.Next())
        {
            CheckLimits(execution);
            if (options.FeaturesInRows != true && options.ExcludeSamples.Contains(reader.Name(0)))
            {
                excluded.Add(reader.Name(0));
                continue;
            }
            foreach (var (column, cells) in texts)
                cells.Add(column == 0 ? reader.Name(0) : TextAt(column));
            rows.Add(ReadNumbers());
            lines.Add(reader.Line);
            if (numbers.FirstMarked is not null && firstMarkedLine == 0)
                firstMarkedLine = reader.Line;
        }
    }

    public NumericTable ToTable()
    {
        if (numbers.IsAmbiguous)
        {
            throw new CorrAdjustException(
                $"{path}, line {firstMarkedLine}: {NumberReader.ExplainAmbiguity(numbers.FirstMarked!)}"
            );
        }

        TakeLabelRows();
        RefuseStrayWords();

        SortedDictionary<int, string[]> columns = new(
            texts.ToDictionary(text => text.Key, text => text.Value.ToArray())
        );
        foreach (var (n, cells) in words)
        {
            columns[valueColumns[n]] =
            [
                .. rows.Select((values, row) => cells.GetValueOrDefault(row) ?? AsText(values[n])),
            ];
        }

        int[] kept = [.. Enumerable.Range(0, valueColumns.Length).Where(n => !words.ContainsKey(n))];
        int[] measured = Array.ConvertAll(kept, n => valueColumns[n]);
        for (int row = 0; words.Count > 0 && row < rows.Count; row++)
            rows[row] = Array.ConvertAll(kept, n => rows[row][n]);

        if (roles.FirstIsASample(columns) && columns.Remove(0, out string[]? first))
        {
            measured = [0, .. measured];
            for (int row = 0; row < rows.Count; row++)
                rows[row] = [ReadLate(first[row], row), .. rows[row]];
        }
        NumericTable table = roles.Assemble(columns, measured, rows, "line", [.. lines]);
        table = table with { Excluded = [.. table.Excluded, .. excluded] };
        return table.Labelled(
            [.. labels.Select(row => new TextColumn(row.Key, Array.ConvertAll(measured, column => row.Value[column])))],
            path
        );
    }

    private static string AsText(double value) => double.IsNaN(value) ? "" : Invariant($"{value}");

    private void CheckLimits(Execution execution)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        if (Limits.IsTooLarge(RowsSeen + 1, reader.Header.Length - 1))
            throw reader.Error($"{Limits.TooLarge}");
        long bytes = Limits.BytesToRead(rows.Count + 1, valueColumns.Length, isBinary: false);
        if (MemoryBudget.Allows(execution, bytes + wordCount * BytesPerWord))
            return;
        RefuseStrayWords();

        // The rest is counted, so that the refusal can say what the whole table takes.
        int count = rows.Count + 1;
        for (; count < Limits.IdsPerAxis && reader.Next(); count++)
            execution.Cancellation.ThrowIfCancellationRequested();
        long whole = Limits.BytesToRead(count, valueColumns.Length, isBinary: false) + wordCount * BytesPerWord;
        throw Limits.Refusal(path, count, valueColumns.Length, whole, options, execution);
    }

    /// <summary>A row that has words where the other rows have their numbers describes the columns.</summary>
    private void TakeLabelRows()
    {
        int[] numeric =
        [
            .. Enumerable
                .Range(0, valueColumns.Length)
                .Where(n => 2 * (words.GetValueOrDefault(n)?.Count ?? 0) <= rows.Count),
        ];
        int[] labelRows =
        [
            .. numeric
                .SelectMany(n => words.GetValueOrDefault(n) ?? [])
                .Where(cell => NumberReader.IsWord(cell.Value))
                .CountBy(cell => cell.Key)
                .Where(row =>
                    row.Value > Math.Max(1, numeric.Length / 2) && numeric.All(n => double.IsNaN(rows[row.Key][n]))
                )
                .Select(row => row.Key)
                .Order(),
        ];
        foreach (int row in labelRows)
        {
            string[] cells = Array.ConvertAll(reader.Header, _ => "");
            foreach (var (n, column) in words)
                cells[valueColumns[n]] = column.GetValueOrDefault(row, "");
            labels[
                texts.Values.Select(column => column[row]).FirstOrDefault(text => text.Length > 0)
                    ?? Invariant($"line {lines[row]}")
            ] = cells;
        }
        foreach (int row in labelRows.Reverse())
            RemoveRow(row);
    }

    private void RemoveRow(int row)
    {
        rows.RemoveAt(row);
        lines.RemoveAt(row);
        foreach (List<string> column in texts.Values)
            column.RemoveAt(row);
        foreach (var (n, column) in words.ToArray())
        {
            words[n] = column
                .Where(cell => cell.Key != row)
                .ToDictionary(cell => cell.Key > row ? cell.Key - 1 : cell.Key, cell => cell.Value);
            if (words[n].Count == 0)
                words.Remove(n);
        }
    }

    /// <summary>Names include a few numbers, but a sample with many words is still a damaged sample.</summary>
    private void RefuseStrayWords()
    {
        foreach (var (n, cells) in words.OrderBy(column => column.Value.Keys.First()))
        {
            int wordy = cells.Values.Count(NumberReader.IsWord);
            int numeric = cells.Count - wordy + rows.Count(values => !double.IsNaN(values[n]));
            var (row, text) = cells.First();
            bool hasManyNames =
                cells.Values.Where(cell => cell.Count(char.IsLetter) > 1).Distinct().Count()
                >= Math.Max(FewestNames, rows.Count / 100);
            if ((wordy < 4 * numeric && !hasManyNames) || words.Count == valueColumns.Length)
                throw Unreadable(text, row, valueColumns[n]);
        }
    }

    private CorrAdjustException Unreadable(string text, int row, int column)
    {
        string name = roles.Describe(column).Replace("column ", "", StringComparison.Ordinal);
        return new($"{path}, line {lines[row]}, column {name}: {numbers.Explain(text)}");
    }

    private double ReadLate(string text, int row)
    {
        if (numbers.TryRead(text, out double value))
            return value;
        return NumberReader.IsMissing(text) ? double.NaN : throw Unreadable(text, row, 0);
    }

    private string TextAt(int column) =>
        CellText.Unescape(reader[column][..Math.Min(LongestDescription, reader[column].Length)].ToString());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ReadNumbers()
    {
        double[] values = new double[valueColumns.Length];
        for (int n = 0; n < values.Length; n++)
        {
            if (!reader.TryReadNumber(valueColumns[n], numbers, out values[n]))
                values[n] = SetAside(n);
        }
        return values;
    }

    private double SetAside(int n)
    {
        string text = TextAt(valueColumns[n]);
        // Spectronaut writes "Filtered" for what it could not quantify.
        if (NumberReader.IsMissing(text) || text == "Filtered")
            return double.NaN;
        if (!words.TryGetValue(n, out Dictionary<int, string>? cells))
            words[n] = cells = [];
        cells[rows.Count] = text;
        wordCount++;
        return double.NaN;
    }
}
