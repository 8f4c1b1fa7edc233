using Parquet;
using Parquet.Schema;

namespace CorrAdjustNet;

/// <summary>The export as Parquet, with the text table's columns. A missing value is null.</summary>
internal static class PairParquet
{
    private const int RowsPerGroup = 1 << 18;

    public static async Task<long> WriteAsync(PairExport export, Stream stream)
    {
        DataField[] labels = [.. PairFile.LabelHeadings.Select(name => new DataField<string>(name))];
        DataField[] statistics =
        [
            .. PairFile
                .StatisticHeadings(export)
                .Select(DataField (name, n) => n % 2 == 0 ? new DataField<float?>(name) : new DataField<double?>(name)),
        ];
        DataField[] flags = [.. PairFile.FlagHeadings(export).Select(name => new DataField<sbyte>(name))];
        IReadOnlyList<string>[] texts = PairFile.Labels(export.Index.Features);
        long written = 0;
        await using ParquetWriter writer = await ParquetWriter
            .CreateAsync(new ParquetSchema([.. labels, .. statistics, .. flags]), stream)
            .ConfigureAwait(false);
        foreach (ArraySegment<RankedPair> run in export.Runs(RowsPerGroup))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            for (int c = 0; c < labels.Length; c++)
            {
                await group
                    .WriteAsync(
                        labels[c],
                        run.Select(pair => texts[c / 2][c % 2 == 0 ? pair.First : pair.Second]).ToArray()
                    )
                    .ConfigureAwait(false);
            }
            for (int c = 0; c < statistics.Length; c += 2)
            {
                bool isRaw = c == statistics.Length - 2;
                CorrelationPValues pValues = isRaw ? export.RawPValues : export.CleanPValues!;
                float[] corrs = [.. run.Select(pair => isRaw ? pair.Other : pair.Value)];
                await group
                    .WriteAsync<float>(statistics[c], Array.ConvertAll(corrs, r => float.IsNaN(r) ? (float?)null : r))
                    .ConfigureAwait(false);
                await group
                    .WriteAsync<double>(
                        statistics[c + 1],
                        Array.ConvertAll(corrs, r => pValues.Of(r) is var p && double.IsNaN(p) ? (double?)null : p)
                    )
                    .ConfigureAwait(false);
            }

            foreach (var (c, collection) in export.Index.Collections.Index())
            {
                sbyte[] flag = [.. run.Select(pair => (sbyte)collection.Masks.Flag(pair.First, pair.Second))];
                await group.WriteAsync<sbyte>(flags[2 * c], flag).ConfigureAwait(false);
                await group
                    .WriteAsync<sbyte>(
                        flags[2 * c + 1],
                        run.Select((pair, n) => (sbyte)collection.Masks.TrainVal(pair.First, pair.Second, flag[n]))
                            .ToArray()
                    )
                    .ConfigureAwait(false);
            }

            written += run.Count;
        }

        return written;
    }
}
