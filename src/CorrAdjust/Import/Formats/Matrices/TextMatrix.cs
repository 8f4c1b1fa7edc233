using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>Reads a matrix from delimited text: plain, GCT, featureCounts or a GEO series matrix.</summary>
internal static partial class TextMatrix
{
    private const int FeatureCountsColumns = 6;

    public static NumericTable Read(TableSource source, ReadOptions options, Execution execution)
    {
        string path = source.Path;
        var dialect = Dialect.Sniff(source, IsHeading);
        var gct = GctHeader.Of(dialect.Head, path);
        if (gct is not null)
            dialect = dialect with { HeaderAt = 2 };
        var reader = new TableReader(source, dialect);
        bool isGeo = dialect.Preamble.Any(row => row.Cells[0] == "!series_matrix_table_begin");
        bool isFeatureCounts = reader
            .Header.Take(FeatureCountsColumns)
            .Select(Wording.Heading)
            .SequenceEqual(["geneid", "chr", "start", "end", "strand", "length"]);
        if (gct is not null || isGeo || isFeatureCounts)
            options = options with { Orientation = options.Orientation ?? TableOrientation.FeaturesInRows };

        int leadingText = isFeatureCounts ? FeatureCountsColumns + ExtraAttributes(dialect) : 1;
        if (gct is not null)
            leadingText = 1 + gct.MetadataColumns;
        var roles = new ColumnRoles(reader.Header, leadingText, path, options);
        CheckHeader(reader, roles.Values);

        var body = new MatrixBody(reader, roles, path, options);
        body.ReadRows(execution, gct?.MetadataRows ?? 0);
        gct?.Check(path, body.RowsSeen, reader.Header.Length - leadingText);
        if (isGeo && !reader.SawGeoEnd)
        {
            throw new CorrAdjustException(
                $"{path}: the line !series_matrix_table_end is missing, so the file is cut off. Download it again."
            );
        }
        if (body.RowsSeen == 0)
        {
            string remedy = isGeo
                ? "GEO keeps RNA-seq counts in a series' supplementary files: use those."
                : "Check that it was saved or copied in full.";
            throw new CorrAdjustException($"{path} has a header but no rows. {remedy}");
        }

        NumericTable table = body.ToTable();
        return isGeo ? table.Labelled(LabelsOf(table.Columns.Ids, GeoLabels.Of(dialect.Preamble)), path) : table;
    }

    private static TextColumn[] LabelsOf(string[] samples, TextColumn[] series)
    {
        int[] positions = series is [var accessions, ..]
            ? Array.ConvertAll(samples, id => Array.IndexOf(accessions.Texts, id))
            : [-1];
        return positions.Contains(-1)
            ? []
            :
            [
                .. series
                    .Skip(1)
                    .Select(column => column with { Texts = Array.ConvertAll(positions, n => column.Texts[n]) }),
            ];
    }

    private static bool IsHeading(string cell) =>
        KnownHeadings.IsId(cell) || Wording.Heading(cell) is "phenotypeid" or "hugosymbol" or "chrom" or "chr";

    /// <summary>
    /// featureCounts puts these after its own columns, and names them in the command on its first line.
    /// </summary>
    private static int ExtraAttributes(Dialect dialect)
    {
        Match option = ExtraAttributesOption().Match(string.Join(' ', dialect.Preamble.SelectMany(row => row.Cells)));
        string[] named = option.Groups[1].Value.Split(',');
        return dialect.Header.Cells.Skip(FeatureCountsColumns).TakeWhile(named.Contains).Count();
    }

    [GeneratedRegex("""--extraAttributes["\s=]+([^"\s]+)""")]
    private static partial Regex ExtraAttributesOption();

    private static void CheckHeader(TableReader reader, int[] valueColumns)
    {
        string[] header = reader.Header;
        if (valueColumns.Length == 0)
        {
            throw reader.Error(
                $"found no columns of numbers after {Wording.Quote(header[^1])}. "
                    + $"Separate the cells by tabs, commas, semicolons or spaces."
            );
        }

        string[] numbers =
        [
            .. valueColumns.Select(column => header[column]).Where(cell => NumberReader.LooksNumeric(cell)),
        ];
        bool hasKnownCorner =
            header[0].Length == 0 || KnownHeadings.IsFeatureId(header[0]) || KnownHeadings.IsSampleId(header[0]);
        bool isMostlyNumbers = numbers.Length >= 0.8 * valueColumns.Length;
        if (hasKnownCorner || !isMostlyNumbers)
            return;
        bool cannotBeIds =
            numbers.Any(cell => cell.AsSpan().ContainsAny('.', ',')) || numbers.Distinct().Count() < numbers.Length;
        if (cannotBeIds || KnownHeadings.IsCounter(header[0]))
        {
            throw reader.Error(
                $"the first row holds values ({Wording.Few(numbers)}) where ids should be. "
                    + $"Add a header row; if these are ids, write \"id\" in the first cell."
            );
        }
    }
}
