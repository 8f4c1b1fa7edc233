namespace CorrAdjustNet;

/// <summary>Adds up cells, or lanes, into samples.</summary>
internal sealed class CellSums(string path, ReadOptions options, Execution execution)
{
    private const int UsualMinCells = 10;

    // Logarithms of counts stay below this.
    private const double LargestLogarithm = 30;
    private readonly SampleAnnotation given = options.Cells ?? SampleAnnotation.FromData();
    private readonly CellBudget budget = new(path, options, execution);
    private readonly List<string> notes = [];

    public NumericTable Read(NumericTable? merged = null)
    {
        if (merged is not null)
            return Sum(Lanes(merged));
        if (TenXFolder.FilesOf(path) is { } files)
            return Sum(TenXFolder.Open(files, options, execution, budget));
        return InputFile.Read(path, file =>
            AnnDataFile.Recognise(InputFile.Peek(file))
                ? AnnDataFile.Stream(file, path, options, execution, budget, Sum)
                : Sum(Lanes(NumericTable.Read(file, path, options with { ExcludeSamples = [] }, execution)))
        );
    }

    /// <summary>The lanes are on the side that the annotation knows.</summary>
    private CellMatrix Lanes(NumericTable table)
    {
        notes.AddRange(table.Notes);
        bool areInRows = table.FeaturesInRows is { } inRows ? !inRows : Known(table.Rows) > Known(table.Columns);
        return CellMatrix.Of(table, areInRows);

        int Known(TableSide side) =>
            given.IsOfData
                ? side.Descriptions.Count(label => SampleVariable.IsAmong(label.Heading, options.SumBy))
                : given.CountKnown(side.Ids);
    }

    private NumericTable Sum(CellMatrix matrix)
    {
        var (cells, annotation, rows) = Choose(matrix.Cells);
        string[][] keys =
        [
            .. options.SumBy.Select(column => annotation.Table.Agreed(annotation.Table.Require(column), rows)),
        ];
        int[] labelled =
        [
            .. Enumerable.Range(0, cells.Length).Where(n => !keys.Any(key => SheetCells.IsNoValue(key[n]))),
        ];
        if (labelled.Length < cells.Length)
        {
            string unlabelled = Wording.Count(cells.Length - labelled.Length, "cell");
            notes.Add($"{path}: left out {unlabelled} without a value of {Wording.Few(options.SumBy)}.");
        }

        Grouping sums = Grouping.Of(labelled.Select(n => string.Join('\0', keys.Select(key => key[n]))));

        int[] sumOf = [.. Enumerable.Repeat(-1, matrix.Cells.Count)];
        foreach (var (n, sum) in labelled.Zip(sums.GroupOf))
            sumOf[cells[n]] = sum;
        var (values, entries) = AddUp(matrix, sumOf, sums.Count);

        int fewest = options.MinCells
            ?? (CellMatrix.IsMostlyZeros(entries, matrix.Cells.Count, matrix.Features.Count) ? UsualMinCells : 1);
        int[] kept = [.. Enumerable.Range(0, sums.Count).Where(sum => sums.Rows[sum].Length >= fewest)];
        string[] names = Array.ConvertAll(sums.Names, name => name.Replace('\0', '_'));
        if (kept.Length == 0)
        {
            throw new CorrAdjustException(
                $"{path}: no sum has {fewest} cells. Add up by fewer columns, or lower {Option("MinCells")}."
            );
        }

        if (kept.Length < sums.Count)
        {
            string[] tooSmall = [.. names.Where((_, sum) => sums.Rows[sum].Length < fewest)];
            string leftOut = Wording.Count(tooSmall.Length, "sum");
            notes.Add(
                Invariant(
                    $"{path}: left out {leftOut} of fewer than {fewest} cells ({Option("MinCells")}): {Wording.Few(tooSmall, 8)}."
                )
            );
        }

        int[][] members = Array.ConvertAll(kept, sum => Array.ConvertAll(sums.Rows[sum], n => rows[labelled[n]]));
        int added = members.Sum(own => own.Length);
        string made = Wording.Count(kept.Length, "sample");
        notes.Add(
            Invariant($"{path}: added up {added:N0} cells or lanes into {made}, by {Wording.Few(options.SumBy, 8)}.")
        );
        var samples = TableSide.Numbered(
            Array.ConvertAll(kept, sum => names[sum]),
            Labels(annotation.Table, members),
            "sum"
        );
        return new NumericTable(samples, matrix.Features, [.. kept.Select(sum => values[sum])])
        {
            FeaturesInRows = false,
            Notes = notes,
        };
    }

    /// <summary>The chosen cells' positions in the matrix, and their rows in the annotation.</summary>
    private (int[] Cells, SampleAnnotation Annotation, int[] Rows) Choose(TableSide side)
    {
        var reporter = new Reporter(report => notes.AddRange(report.Note is { } note ? [note] : []));

        // Barcodes may repeat between libraries, which matters only if a sheet must be matched to them.
        var ids = new Ids(
            given.IsOfData ? side.Positions.Select(position => Invariant($"{position}")) : side.Ids,
            path,
            side.Place
        );
        var all = new FeatureMatrix(ids, new Ids([], path), new Columns(ids.Count, 0), Origin.InMemory(path));
        SampleAnnotation annotation = given.MatchedTo(ids, reporter)
            ?? given.WithLabels(all, side.Descriptions)
            ?? throw new CorrAdjustException(
                $"{Option("SumBy")} needs {Option("Samples")}: {path} has no labels for its cells."
            );
        FeatureMatrix chosen = annotation.Choice.Apply(all, annotation, [], [], reporter);
        return ([.. chosen.Samples.Select(ids.IndexOf)], annotation, annotation.RowsOf(chosen));
    }

    private (double[][] Values, long Entries) AddUp(CellMatrix matrix, int[] sumOf, int sums)
    {
        budget.CheckSums(matrix, sums);
        double[][] values = Jagged.New<double>(sums, matrix.Features.Count);
        long entries = 0;
        double largest = 0;
        bool areWhole = true;
        double[] totals = new double[matrix.Cells.Count];
        matrix.Visit(
            (cell, feature, value) =>
            {
                if (!(value >= 0))
                    throw NoCounts();
                entries++;
                totals[cell] += value;
                largest = Math.Max(largest, value);
                areWhole &= double.IsInteger(value);
                if (sumOf[cell] >= 0)
                    values[sumOf[cell]][feature] += value;
            }
        );
        if (!areWhole && HaveOneTotal(totals, CellMatrix.IsMostlyZeros(entries, totals.Length, matrix.Features.Count)))
        {
            throw new CorrAdjustException(
                $"{path} has the same total in every cell or lane, so it was normalised, and only counts can be added up. "
                    + $"Give the raw counts, which an .h5ad file may have under {Option("Layer", "raw")}."
            );
        }

        return areWhole || largest > LargestLogarithm ? (values, entries) : throw NoCounts();

        CorrAdjustException NoCounts() =>
            new(
                $"{path} has negative or missing values, or logarithms, and only counts can be added up. "
                    + $"Give the raw counts, which an .h5ad file may have under {Option("Layer", "raw")}."
            );
    }

    /// <summary>Real cells differ severalfold, even if some genes were left out after scaling. Lanes may be much alike.</summary>
    private static bool HaveOneTotal(double[] totals, bool areCells)
    {
        double[] sorted = [.. totals.Order()];
        return sorted.Length >= 3
            && sorted[^(1 + sorted.Length / 10)] < (areCells ? 1.25 : 1.001) * sorted[sorted.Length / 10];
    }

    /// <summary>The columns that have one value in each sum, and the number of cells.</summary>
    private static TextColumn[] Labels(AnnotationTable table, int[][] members)
    {
        IEnumerable<TextColumn> constant = table
            .Others()
            .Where(column => members.All(rows => rows.All(row => table[column][row] == table[column][rows[0]])))
            .Select(column => new TextColumn(
                table.NameOf(column),
                Array.ConvertAll(members, rows => table[column][rows[0]])
            ));
        return [.. constant, new("cells", Array.ConvertAll(members, rows => Invariant($"{rows.Length}")))];
    }
}
