using Parquet;
using Parquet.Schema;

namespace CorrAdjustNet;

/// <summary>Writes a table of texts, whole numbers and doubles as Parquet. A missing value is null.</summary>
internal static class ParquetTable
{
    private const int RowsPerGroup = 1 << 16;

    // On the thread pool, so that a caller's synchronisation context cannot deadlock it.
    public static void Write(PlainTable table, Stream stream) =>
        Task.Run(() => WriteAsync(table, stream)).GetAwaiter().GetResult();

    private static async Task WriteAsync(PlainTable table, Stream stream)
    {
        DataField[] fields = [.. table.Columns.Select(column => FieldOf(column.Name, column.Values))];
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        for (int start = 0; start < table.RowCount; start += RowsPerGroup)
        {
            Range rows = start..Math.Min(table.RowCount, start + RowsPerGroup);
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(table.Columns))
                await WriteColumn(group, field, column.Values, rows);
        }
    }

    private static DataField FieldOf(string name, Array values) =>
        values switch
        {
            double[] => new DataField<double?>(name),
            int?[] => new DataField<int?>(name),
            _ => new DataField<string>(name),
        };

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, Array values, Range rows) =>
        values switch
        {
            double[] numbers => group.WriteAsync<double>(field, Array.ConvertAll(numbers[rows], OrNull)),
            int?[] numbers => group.WriteAsync<int>(field, numbers[rows]),
            _ => group.WriteAsync(field, ((string[])values)[rows]),
        };

    private static double? OrNull(double number) => double.IsNaN(number) ? null : number;
}
