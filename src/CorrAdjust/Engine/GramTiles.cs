using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The tiles of XᵀX in single precision. Those chosen for keeping are computed once; the rest on every visit, by the
/// same arithmetic, so that the memory budget cannot change a result.
/// </summary>
internal sealed class GramTiles : TileSource
{
    public const long TileBytes = Tile.Cells * sizeof(float);
    private readonly TileLayout layout;
    private readonly VectorWidth width;
    private readonly Panel<float> panel;
    private readonly float[][] atSamples;
    private readonly int[] shelfOf;
    private readonly bool[] isReady;
    private AlignedBuffer<float>? shelves;

    /// <param name="layout">The tiles.</param>
    /// <param name="samples">The pairs that <see cref="AtSample"/> serves.</param>
    /// <param name="depth">The rows of X.</param>
    /// <param name="fill">Writes a feature's column of X.</param>
    /// <param name="execution">How to run.</param>
    public GramTiles(
        TileLayout layout,
        IReadOnlyList<PairSample> samples,
        int depth,
        Action<int, Span<double>> fill,
        Execution execution
    )
    {
        this.layout = layout;
        width = execution.Width;
        shelfOf = new int[layout.Tiles.Length];
        isReady = new bool[layout.Tiles.Length];
        Array.Fill(shelfOf, -1);
        panel = new Panel<float>(layout.Bands.Length, depth);
        using var bySlot = new AlignedBuffer<float>((long)layout.Slots * depth);
        execution.For(layout.Bands.Length, band =>
        {
            double[] column = new double[depth];
            for (int seat = 0, slot = band * Tile.Side; seat < Tile.Side; seat++, slot++)
            {
                if (seat < layout.Bands[band].Length)
                    fill(layout.Bands[band][seat], column);
                else
                    Array.Clear(column);
                panel.SetColumn(slot, Narrow(column, bySlot.Slice((long)slot * depth, depth)));
            }
        });
        atSamples = [.. samples.Select(sample => new float[sample.Count])];
        for (int c = 0; c < samples.Count; c++)
        {
            execution.ForBlocks(samples[c].Count, 4096, (start, end) =>
                AddProducts(samples[c], bySlot, depth, start, atSamples[c].AsSpan(start..end))
            );
        }
    }

    public static long Bytes(TileLayout layout, int depth) => 2L * layout.Slots * depth * sizeof(float);

    /// <summary>Correlations: each column is centred and scaled to unit length, and an undefined one is NaN.</summary>
    public static GramTiles OfCorrelations(
        TileLayout layout,
        IReadOnlyList<PairSample> samples,
        GroupData group,
        Execution execution
    ) => new(layout, samples, group.Rows.Length, group.Standardize, execution);

    /// <summary>Adds the product of each sampled pair's columns, from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(
        PairSample sample,
        AlignedBuffer<float> bySlot,
        int depth,
        int start,
        Span<float> sums
    )
    {
        for (int n = 0; n < sums.Length; n++)
        {
            sums[n] += Vectors.Dot<float>(
                bySlot.Slice((long)sample.Rows[start + n] * depth, depth),
                bySlot.Slice((long)sample.Columns[start + n] * depth, depth)
            );
        }
    }

    /// <summary>Keeps these tiles once they are computed. Call it once, before any pass.</summary>
    public void Keep(IReadOnlyList<int> tiles)
    {
        for (int shelf = 0; shelf < tiles.Count; shelf++)
            shelfOf[tiles[shelf]] = shelf;
        shelves = new AlignedBuffer<float>((long)tiles.Count * Tile.Cells);
    }

    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        Span<float> target = shelfOf[tile] < 0 ? scratch : shelves!.Slice((long)shelfOf[tile] * Tile.Cells, Tile.Cells);
        if (isReady[tile])
            return target;
        var (row, column) = layout.Tiles[tile];
        GramKernel.Multiply(width, panel, row, column, layout.Bands[row].Length, [], target);
        isReady[tile] = shelfOf[tile] >= 0;
        return target;
    }

    public override ReadOnlySpan<float> IfStored(int tile) =>
        isReady[tile] ? shelves!.Slice((long)shelfOf[tile] * Tile.Cells, Tile.Cells) : [];

    public override float[] AtSample(int collection) => atSamples[collection];

    public override void Dispose()
    {
        panel.Dispose();
        shelves?.Dispose();
        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<float> Narrow(double[] values, Span<float> target)
    {
        for (int i = 0; i < values.Length; i++)
            target[i] = (float)values[i];
        return target;
    }
}
