using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// A group's correlations in its resamples, for little more than the price of one matrix. A resample's sum of products
/// is that of all blocks, less those that it leaves out. Ranks and biweights stay those of the whole group.
/// </summary>
internal sealed class ResampledGroup : ResampledTiles
{
    // With less of its variance left, rounding would decide a feature's correlations. They count as 0.
    private const double LeastVarianceLeft = 1e-3;

    private readonly TileLayout layout;
    private readonly Resamples resamples;
    private readonly VectorWidth width;
    private readonly Panel<float>[] blocks;

    private readonly ResampleMoments standardising;
    private readonly ResampledPairs pairs;

    public ResampledGroup(TileLayout layout, ICorrelated group, Resamples resamples, Execution execution)
    {
        this.layout = layout;
        this.resamples = resamples;
        width = execution.Width;
        blocks = Array.ConvertAll(resamples.Blocks, rows => new Panel<float>(layout.Bands.Length, rows.Length));
        standardising = new ResampleMoments(
            layout.Slots,
            new float[resamples.Count * layout.Slots],
            new float[resamples.Count * layout.Slots]
        );
        pairs = new ResampledPairs(resamples, layout.Slots, group.Depth, Padded);
        execution.For(layout.Bands.Length, band => Pack(band, group));
    }

    public override int Count => resamples.Count;

    public override int ScratchLength => blocks.Length * Stride;

    public static long Bytes(int slots, int depth, int resamples) =>
        (long)slots * sizeof(float) * (2L * depth + 4L * resamples + 32);

    public override void Fill(int tile, Span<float> scratch, Span<float> stack)
    {
        var (rowBand, columnBand) = layout.Tiles[tile];
        int rows = layout.RowsOf(tile);
        foreach (var (n, block) in blocks.Index())
            GramKernel.Multiply(width, block, rowBand, columnBand, rows, [], TileIn(scratch, n));

        ResampleKernel.Run(
            width,
            resamples,
            standardising,
            (rowBand * Tile.Side, columnBand * Tile.Side, rows),
            scratch,
            stack
        );
    }

    public override void At(Link link, Span<float> byResample) =>
        pairs.At(layout.SlotOf[link.First], layout.SlotOf[link.Second], byResample);

    public override void Dispose()
    {
        Array.ForEach(blocks, block => block.Dispose());
        pairs.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(int band, ICorrelated group)
    {
        int[] features = layout.Bands[band];
        double[] column = new double[group.Depth];

        var moments = new Moments[blocks.Length];
        for (int seat = 0; seat < Tile.Side; seat++)
        {
            if (seat < features.Length)
                group.Standardize(features[seat], column);
            else
                Array.Clear(column);

            int slot = band * Tile.Side + seat;
            Span<float> narrowed = pairs.ValuesOf(slot);
            for (int block = 0; block < blocks.Length; block++)
            {
                int[] rows = resamples.Blocks[block];
                moments[block] = default;
                for (int n = 0; n < rows.Length; n++)
                {
                    narrowed[n] = (float)column[rows[n]];
                    moments[block] += Moments.Of(narrowed[n]);
                }

                blocks[block].SetColumn(slot, narrowed[..rows.Length]);
                narrowed = narrowed[rows.Length..];
            }

            Standardize(slot, moments);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardize(int slot, Moments[] byBlock)
    {
        Moments all = default;
        foreach (Moments block in byBlock)
            all += block;

        Span<float> shifts = pairs.ShiftsOf(slot);
        Span<float> scales = pairs.ScalesOf(slot);
        shifts.Clear();
        scales.Clear();

        for (int resample = 0; resample < Count; resample++)
        {
            Moments kept = all;
            foreach (int block in resamples.LeftOut[resample])
                kept -= byBlock[block];

            double shift = kept.Sum / Math.Sqrt(kept.Count);
            double variance = kept.Squares - shift * shift;
            standardising.Shifts[resample * layout.Slots + slot] = shifts[resample] = (float)shift;
            standardising.Scales[resample * layout.Slots + slot] = scales[resample] =
                variance < LeastVarianceLeft ? 0 : (float)(1 / Math.Sqrt(variance));
        }
    }

    private readonly record struct Moments(int Count, double Sum, double Squares)
    {
        public static Moments operator +(Moments a, Moments b) =>
            new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

        public static Moments operator -(Moments a, Moments b) =>
            new(a.Count - b.Count, a.Sum - b.Sum, a.Squares - b.Squares);

        public static Moments Of(double value) => new(1, value, value * value);
    }
}
