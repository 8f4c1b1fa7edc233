using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CorrAdjustNet;

/// <summary>Writes a matrix as its file's name asks. Rows of text are formatted in parallel.</summary>
internal static class MatrixFile
{
    private const int CellsAtOnce = 1 << 17;

    public static void Write(FeatureMatrix matrix, string path, Execution execution, string corner = "sample")
    {
        OutputFile.RefuseToOverwrite(path, matrix.Origin.Files);
        if (path.EndsWith(BinaryMatrix.Extension, StringComparison.OrdinalIgnoreCase))
        {
            OutputFile.Write(path, stream => BinaryMatrix.Write(matrix, stream));
            return;
        }

        TableFile.Write(path, (stream, separator) =>
        {
            stream.Write(Encoding.UTF8.GetBytes(TableFile.Line(matrix.Features.Prepend(corner), separator)));
            int rowsAtOnce = Math.Max(16, CellsAtOnce / Math.Max(1, matrix.FeatureCount));
            ArrayBufferWriter<byte>[] rows =
            [
                .. Enumerable
                    .Range(0, Math.Min(rowsAtOnce, matrix.SampleCount))
                    .Select(_ => new ArrayBufferWriter<byte>()),
            ];
            for (int first = 0; first < matrix.SampleCount; first += rows.Length)
            {
                int count = Math.Min(rows.Length, matrix.SampleCount - first);
                execution.For(count, i => FormatRow(matrix, first + i, separator, rows[i]));
                for (int i = 0; i < count; i++)
                    stream.Write(rows[i].WrittenSpan);
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FormatRow(FeatureMatrix matrix, int sample, char separator, ArrayBufferWriter<byte> row)
    {
        row.ResetWrittenCount();
        Encoding.UTF8.GetBytes(CellText.Escape(matrix.Samples[sample], separator), row);
        for (int j = 0; j < matrix.FeatureCount; j++)
        {
            Span<byte> cell = row.GetSpan(32);
            cell[0] = (byte)separator;
            matrix.Values[j][sample].TryFormat(cell[1..], out int length, "g", CultureInfo.InvariantCulture);
            row.Advance(1 + length);
        }

        row.Write("\n"u8);
    }
}
