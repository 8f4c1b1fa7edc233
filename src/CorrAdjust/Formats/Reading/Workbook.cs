using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace CorrAdjustNet;

/// <summary>Turns an .xlsx sheet into tab-separated text, a line per row, so that one reader serves both.</summary>
internal static class Workbook
{
    private const int LargestSheetText = 1 << 30;

    public static Stream SheetAsText(Stream file, string path, string? sheet)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using (var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
            {
                if (!zip.Entries.Any(entry => entry.FullName.Contains("workbook.", StringComparison.OrdinalIgnoreCase)))
                {
                    throw new CorrAdjustException(
                        $"{path} is a zip archive, not an .xlsx workbook. Unpack it and give the table itself."
                    );
                }
                if (Limits.IsCompressionBomb(file.Length, zip.Entries.Sum(entry => entry.Length)))
                    throw TooLarge(path);
            }

            file.Position = 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            List<(string Name, MemoryStream Text)> tables = [];
            List<string> names = [];
            do
            {
                names.Add(reader.Name);
                bool wanted = sheet is null ? reader.VisibleState is null or "visible" : reader.Name == sheet;
                if (wanted && ReadSheet(reader, path) is { } text)
                    tables.Add((reader.Name, text));
            } while (reader.NextResult());

            return tables.Count == 1 ? tables[0].Text
                : tables.Count > 1
                    ? throw new CorrAdjustException(
                        $"{path} has tables on several sheets: "
                            + $"{Wording.Few(tables.Select(table => table.Name), 8)}. "
                            + $"Save the right one as a file of its own or, for the data, name it ({Option("Sheet")})."
                    )
                : throw new CorrAdjustException(
                    $"{path} has no table{(sheet is null ? "" : " on a sheet named " + Wording.Quote(sheet))}. "
                        + $"Its sheets are {Wording.Few(names, 8)}."
                );
        }
        catch (Exception error) when (error is not (CorrAdjustException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as almost any exception of the zip and XML readers.
            throw new CorrAdjustException(
                $"{path}: the workbook is cut off or damaged ({error.Message}). Save it again, or as text.",
                error
            );
        }
    }

    /// <summary>Null for a sheet without two rows of two cells, such as a page of notes.</summary>
    private static MemoryStream? ReadSheet(IExcelDataReader reader, string path)
    {
        var text = new MemoryStream();
        int fullRows = 0;
        using (var writer = new StreamWriter(text, leaveOpen: true))
        {
            while (reader.Read())
            {
                string[] cells =
                [
                    .. Enumerable.Range(0, reader.FieldCount).Select(column => CellAsText(reader, column)),
                ];
                bool blank = cells.All(cell => cell.Length == 0);
                fullRows += cells.Count(cell => cell.Length > 0) > 1 ? 1 : 0;
                writer.Write((blank ? "" : string.Join('\t', cells)) + "\n");
                if (text.Length > LargestSheetText)
                    throw TooLarge(path);
            }
        }

        text.Position = 0;
        return fullRows > 1 ? text : null;
    }

    private static string CellAsText(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            // An error cell has no value, and must not pass for an empty one.
            null => reader.GetCellError(column) is { } error ? ErrorText(error) : "",
            string text => CellText.Quoted(text, '\t'),

            // As Excel shows a gene name that it took for a date, which a later check looks for.
            DateTime date
                when FormatOf(reader, column).Contains("mmm", StringComparison.Ordinal)
                    && !FormatOf(reader, column).Contains('y') => date.ToString("d-MMM", CultureInfo.InvariantCulture),
            DateTime date => date.ToString(
                date.TimeOfDay == default ? "yyyy-MM-dd" : "s",
                CultureInfo.InvariantCulture
            ),

            // Zero-padded ids such as 007 are stored as numbers with a format of zeros.
            double number
                when double.IsInteger(number)
                    && FormatOf(reader, column) is { Length: > 1 } format
                    && format.All(c => c == '0') => number.ToString(format, CultureInfo.InvariantCulture),

            // In text, 1.204 could have a thousands separator. A further zero says that this is a true number.
            double number
                when number.ToString(CultureInfo.InvariantCulture) is [.., '.', _, _, _] text && !text.Contains('E') =>
                text + "0",
            object value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string FormatOf(IExcelDataReader reader, int column) =>
        reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) ?? "";

    private static string ErrorText(CellError error) =>
        error switch
        {
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            _ => $"#{error}!",
        };

    private static CorrAdjustException TooLarge(string path) =>
        new(
            $"{path} expands beyond the limit for a workbook ({Wording.Bytes(LargestSheetText)} of text, "
                + $"or 200 times its size). Save the table as text."
        );
}
