namespace CorrAdjustNet;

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

/// <summary>A table of numbers as a file of any format lays it out.</summary>
/// <param name="Rows">The ids of the rows.</param>
/// <param name="Columns">The ids above the numbers.</param>
/// <param name="Values">Row by row, with NaN for a missing value.</param>
internal sealed record NumericTable(TableSide Rows, TableSide Columns, List<double[]> Values)
{
    /// <summary>Null unless the format or the caller settles it.</summary>
    public bool? FeaturesInRows { get; init; }

    /// <summary>What the reader decided, a line each.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The samples that were left out on request.</summary>
    public IReadOnlyList<string> Excluded { get; init; } = [];

    /// <summary>Knows the format by content.</summary>
    public static NumericTable Read(Stream file, string path, ReadOptions options, Execution execution)
    {
        byte[] start = InputFile.Peek(file);
        if (AnnDataFile.Recognise(start))
            return AnnDataFile.Read(file, path, options, execution);
        if (options.Layer is not null)
        {
            throw new CorrAdjustException(
                $"{path} is not an .h5ad file, so it has no layer {Wording.Quote(options.Layer)}. Leave the layer out."
            );
        }

        if (BinaryMatrix.Recognise(start))
        {
            return BinaryMatrix.Read(file, path, options, execution);
        }

        if (start is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..])
            return ParquetMatrix.Read(file, path, options, execution);
        var source = TableSource.Of(file, path, options.Sheet, options.Encoding, $", or name it ({Option("Sheet")})");
        return WithProgress(file, path, options.Progress, () => TextMatrix.Read(source, options, execution));
    }

    public NumericTable SelectRows(int[] kept) =>
        kept.Length == Rows.Count
            ? this
            : this with
            {
                Rows = Rows.Select(kept),
                Values = [.. kept.Select(row => Values[row])],
            };

    public NumericTable SelectColumns(int[] kept) =>
        kept.Length == Columns.Count
            ? this
            : this with
            {
                Columns = Columns.Select(kept),
                Values = Values.ConvertAll(row => Array.ConvertAll(kept, column => row[column])),
            };

    public NumericTable Labelled(TextColumn[] labels, string path) =>
        labels.Length == 0
            ? this
            : (this with { Columns = Columns with { Descriptions = [.. Columns.Descriptions, .. labels] } }).Noting(
                $"{path}: these rows describe the columns, and are no measurements: {Wording.Few(labels.Select(label => label.Heading), 12)}."
            );

    public NumericTable Noting(Message note) => this with { Notes = [.. Notes, Invariant(note)] };

    /// <summary>Text is read from start to end, so the place in the file is the share done.</summary>
    private static NumericTable WithProgress(
        Stream file,
        string path,
        IProgress<ProgressReport>? progress,
        Func<NumericTable> read
    )
    {
        var second = TimeSpan.FromSeconds(1);
        var clock = new Timer(
            _ =>
                progress?.Report(
                    new ProgressReport(
                        $"Reading {Wording.Printable(path)}",
                        (double)file.Position / file.Length,
                        null,
                        null
                    )
                ),
            null,
            second,
            second
        );
        try
        {
            return read();
        }
        finally
        {
            // No report may come once the file is closed.
            clock.DisposeAsync().AsTask().Wait();
        }
    }
}
