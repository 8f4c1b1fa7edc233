using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace CorrAdjustNet;

/// <summary>Writes delimited text as the file's name asks: commas for .csv, tabs otherwise, and gzip for .gz.</summary>
internal static class TableFile
{
    private const int RowsPerJob = 512;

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

    public static void Write(this PlainTable table, string path) => table.Write(path, new Execution { Threads = 1 });

    /// <summary>The rows are formatted in parallel.</summary>
    public static void Write(this PlainTable table, string path, Execution execution) =>
        Write(path, (stream, separator) => WriteRows(table, stream, separator, execution));

    public static string Line(IEnumerable<string> cells, char separator) =>
        string.Join(separator, cells.Select(cell => CellText.Escape(cell, separator))) + "\n";

    private static void WriteRows(PlainTable table, Stream stream, char separator, Execution execution)
    {
        stream.Write(Encoding.UTF8.GetBytes(Line(table.Columns.Select(column => column.Name), separator)));
        ArrayBufferWriter<byte>[] blocks =
        [
            .. Enumerable.Range(0, 4 * execution.Threads).Select(_ => new ArrayBufferWriter<byte>()),
        ];
        for (int first = 0; first < table.RowCount; first += blocks.Length * RowsPerJob)
        {
            Array.ForEach(blocks, block => block.ResetWrittenCount());
            execution.ForBlocks(
                Math.Min(blocks.Length * RowsPerJob, table.RowCount - first),
                RowsPerJob,
                (start, end) =>
                {
                    for (int row = start; row < end; row++)
                        FormatRow(table, first + row, separator, blocks[start / RowsPerJob]);
                }
            );
            Array.ForEach(blocks, block => stream.Write(block.WrittenSpan));
        }
    }

    private static void FormatRow(PlainTable table, int row, char separator, ArrayBufferWriter<byte> line)
    {
        for (int column = 0; column < table.Columns.Count; column++)
        {
            string cell = table.Cell(row, column);
            Encoding.UTF8.GetBytes(
                table.Columns[column].Values is string[] ? CellText.Escape(cell, separator) : cell,
                line
            );
            line.GetSpan(1)[0] = (byte)(column == table.Columns.Count - 1 ? '\n' : separator);
            line.Advance(1);
        }
    }
}
