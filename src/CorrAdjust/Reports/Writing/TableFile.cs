using System.IO.Compression;

namespace CorrAdjustNet;

/// <summary>Writes delimited text as the file's name asks: commas for .csv, tabs otherwise, and gzip for .gz.</summary>
internal static class TableFile
{
    public static bool IsCompressed(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>In lower case, and looking through .gz.</summary>
    public static string Extension(string path) =>
        Path.GetExtension(IsCompressed(path) ? path[..^3] : path).ToLowerInvariant();

    public static void Write(string path, Action<Stream, char> write) => OutputFile.Write(path, file =>
        {
            char separator = Extension(path) == ".csv" ? ',' : '\t';
            using GZipStream? compressed = IsCompressed(path)
                ? new GZipStream(file, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true)
                : null;
            write(compressed ?? file, separator);
        });

    public static void Write(this PlainTable table, string path) => Write(path, (stream, separator) =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            writer.Write(Line(table.Columns.Select(column => column.Name), separator));
            for (int row = 0; row < table.RowCount; row++)
            {
                for (int column = 0; column < table.Columns.Count; column++)
                {
                    string cell = table.Cell(row, column);
                    writer.Write(table.Columns[column].Values is string[] ? CellText.Escape(cell, separator) : cell);
                    writer.Write(column == table.Columns.Count - 1 ? '\n' : separator);
                }
            }
        });

    public static string Line(IEnumerable<string> cells, char separator) =>
        string.Join(separator, cells.Select(cell => CellText.Escape(cell, separator))) + "\n";
}
