namespace CorrAdjustNet;

/// <summary>One sample's counts.</summary>
/// <param name="Path">The file.</param>
/// <param name="Features">As it lists them.</param>
/// <param name="Heading">Of the column that was taken.</param>
/// <param name="Counts">That column.</param>
internal sealed record SampleFile(string Path, TableSide Features, string Heading, double[] Counts)
{
    private static readonly string[] OfCounts =
    [
        "numreads",
        "estcounts",
        "expectedcount",
        "count",
        "counts",
        "rawcount",
        "readcount",
    ];

    // STAR writes no headings. These are the GDC's for the same columns.
    private static readonly string[] OfStar = ["gene_id", "unstranded", "stranded_first", "stranded_second"];

    public static SampleFile Read(string path, ReadOptions options)
    {
        List<Row> rows = RowsOf(path, options);
        if (rows is not [{ Cells.Length: > 1 }, _, ..])
            throw new CorrAdjustException($"{path} is no table of features and counts. Give only the samples' files.");
        bool hasHeadings = !NumberReader.LooksNumeric(rows[0].Cells[^1]) && !NumberReader.IsMissing(rows[0].Cells[^1]);
        string[] headings = hasHeadings ? rows[0].Cells : HeadingsFor(rows[0].Cells);
        rows = rows[(hasHeadings ? 1 : 0)..];
        int[] numeric =
        [
            .. Enumerable
                .Range(1, headings.Length - 1)
                .Where(c => NumberReader.LooksNumeric(Cell(rows[rows.Count / 2], c))),
        ];
        int column = Choose(path, headings, numeric, options.CountColumn);

        TextColumn[] descriptions =
        [
            .. Enumerable
                .Range(1, headings.Length - 1)
                .Except([.. numeric, column])
                .Select(c => new TextColumn(headings[c], [.. rows.Select(row => Cell(row, c))])),
        ];
        var features = new TableSide(
            [.. rows.Select(row => row.Cells[0])],
            descriptions,
            "line",
            [.. rows.Select(row => row.Line)]
        )
        {
            Heading = headings[0],
        };
        var numbers = new NumberReader(options.DecimalMark ?? '.');
        RefuseWrongStrand(path, headings, column, c =>
            rows.Where(row => !KnownHeadings.IsNoMeasurement(row.Cells[0]))
                .Sum(row => numbers.TryRead(Cell(row, c), out double count) ? count : 0)
        );
        return new SampleFile(path, features, headings[column], [.. rows.Select(CountOf)]);

        double CountOf(Row row) =>
            numbers.TryRead(Cell(row, column), out double count) && column < row.Cells.Length ? count
            // The GDC has no TPM for its counters of unmapped reads, which are dropped later.
            : KnownHeadings.IsNoMeasurement(row.Cells[0]) ? 0
            : throw new CorrAdjustException(
                $"{path}, line {row.Line}: {Wording.Quote(Cell(row, column))} is no count. The file may be cut off; copy it again."
            );
    }

    /// <summary>A feature that one file lacks was not counted as 0: its run had another annotation, or it is cut off.</summary>
    public double[] InOrderOf(SampleFile first)
    {
        if (
            Wording.Heading(Heading) != Wording.Heading(first.Heading)
            && (IsKindOfValue(Heading) || IsKindOfValue(first.Heading))
        )
        {
            throw new CorrAdjustException(
                $"{Path} has the column {Wording.Quote(Heading)}, but {first.Path} has {Wording.Quote(first.Heading)}. Give files with one kind of value."
            );
        }

        if (Features.Ids.SequenceEqual(first.Features.Ids))
            return Counts;
        const string Remedy = "Count all samples with one annotation, and check that no file is cut off.";
        var (own, wanted) = (
            new Ids(Features.Ids, Path, Features.Place),
            new Ids(first.Features.Ids, first.Path, first.Features.Place)
        );
        int[] rows = own.Locate(wanted, "feature", first.Path, Path, Remedy);
        wanted.Locate(own, "feature", Path, first.Path, Remedy);
        return Array.ConvertAll(rows, row => Counts[row]);
    }

    /// <summary>Any other heading may be the sample's own name.</summary>
    private static bool IsKindOfValue(string heading) =>
        Wording.Heading(heading) is var plain
        && (OfCounts.Contains(plain) || plain is "tpm" or "fpkm" or "rpkm" or "cpm");

    /// <summary>The other strand of a stranded library has only a few stray reads.</summary>
    private static void RefuseWrongStrand(string path, string[] headings, int column, Func<int, double> totalOf)
    {
        const double LeastShare = 0.25;
        if (Array.IndexOf(OfStar, headings[column]) < 2)
            return;
        string other = headings[column] == OfStar[2] ? OfStar[3] : OfStar[2];
        if (Array.IndexOf(headings, other) is >= 0 and int opposite && totalOf(column) < LeastShare * totalOf(opposite))
        {
            throw new CorrAdjustException(
                $"{path}: the column {headings[column]} has few of the reads, so it is the wrong strand. "
                    + $"Name {other} ({Option("CountColumn")}) or, if the files differ in their strands, {OfStar[1]}."
            );
        }
    }

    private static string Cell(Row row, int column) => row.Cells.ElementAtOrDefault(column) ?? "";

    private static string[] HeadingsFor(string[] firstRow) =>
        firstRow is ["N_unmapped", _, _, _]
            ? OfStar
            : ["gene_id", .. Enumerable.Range(2, firstRow.Length - 1).Select(c => Invariant($"{c}"))];

    private static List<Row> RowsOf(string path, ReadOptions options) => InputFile.Read(path, file =>
        {
            var source = new TextSource(file, path, options.Encoding);
            RowReader reader = source.Open(Dialect.Sniff(source, _ => false).Separator);
            List<Row> rows = [];
            while (reader.Next())
            {
                if (rows.Count > Limits.IdsPerAxis)
                    throw reader.Error($"more than the limit of {Limits.IdsPerAxis:N0} rows.");
                if (reader.ToRow() is { Filled: > 0, IsComment: false } row)
                    rows.Add(row);
            }

            return rows;
        });

    private static int Choose(string path, string[] headings, int[] numeric, string? asked)
    {
        int[] fitting = asked is not null
            ? Array.FindAll(numeric, c => headings[c] == asked)
            : Array.FindAll(numeric, c => OfCounts.Contains(Wording.Heading(headings[c])));
        if (asked is null && fitting.Length == 0)
            fitting = Array.FindAll(numeric, c => !KnownHeadings.IsAttribute(headings[c]));
        if (fitting is [int only])
            return only;
        string advice = headings.Contains(OfStar[1])
            ? "Which strand is right depends on how the libraries were made."
            : "If the file holds several samples, join the tables into one first.";
        throw new CorrAdjustException(
            $"{path}: name the column of counts ({Option("CountColumn")}), of {Wording.Few(numeric.Select(c => headings[c]), 12)}. {advice}"
        );
    }
}
