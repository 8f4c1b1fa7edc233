using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace CorrAdjustNet;

/// <summary>
/// The export as delimited text. Blocks of rows are formatted in parallel while the previous ones are written.
/// </summary>
internal sealed class PairText
{
    private const int Blocks = 32;
    private const int RowsPerBlock = 4096;
    private readonly PairExport export;
    private readonly byte separator;
    private readonly byte[] labels;

    // Where each feature's id, name and type start in labels; each ends with a separator.
    private readonly int[] starts;
    private readonly int longestRow;

    public PairText(PairExport export, char separator)
    {
        this.export = export;
        this.separator = (byte)separator;
        IReadOnlyList<string>[] columns = PairFile.Labels(export.Index.Features);
        var text = new ArrayBufferWriter<byte>();
        starts = new int[3 * columns[0].Count + 1];
        for (int n = 0; n < starts.Length - 1; n++)
        {
            Encoding.UTF8.GetBytes(CellText.Escape(columns[n % 3][n / 3], separator) + separator, text);
            starts[n + 1] = text.WrittenCount;
        }

        labels = [.. text.WrittenSpan, .. new byte[Vector128<byte>.Count]];
        longestRow =
            6 * starts.Zip(starts.Skip(1), (start, end) => end - start).Max()
            + 192
            + 6 * export.Index.Collections.Length;
    }

    public long Write(Stream stream)
    {
        stream.Write(
            Encoding.UTF8.GetBytes(
                TableFile.Line(
                    [
                        .. PairFile.LabelHeadings,
                        .. PairFile.StatisticHeadings(export),
                        .. PairFile.FlagHeadings(export),
                    ],
                    (char)separator
                )
            )
        );
        ArrayBufferWriter<byte>[] filling = NewBlocks();
        ArrayBufferWriter<byte>[] full = NewBlocks();
        long written = 0;
        foreach (ArraySegment<RankedPair> run in export.Runs(Blocks * RowsPerBlock))
        {
            export.Execution.For(1 + (run.Count + RowsPerBlock - 1) / RowsPerBlock, job =>
            {
                if (job == 0)
                {
                    Drain(full, stream);
                }
                else
                {
                    Format(
                        run.AsSpan(
                            (job - 1) * RowsPerBlock,
                            Math.Min(RowsPerBlock, run.Count - (job - 1) * RowsPerBlock)
                        ),
                        filling[job - 1]
                    );
                }
            });
            (filling, full) = (full, filling);
            written += run.Count;
        }

        Drain(full, stream);
        return written;
    }

    private static ArrayBufferWriter<byte>[] NewBlocks() =>
        [.. Enumerable.Range(0, Blocks).Select(_ => new ArrayBufferWriter<byte>())];

    private static void Drain(ArrayBufferWriter<byte>[] blocks, Stream stream)
    {
        foreach (ArrayBufferWriter<byte> block in blocks)
        {
            stream.Write(block.WrittenSpan);
            block.ResetWrittenCount();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Format(ReadOnlySpan<RankedPair> pairs, ArrayBufferWriter<byte> block)
    {
        // Looked up first, so that the cache misses of many rows overlap.
        CollectionIndex[] collections = export.Index.Collections;
        sbyte[] flags = new sbyte[pairs.Length * collections.Length];
        for (int c = 0; c < collections.Length; c++)
        {
            for (int n = 0; n < pairs.Length; n++)
                flags[n * collections.Length + c] = (sbyte)collections[c].Masks.Flag(pairs[n].First, pairs[n].Second);
        }

        // Likewise, a loop of p-values alone overlaps their long chains of arithmetic.
        double[] pValues = ArrayPool<double>.Shared.Rent(2 * pairs.Length);
        for (int n = 0; n < pairs.Length; n++)
        {
            pValues[2 * n] = export.CleanPValues?.Of(pairs[n].Value, pairs[n].First, pairs[n].Second) ?? 0;
            pValues[2 * n + 1] = export.RawPValues.Of(pairs[n].Other, pairs[n].First, pairs[n].Second);
        }
        for (int n = 0; n < pairs.Length; n++)
        {
            RankedPair pair = pairs[n];
            Span<byte> row = block.GetSpan(longestRow);
            int at = 0;
            for (int column = 0; column < 6; column++)
            {
                int label = 3 * (column % 2 == 0 ? pair.First : pair.Second) + column / 2;
                int start = starts[label];
                int length = starts[label + 1] - start;

                // Labels are short: copying whole vectors and overwriting the excess beats a call.
                for (int done = 0; done < length; done += Vector128<byte>.Count)
                    Vector128.Create(labels, start + done).CopyTo(row[(at + done)..]);
                at += length;
            }

            if (export.CleanPValues is { } clean)
                at += Statistics(row[at..], pair.Value, pValues[2 * n], clean);
            at += Statistics(row[at..], pair.Other, pValues[2 * n + 1], export.RawPValues);
            for (int c = 0; c < collections.Length; c++)
            {
                int flag = flags[n * collections.Length + c];
                at += Small(row[at..], flag);
                at += Small(row[at..], collections[c].Masks.TrainVal(pair.First, pair.Second, flag));
            }

            row[at - 1] = (byte)'\n';
            block.Advance(at);
        }

        ArrayPool<double>.Shared.Return(pValues);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Statistics(Span<byte> row, float correlation, double pValue, PairPValues family)
    {
        int at = ShortNumber.WriteCorrelation(row, correlation);
        row[at++] = separator;
        at += ShortNumber.WriteProbability(row[at..], pValue);
        row[at++] = separator;
        if (!export.HasAdjustedPValues)
            return at;
        at += ShortNumber.WriteProbability(row[at..], family.Adjusted(pValue));
        row[at++] = separator;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Small(Span<byte> row, int value)
    {
        int sign = value < 0 ? 1 : 0;
        row[0] = (byte)'-';
        row[sign] = (byte)('0' + (value & 1));
        row[sign + 1] = separator;
        return sign + 2;
    }
}
