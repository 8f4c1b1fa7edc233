using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace CorrAdjustNet;

/// <summary>The export as Parquet, with the text table's columns. A missing value is null.</summary>
internal static class PairParquet
{
    private const int RowsPerGroup = 1 << 17;

    public static async Task<long> WriteAsync(PairExport export, Stream stream)
    {
        DataField[] labels = [.. PairFile.LabelHeadings.Select(name => new DataField<string>(name))];
        DataField[] statistics = [.. PairFile.StatisticHeadings(export).Select(StatisticField)];
        DataField[] flags = [.. PairFile.FlagHeadings(export).Select(name => new DataField<sbyte>(name))];
        var schema = new ParquetSchema([.. labels, .. statistics, .. flags]);

        long written = 0;
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(schema, stream);
        foreach (ArraySegment<RankedPair> run in export.Runs(RowsPerGroup))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            var rows = new RowGroup(group, new Queue<DataField>(schema.DataFields), run);
            foreach (IReadOnlyList<string> texts in PairFile.Labels(export.Index.Features))
                await rows.WriteLabels(texts);
            if (export.CleanPValues is { } clean)
                await rows.WriteStatistics(pair => pair.Value, clean, export.HasAdjustedPValues);
            await rows.WriteStatistics(pair => pair.Other, export.RawPValues, export.HasAdjustedPValues);
            foreach (CollectionIndex collection in export.Index.Collections)
                await rows.WriteFlags(collection.Masks);
            written += run.Count;
        }

        return written;
    }

    private static DataField StatisticField(string name) =>
        name.StartsWith("corr", StringComparison.Ordinal) ? new DataField<float?>(name) : new DataField<double?>(name);

    /// <summary>Each method writes the next few columns.</summary>
    private sealed class RowGroup(ParquetRowGroupWriter group, Queue<DataField> fields, ArraySegment<RankedPair> pairs)
    {
        public async Task WriteLabels(IReadOnlyList<string> texts)
        {
            await group.WriteAsync(fields.Dequeue(), pairs.Select(pair => texts[pair.First]).ToArray());
            await group.WriteAsync(fields.Dequeue(), pairs.Select(pair => texts[pair.Second]).ToArray());
        }

        public async Task WriteStatistics(Func<RankedPair, float> correlationOf, PairPValues pValues, bool adjusts)
        {
            float[] corrs = [.. pairs.Select(correlationOf)];
            await group.WriteAsync<float>(fields.Dequeue(), Array.ConvertAll(corrs, OrNull));
            double[] chances = [.. pairs.Select((pair, n) => pValues.Of(corrs[n], pair.First, pair.Second))];
            await group.WriteAsync<double>(fields.Dequeue(), Array.ConvertAll(chances, OrNull));
            if (adjusts)
            {
                await group.WriteAsync<double>(
                    fields.Dequeue(),
                    Array.ConvertAll(chances, chance => OrNull(pValues.Adjusted(chance)))
                );
            }
        }

        public async Task WriteFlags(PairMasks masks)
        {
            sbyte[] flags = [.. pairs.Select(pair => (sbyte)masks.Flag(pair.First, pair.Second))];
            sbyte[] subsets = [.. pairs.Select((pair, n) => (sbyte)masks.TrainVal(pair.First, pair.Second, flags[n]))];
            await group.WriteAsync<sbyte>(fields.Dequeue(), flags);
            await group.WriteAsync<sbyte>(fields.Dequeue(), subsets);
        }

        private static T? OrNull<T>(T value)
            where T : struct, INumber<T> => T.IsNaN(value) ? null : value;
    }
}
