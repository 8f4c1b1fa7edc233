using System.Globalization;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A table of numbers as a file lays it out: plain, GCT, featureCounts or a GEO series matrix.</summary>
/// <param name="Corner">The heading above the row ids.</param>
/// <param name="RowIds">The first cell of each row.</param>
/// <param name="ColumnIds">The headings above the numbers.</param>
/// <param name="Rows">The numbers.</param>
/// <param name="Lines">The line each row came from.</param>
/// <param name="Format">The name of a format that has features in rows, or null for a plain table.</param>
internal sealed record NumericTable(
    string Corner,
    string[] RowIds,
    string[] ColumnIds,
    List<double[]> Rows,
    int[] Lines,
    string? Format
)
{
    public static NumericTable Read(string path, string? sheet, char? decimalMark, CancellationToken cancellation) =>
        InputFile.ReadText(path, sheet, stream =>
        {
            var lines = new LineReader(stream, path);
            int[]? gct = ReadGctDimensions(lines);
            var reader = new TableReader(lines, TableReader.IsIdHeading);
            bool isGeo = reader.Dialect.Preamble.Any(line =>
                line.Contains("!series_matrix_table_begin", StringComparison.Ordinal)
            );
            bool isFeatureCounts = reader
                .Header.Take(6)
                .Select(Wording.Heading)
                .SequenceEqual(["geneid", "chr", "start", "end", "strand", "length"]);
            int firstNumber = 1 + (gct?[2] ?? (isFeatureCounts ? 5 : 0));
            CheckHeader(reader, firstNumber);
            for (int skipped = 0; skipped < gct?[3] && reader.Next(); )
                skipped++;

            var table = ReadRows(reader, path, firstNumber, decimalMark, cancellation);
            if (gct is not null && (table.RowIds.Length, table.ColumnIds.Length) != (gct[0], gct[1]))
            {
                throw new CorrAdjustException(
                    $"{path}: the GCT header announces {gct[0]:N0} features and {gct[1]:N0} samples, "
                        + $"but the file has {table.RowIds.Length:N0} and {table.ColumnIds.Length:N0}. "
                        + $"If it is cut off, copy it again; if it was edited, correct line 2."
                );
            }
            if (isGeo && !reader.SawGeoEnd)
            {
                throw new CorrAdjustException(
                    $"{path}: the line !series_matrix_table_end is missing, so the file is cut off. Download it again."
                );
            }
            if (table.RowIds.Length == 0)
            {
                string remedy = isGeo
                    ? "GEO keeps RNA-seq counts in a series' supplementary files: use those."
                    : "Check that it was saved or copied in full.";
                throw new CorrAdjustException($"{path} has a header but no rows. {remedy}");
            }

            return table with
            {
                Format =
                    gct is not null ? "GCT"
                    : isFeatureCounts ? "featureCounts"
                    : isGeo ? "GEO series matrix"
                    : null,
            };
        });

    /// <summary>
    /// Rows, columns, columns of row metadata and rows of column metadata; null if the file is no GCT.
    /// </summary>
    private static int[]? ReadGctDimensions(LineReader lines)
    {
        lines.Mark();
        while (lines.Next() && lines.Number < 10 && Words(lines).Length == 0)
            continue;
        string[] version = lines.Number > 0 && lines.Line.Length < 1 << 20 ? Words(lines) : [];
        bool isGct = version is ["#1.2" or "#1.3"];
        int number = lines.Number;
        lines.Rewind();
        if (!isGct)
            return null;
        while (lines.Number <= number && lines.Next())
            continue;
        int[] sizes =
        [
            .. Words(lines)
                .Select(word =>
                    int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int size)
                    && size <= Limits.IdsPerAxis
                        ? size
                        : -1
                ),
        ];
        bool isOld = version[0] == "#1.2";
        if (sizes.Contains(-1) || (sizes.Length != 2 && (isOld || sizes.Length != 4)))
        {
            throw lines.Error(
                $"a GCT {version[0][1..]} file gives its {(isOld ? 2 : 4)} dimensions here, "
                    + $"each at most {Limits.IdsPerAxis:N0}. Correct the line."
            );
        }
        return sizes.Length == 4 ? sizes : [.. sizes, isOld ? 1 : 0, 0];

        static string[] Words(LineReader lines) =>
            Row.Decode(lines.Line)
                .Split(['\t', ' ', ',', ';', '"'], 6, StringSplitOptions.RemoveEmptyEntries)
                .Where(word => word.AsSpan().ContainsAnyExcept("\t ,;\""))
                .ToArray();
    }

    private static void CheckHeader(TableReader reader, int firstNumber)
    {
        string[] header = reader.Header;
        if (header.Length <= firstNumber)
        {
            throw reader.Error(
                $"found no columns of numbers after {Wording.Quote(header[^1])}. "
                    + $"Separate the cells by tabs, commas, semicolons or spaces."
            );
        }
        if (
            !TableReader.IsIdHeading(header[0])
            && header[0].Length > 0
            && header.Skip(firstNumber).All(cell => NumberReader.LooksNumeric(System.Text.Encoding.UTF8.GetBytes(cell)))
            && header.Skip(firstNumber).Any(cell => cell.AsSpan().ContainsAny('.', ','))
        )
        {
            throw reader.Error(
                $"the first row holds values ({Wording.Few(header.Skip(firstNumber))}) where ids should be. "
                    + $"Add a header row; if these are ids, write \"id\" in the first cell."
            );
        }

        Dictionary<string, int> seen = [];
        for (int c = firstNumber; c < header.Length; c++)
        {
            if (header[c].Length == 0)
                throw reader.Error(c, $"the heading is empty. Give the column an id, or remove it.");
            if (!seen.TryAdd(header[c], c))
            {
                throw reader.Error(
                    $"the id {Wording.Quote(header[c])} is repeated, "
                        + $"in columns {seen[header[c]] + 1} and {c + 1}. {RepeatRemedy(header[c])}"
                );
            }
        }
    }

    private static NumericTable ReadRows(
        TableReader reader,
        string path,
        int firstNumber,
        char? decimalMark,
        CancellationToken cancellation
    )
    {
        var numbers = new NumberReader(decimalMark);
        Dictionary<string, int> lineOf = [];
        List<string> ids = [];
        List<double[]> rows = [];
        int width = reader.Header.Length - firstNumber;
        int firstMarkedLine = 0;
        while (reader.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (ids.Count == Limits.IdsPerAxis || (ids.Count + 1L) * width > Limits.Values)
            {
                throw reader.Error(
                    $"the table passes the limit of {Limits.IdsPerAxis:N0} rows or {Limits.Values:N0} values. "
                        + $"Keep fewer features or samples."
                );
            }
            string id = reader.Name(reader.Dialect.Indent);
            if (id.Length == 0)
                throw reader.Error(0, $"the id is empty. Give the row an id, or remove it.");
            if (!lineOf.TryAdd(id, reader.LineNumber))
            {
                throw reader.Error(
                    $"the id {Wording.Quote(id)} is repeated; it is also on line {lineOf[id]}. {RepeatRemedy(id)}"
                );
            }
            ids.Add(id);
            rows.Add(ReadNumbers(reader, numbers, firstNumber, width));
            if (numbers.FirstMarked is not null && firstMarkedLine == 0)
                firstMarkedLine = reader.LineNumber;
        }

        if (numbers.IsAmbiguous)
        {
            throw new CorrAdjustException(
                $"{path}, line {firstMarkedLine}: {Wording.Quote(numbers.FirstMarked!)} may have a decimal mark "
                    + $"or a thousands separator, and no other value settles it. "
                    + $"Save the table without thousands separators, or name the decimal mark (--decimal, "
                    + $"ReadOptions.DecimalMark)."
            );
        }
        return new NumericTable(
            reader.Header[0],
            [.. ids],
            reader.Header[firstNumber..],
            rows,
            [.. ids.Select(id => lineOf[id])],
            null
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ReadNumbers(TableReader reader, NumberReader numbers, int firstNumber, int width)
    {
        double[] values = new double[width];
        Row row = reader.Row;
        for (int c = 0, cell = reader.Dialect.Indent + firstNumber; c < values.Length; c++, cell++)
        {
            if (!numbers.TryRead(row[cell], out values[c]))
                throw NotANumber(reader, numbers, firstNumber + c);
        }

        return values;
    }

    private static CorrAdjustException NotANumber(TableReader reader, NumberReader numbers, int column) =>
        reader.Error(column, $"{numbers.Explain(reader.Row[reader.Dialect.Indent + column])}");

    private static string RepeatRemedy(string id) =>
        SpreadsheetDates.LooksLikeOne(id)
            ? "It looks like gene names that a spreadsheet turned into a date: restore them from the original file."
            : "Give each its own id, or remove one. Features may share a name through the feature annotation.";
}
