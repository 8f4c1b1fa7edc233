using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace CorrAdjustNet;

/// <summary>One sheet of an .xlsx workbook.</summary>
internal sealed class Workbook(IExcelDataReader reader, string sheet, string path) : TableSource(path)
{
    /// <summary>The sheet that is named, or else the only visible one that holds a table.</summary>
    public static Workbook Open(Stream file, string path, string? sheet, string sheetOption) =>
        InputFile.WrapErrors(path, "workbook", () =>
        {
            CheckArchive(file, path);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            List<string> names = [];
            List<string> tables = [];
            do
            {
                names.Add(reader.Name);
                bool isWanted = sheet is null ? reader.VisibleState is null or "visible" : reader.Name == sheet;

                // A page of notes has no two rows of two cells.
                if (isWanted && NonEmpty(new SheetRows(reader, path), 50).Count(row => row.Filled > 1) > 1)
                    tables.Add(reader.Name);
            } while (reader.NextResult());

            return tables switch
            {
                [string only] => new Workbook(reader, only, path),
                [] => throw new CorrAdjustException(
                    $"{path} has no table{(sheet is null ? "" : " on a sheet named " + Wording.Quote(sheet))}. "
                        + $"Its sheets are {Wording.Few(names, 8)}."
                ),
                _ => throw new CorrAdjustException(
                    $"{path} has tables on several sheets: {Wording.Few(tables, 8)}. "
                        + $"Save the right one as a file of its own{sheetOption}."
                ),
            };
        });

    public override RowReader Open(char separator)
    {
        reader.Reset();
        while (reader.Name != sheet)
            reader.NextResult();
        return new SheetRows(reader, Path);
    }

    public override List<Row> Head(char separator) => NonEmpty(Open(separator), 50);

    private static void CheckArchive(Stream file, string path)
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
            {
                throw new CorrAdjustException(
                    $"{path} expands beyond the limit of 200 times its size. Save the table as text."
                );
            }
        }
        file.Position = 0;
    }

    private sealed class SheetRows(IExcelDataReader reader, string path) : RowReader(path)
    {
        public override ReadOnlySpan<char> this[int cell] => cell < Count ? Trimmed(AsShown(cell)) : [];

        public override bool Next()
        {
            Line++;
            Count = reader.FieldCount;
            return InputFile.WrapErrors(Path, "workbook", reader.Read);
        }

        public override bool TryReadNumber(int cell, NumberReader numbers, out double value)
        {
            if (cell >= Count || reader.GetValue(cell) is not double number)
                return base.TryReadNumber(cell, numbers, out value);
            value = number;
            return true;
        }

        private string AsShown(int cell)
        {
            string format = reader.GetNumberFormatString(cell, CultureInfo.InvariantCulture) ?? "";
            return reader.GetValue(cell) switch
            {
                // An error cell has no value, and must not pass for an empty one.
                null => reader.GetCellError(cell) switch
                {
                    null => "",
                    CellError.NA => "#N/A",
                    CellError.DIV0 => "#DIV/0!",
                    var error => $"#{error}!",
                },

                // As Excel shows a gene name that it took for a date, which a later check looks for.
                DateTime date when format.Contains("mmm", StringComparison.Ordinal) && !format.Contains('y') =>
                    Invariant($"{date:d-MMM}"),
                DateTime date => date.ToString(
                    date.TimeOfDay == default ? "yyyy-MM-dd" : "s",
                    CultureInfo.InvariantCulture
                ),

                // Zero-padded ids such as 007 are stored as numbers with a format of zeros.
                double number when double.IsInteger(number) && format.Length > 1 && format.All(c => c == '0') =>
                    number.ToString(format, CultureInfo.InvariantCulture),
                object value => Invariant($"{value}"),
            };
        }
    }
}
