namespace CorrAdjustNet;

/// <summary>Makes a matrix of a table as it arrived: the steps that are the same for every format.</summary>
internal static class MatrixImport
{
    public static FeatureMatrix Read(string[] paths, ReadOptions options, CancellationToken cancellation)
    {
        var execution = new Execution
        {
            MemoryBudget = options.MaxMemory ?? Execution.DefaultMemoryBudget,
            Cancellation = cancellation,
        };
        Array.ForEach(paths, each => ArgumentException.ThrowIfNullOrEmpty(each, "path"));
        string path = paths is [var only] ? only : $"{paths[0]} and {Wording.Count(paths.Length - 1, "more file")}";
        string[]? folder = TenXFolder.FilesOf(path);
        if (folder is not null && options.SumBy.Count == 0)
            throw CellMatrix.NeedsSums(path);

        string[]? perSample =
            paths.Length > 1 ? paths
            : folder is null && Directory.Exists(path)
                ? SampleFiles.In(path, ofTranscripts: options.Transcripts is not null)
            : null;
        NumericTable? merged = perSample is null ? null : SampleFiles.Read(perSample, path, options, execution);
        NumericTable table =
            options.SumBy.Count > 0
                ? new CellSums(path, options, execution).Read(merged)
                : merged ?? InputFile.Read(path, file => NumericTable.Read(file, path, options, execution));
        string[] files =
        [
            .. folder ?? perSample ?? paths,
            .. options.Transcripts is null ? [] : new[] { options.Transcripts },
        ];
        if (options.Transcripts is not null)
            table = TranscriptSums.Of(table, path, options.Transcripts, options.Encoding);
        if (options.SumBy.Count == 0 && !options.Bulk)
        {
            CellMatrix.RefuseSingleCells(
                path,
                table.Values.Sum(row => (long)row.Length - row.AsSpan().Count(0)),
                table.Rows.Count,
                table.Columns.Count
            );
        }

        TableLayout.RefuseLong(table, path);
        table = Exclude(table, path, options.ExcludeSamples);
        table = TableLayout.WithoutDecoys(table, path);
        table = KeepMeasurements(table, path);
        table = RepeatedIds.Merge(table, path, options.Duplicates);
        if (table.Rows.Count == 0 || table.Columns.Count == 0)
        {
            throw new CorrAdjustException(
                $"{path} has no measurements left. Check that it is the right file, and what is excluded."
            );
        }

        CheckFinite(table, path, options.AllowMissing);

        ImportedSide rows = RepeatedIds.MakeDistinct(table.Rows, path, RepeatedIds.RowsMayBeFeatures(table));
        ImportedSide columns = RepeatedIds.MakeDistinct(table.Columns, path, RepeatedIds.ColumnsMayBeFeatures(table));
        bool? shown = table.FeaturesInRows
            ?? TableShape.HasFeaturesInRows(table.Rows.Heading, table.Rows.Count, table.Columns.Count);
        Certainty byItself = shown is null ? Certainty.Unknown : Certainty.Likely;
        var origin = new MatrixOrigin(
            new Origin(path, [.. files.Select(Path.GetFullPath), .. options.Cells?.Origin.Files ?? []])
        )
        {
            ReadWith = options with { Cells = null, MemoryOfJob = null, Progress = null },
            Notes = [.. table.Notes, .. RepeatedIds.Notes(rows, path), .. RepeatedIds.Notes(columns, path)],
            NotExcluded = [.. options.ExcludeSamples.Except(table.Excluded)],
            Sides = [rows, columns],
            Certainty = table.FeaturesInRows is null ? byItself : Certainty.Certain,
            WasTurned = table.FeaturesInRows is null && shown == true,
        };
        var (samples, features) = shown == true ? (columns.Ids, rows.Ids) : (rows.Ids, columns.Ids);
        return new FeatureMatrix(
            samples,
            features,
            Columns.FromVectors(table.Values, asColumns: shown == true),
            origin
        );
    }

    private static int[] Except(TableSide side, Func<string, bool> isUnwanted) =>
        [.. Enumerable.Range(0, side.Count).Where(n => !isUnwanted(side.Ids[n]))];

    /// <summary>The readers of text skip most of these already, so that their cells need not be numbers.</summary>
    private static NumericTable Exclude(NumericTable table, string path, IReadOnlyList<string> samples)
    {
        string[] inRows = table.FeaturesInRows == true ? [] : [.. table.Rows.Ids.Intersect(samples)];
        string[] inColumns = table.FeaturesInRows == false ? [] : [.. table.Columns.Ids.Intersect(samples)];
        string[] excluded = [.. table.Excluded, .. inRows, .. inColumns];
        if (excluded.Length == 0)
            return table;
        if (table.FeaturesInRows is null && excluded.Distinct().Count() < excluded.Length)
        {
            throw new CorrAdjustException(
                $"{path}: an id to exclude is there twice, perhaps as a sample and as a feature. "
                    + $"Say which side the features are on ({Option("Orientation")})."
            );
        }

        table = table
            .SelectRows(Except(table.Rows, inRows.Contains))
            .SelectColumns(Except(table.Columns, inColumns.Contains));

        return (table with { Excluded = excluded }).Noting($"{path}: excluded {Wording.Few(excluded, 8)}.");
    }

    private static NumericTable KeepMeasurements(NumericTable table, string path)
    {
        bool listsGenes = KnownHeadings.IsFeatureId(table.Rows.Heading) && table.Rows.Count > 5 * table.Columns.Count;
        bool columnsAreSamples = table.FeaturesInRows ?? listsGenes;
        string[] dropped =
        [
            .. table.Rows.Ids.Where(KnownHeadings.IsNoMeasurement),
            .. table.Columns.Ids.Where(IsOddColumn),
        ];
        if (dropped.Length == 0)
            return table;
        return table
            .SelectRows(Except(table.Rows, KnownHeadings.IsNoMeasurement))
            .SelectColumns(Except(table.Columns, IsOddColumn))
            .Noting($"{path}: left out {Wording.Few(dropped, 8)}, as no measurements.");

        bool IsOddColumn(string id) =>
            KnownHeadings.IsNoMeasurement(id) || (columnsAreSamples && KnownHeadings.IsLikelyAttribute(id));
    }

    private static void CheckFinite(NumericTable table, string path, bool allowsMissing)
    {
        long missing = 0;
        string? firstMissing = null;
        for (int row = 0; row < table.Values.Count; row++)
        {
            double[] values = table.Values[row];
            if (Gaps.AreFinite(values))
                continue;
            if (Array.FindIndex(values, double.IsInfinity) is >= 0 and int infinite)
            {
                throw new CorrAdjustException(
                    $"{Place(row, infinite)}: the value is infinite. "
                        + $"If it is the logarithm of 0, add a pseudocount before taking logarithms."
                );
            }
            missing += values.Count(double.IsNaN);
            firstMissing ??= Place(row, Array.FindIndex(values, double.IsNaN));
        }

        if (firstMissing is not null && !allowsMissing)
        {
            throw new CorrAdjustException(
                $"{firstMissing}: the first of {Wording.Count(missing, "missing value")}. "
                    + $"Read the file with ReadOptions.AllowMissing, "
                    + $"and set CorrAdjustOptions.Missing to Drop or Impute."
            );
        }

        string Place(int row, int column) =>
            $"{path}, {table.Rows.Place(row)}, column {Wording.Quote(table.Columns.Ids[column])}";
    }
}
