namespace CorrAdjustNet;

/// <summary>A column of text, with an entry for each id on one side of a table.</summary>
internal sealed record TextColumn(string Heading, string[] Texts);

/// <summary>The ids along one side of a table, as the file has them: they may repeat, or be empty.</summary>
/// <param name="Ids">In the file's order.</param>
/// <param name="Descriptions">What else the file says of each.</param>
/// <param name="Unit">What a position is called, such as "line".</param>
/// <param name="Positions">Where each id stands in the file, from 1.</param>
internal sealed record TableSide(string[] Ids, TextColumn[] Descriptions, string Unit, int[] Positions)
{
    /// <summary>The heading above the ids.</summary>
    public string Heading { get; init; } = "";

    public int Count => Ids.Length;

    public static TableSide Numbered(string[] ids, TextColumn[] descriptions, string unit) =>
        new(ids, descriptions, unit, [.. Enumerable.Range(1, ids.Length)]);

    public string Place(int n) => Invariant($"{Unit} {Positions[n]}");

    public TableSide Select(int[] kept) =>
        this with
        {
            Ids = Pick(Ids, kept),
            Descriptions = Array.ConvertAll(Descriptions, column => column with { Texts = Pick(column.Texts, kept) }),
            Positions = Pick(Positions, kept),
        };

    private static T[] Pick<T>(T[] all, int[] kept) => Array.ConvertAll(kept, n => all[n]);
}

/// <summary>What a reader of matrices is told. See ReadOptions for their meanings.</summary>
internal sealed record TableRequest
{
    public bool? FeaturesInRows { get; init; }

    public string? Sheet { get; init; }

    public string? Layer { get; init; }

    public char? DecimalMark { get; init; }

    public string? IdColumn { get; init; }

    public string? NameColumn { get; init; }

    public string? SamplePrefix { get; init; }

    public IReadOnlyList<string> IgnoreColumns { get; init; } = [];

    public IReadOnlySet<string> ExcludeSamples { get; init; } = new HashSet<string>();

    /// <summary>Its memory budget and its cancellation.</summary>
    public Execution Execution { get; init; } = new();

    public CancellationToken Cancellation => Execution.Cancellation;

    /// <summary>The values are held as rows and as the matrix, and a binary format decodes them first.</summary>
    public static long BytesToRead(long rows, long columns, bool isBinary)
    {
        const int BytesPerId = 500;
        const long Decoder = 40 << 20;
        long values = rows * columns * sizeof(double);
        return (isBinary ? 3 * values + Decoder : 2 * values) + (rows + columns) * BytesPerId;
    }

    public void CheckBudget(string path, long rows, long columns, bool isBinary) =>
        MemoryBudget.Spare(
            Execution,
            Invariant($"Reading {path}, with {rows:N0} × {columns:N0} values, alone"),
            BytesToRead(rows, columns, isBinary)
        );
}

/// <summary>A table of numbers as a file of any format lays it out.</summary>
/// <param name="Rows">The ids of the rows.</param>
/// <param name="Columns">The ids above the numbers.</param>
/// <param name="Values">Row by row, with NaN for a missing value.</param>
internal sealed record NumericTable(TableSide Rows, TableSide Columns, List<double[]> Values)
{
    /// <summary>Null unless the format or the request settles it.</summary>
    public bool? FeaturesInRows { get; init; }

    /// <summary>What the reader decided, a line each.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The samples that were left out on request.</summary>
    public IReadOnlyList<string> Excluded { get; init; } = [];

    /// <summary>Whether the reader has seen that every value is finite, which saves a pass over them.</summary>
    public bool IsKnownFinite { get; init; }

    /// <summary>Knows the format by content.</summary>
    public static NumericTable Read(string path, TableRequest request) => InputFile.Guard(path, () =>
        {
            using Stream file = InputFile.OpenSeekable(path);
            byte[] start = InputFile.Peek(file);
            bool isHdf5 = start is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];
            bool isParquet = start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..];
            if (request.Layer is not null && !isHdf5)
            {
                throw new CorrAdjustException(
                    $"{path} is not an .h5ad file, so it has no layer {Wording.Quote(request.Layer)}. "
                        + $"Leave the layer out."
                );
            }
            if (isHdf5)
                return AnnDataFile.Read(file, path, request);
            if (isParquet)
                return ParquetMatrix.Read(file, path, request);
            return InputFile.ReadText(file, path, request.Sheet, text => TextMatrix.Read(text, path, request));
        });

    public NumericTable SelectRows(int[] kept) =>
        kept.Length == Rows.Count
            ? this
            : this with
            {
                Rows = Rows.Select(kept),
                Values = [.. kept.Select(row => Values[row])],
            };

    public NumericTable SelectColumns(int[] kept)
    {
        if (kept.Length == Columns.Count)
            return this;
        List<double[]> narrowed = Values.ConvertAll(row => Array.ConvertAll(kept, column => row[column]));
        return this with { Columns = Columns.Select(kept), Values = narrowed };
    }

    public NumericTable Noting(Message note) => this with { Notes = [.. Notes, Invariant(note)] };
}
