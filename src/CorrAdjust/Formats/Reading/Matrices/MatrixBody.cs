using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Reads the rows of a text matrix in one pass. A column in which a word turns up is set aside: it describes the rows
/// if it proves to be mostly words, and is an error otherwise.
/// </summary>
internal sealed class MatrixBody
{
    // Coordinates of every exon, and lists of evidence, run to many kilobytes and name nothing.
    private const int LongestDescription = 500;
    private const int NumbersThatProveASample = 20;

    private readonly TableReader reader;
    private readonly ColumnRoles roles;
    private readonly TableRequest request;
    private readonly NumberReader numbers;
    private readonly int[] valueColumns;
    private readonly TextCells[] texts;

    // For each of the value columns, once it has shown a word.
    private readonly Suspect?[] suspects;
    private readonly List<double[]> rows = [];
    private readonly List<int> lines = [];
    private readonly List<string> excluded = [];
    private int firstMarkedLine;
    private bool sawOddCell;

    public MatrixBody(TableReader reader, ColumnRoles roles, TableRequest request)
    {
        this.reader = reader;
        this.roles = roles;
        this.request = request;
        numbers = new NumberReader(request.DecimalMark);
        valueColumns = roles.Having(ColumnRole.Values);
        texts = Array.ConvertAll(roles.Having(ColumnRole.Text), column => new TextCells(column, []));
        suspects = new Suspect?[valueColumns.Length];
    }

    public int RowsSeen => rows.Count + excluded.Count;

    public void ReadRows(string path)
    {
        while (reader.Next())
        {
            request.Cancellation.ThrowIfCancellationRequested();
            if (Limits.IsTooLarge(RowsSeen + 1, reader.Header.Length - 1))
                throw reader.Error($"{Limits.TooLarge}");
            string first = reader.Name(reader.Dialect.Indent);
            if (request.FeaturesInRows != true && request.ExcludeSamples.Contains(first))
            {
                excluded.Add(first);
                continue;
            }

            if (
                !MemoryBudget.Allows(
                    request.Execution,
                    TableRequest.BytesToRead(rows.Count + 1, valueColumns.Length, isBinary: false)
                )
            )
            {
                request.CheckBudget(path, rows.Count + 1 + CountRest(), valueColumns.Length, isBinary: false);
            }
            foreach (var (column, cells) in texts)
                cells.Add(column == 0 ? first : TextAt(column));
            rows.Add(ReadNumbers());
            lines.Add(reader.LineNumber);
            if (numbers.FirstMarked is not null && firstMarkedLine == 0)
                firstMarkedLine = reader.LineNumber;
        }
    }

    public NumericTable ToTable(string path)
    {
        if (numbers.IsAmbiguous)
        {
            throw new CorrAdjustException(
                $"{path}, line {firstMarkedLine}: {NumberReader.ExplainAmbiguity(numbers.FirstMarked!)}"
            );
        }
        Suspect[] wordy = [.. suspects.OfType<Suspect>().OrderBy(suspect => suspect.FirstLine)];
        if (Array.Find(wordy, suspect => !suspect.IsText || wordy.Length == valueColumns.Length) is { } stray)
            throw stray.Refusal;

        SortedDictionary<int, string[]> columns = [];
        foreach (TextCells text in texts)
            columns[text.Column] = [.. text.Cells];
        foreach (Suspect suspect in wordy)
            columns[suspect.Column] = [.. suspect.Cells];
        int[] kept = [.. Enumerable.Range(0, valueColumns.Length).Where(n => suspects[n] is null)];
        int[] measured = Array.ConvertAll(kept, n => valueColumns[n]);
        for (int row = 0; wordy.Length > 0 && row < rows.Count; row++)
            rows[row] = Array.ConvertAll(kept, n => rows[row][n]);

        if (roles.FirstIsASample(columns) && columns.Remove(0, out string[]? cells))
        {
            sawOddCell |= cells.Any(NumberReader.IsMissing);
            measured = [0, .. measured];
            for (int row = 0; row < rows.Count; row++)
                rows[row] = [ReadLate(cells[row], $"{path}, line {lines[row]}, column 1"), .. rows[row]];
        }

        NumericTable table = roles.Assemble(columns, measured, rows, "line", [.. lines]);
        return table with { Excluded = [.. table.Excluded, .. excluded], IsKnownFinite = !sawOddCell };
    }

    /// <summary>So that a refusal can say what the whole table takes.</summary>
    private int CountRest()
    {
        int count = 0;
        while (count < Limits.IdsPerAxis && reader.Next())
        {
            request.Cancellation.ThrowIfCancellationRequested();
            count++;
        }

        return count;
    }

    private double ReadLate(string text, Message place)
    {
        byte[] cell = System.Text.Encoding.UTF8.GetBytes(text);
        if (numbers.TryRead(cell, out double value))
            return value;
        return NumberReader.IsMissing(text)
            ? double.NaN
            : throw new CorrAdjustException($"{Invariant(place)}: {numbers.Explain(cell)}");
    }

    private string TextAt(int column)
    {
        string text = reader.Row.Text(reader.Dialect.Indent + column);
        return text.Length > LongestDescription ? text[..LongestDescription] : text;
    }

    private double[] ReadNumbers()
    {
        double[] values = new double[valueColumns.Length];
        bool areAdjacent = valueColumns[^1] - valueColumns[0] == values.Length - 1;
        int read = areAdjacent && !sawOddCell ? ReadPlainNumbers(values) : 0;
        if (read < values.Length)
            ReadAnyCells(values, read);
        return values;
    }

    /// <summary>Stops at the first cell that is no number, and returns how many came before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadPlainNumbers(double[] values)
    {
        Row row = reader.Row;
        NumberReader parser = numbers;
        int first = reader.Dialect.Indent + valueColumns[0];
        for (int n = 0; n < values.Length; n++)
        {
            if (!parser.TryRead(row[first + n], out values[n]))
                return n;
        }

        return values.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAnyCells(double[] values, int start)
    {
        Row row = reader.Row;
        int indent = reader.Dialect.Indent;
        for (int n = start; n < values.Length; n++)
        {
            if (suspects[n] is not null || !numbers.TryRead(row[indent + valueColumns[n]], out values[n]))
                values[n] = ReadOddCell(n);
        }
    }

    private double ReadOddCell(int n)
    {
        sawOddCell = true;
        string text = TextAt(valueColumns[n]);
        if (suspects[n] is null && NumberReader.IsMissing(text))
            return double.NaN;

        Suspect suspect = suspects[n] ??= Accuse(n, text);
        suspect.Add(text);
        return suspect.Numbers - suspect.Words > NumbersThatProveASample ? throw suspect.Refusal : double.NaN;
    }

    private Suspect Accuse(int n, string text)
    {
        int column = valueColumns[n];
        CorrAdjustException refusal = reader.Error(
            column,
            $"{numbers.Explain(reader.Row[reader.Dialect.Indent + column])}"
        );
        if (!NumberReader.IsWord(text))
            throw refusal;
        var suspect = new Suspect(column, reader.LineNumber, refusal);
        foreach (double[] earlier in rows)
            suspect.Add(double.IsNaN(earlier[n]) ? "" : Invariant($"{earlier[n]}"));
        return suspect;
    }

    private sealed record TextCells(int Column, List<string> Cells);

    private sealed record Suspect(int Column, int FirstLine, CorrAdjustException Refusal)
    {
        public List<string> Cells { get; } = [];

        public int Words { get; private set; }

        public int Numbers { get; private set; }

        /// <summary>Names include a few numbers, but a sample with many words is still a damaged sample.</summary>
        public bool IsText => Words >= 4 * Numbers;

        public void Add(string cell)
        {
            Cells.Add(cell);
            if (NumberReader.IsWord(cell))
                Words++;
            else if (!NumberReader.IsMissing(cell))
                Numbers++;
        }
    }
}
