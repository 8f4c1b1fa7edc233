using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The tiles of XᵀX in single precision. Those chosen for storing are computed once; the rest on every visit, by the
/// same arithmetic, so that the memory budget cannot change a result.
/// </summary>
internal sealed class GramTiles : CorrelationTiles
{
    public const long TileBytes = Tile.Cells * sizeof(float);
    private const int NotStored = -1;
    private const int SampledPairsPerJob = 4096;

    private readonly TileLayout layout;
    private readonly VectorWidth width;
    private readonly Panel<float> panel;
    private readonly float[][] atSamples;

    // By tile: its place in the store, and whether that has been filled.
    private readonly int[] placeOf;
    private readonly bool[] isReady;
    private AlignedBuffer<float>? store;

    /// <param name="layout">The tiles.</param>
    /// <param name="samples">The pairs that <see cref="AtSample"/> serves.</param>
    /// <param name="depth">The rows of X.</param>
    /// <param name="fill">Writes some features' columns of X, one after the other.</param>
    /// <param name="execution">How to run.</param>
    public GramTiles(
        TileLayout layout,
        IReadOnlyList<PairSample> samples,
        int depth,
        Action<int[], Memory<double>> fill,
        Execution execution
    )
    {
        this.layout = layout;
        width = execution.Width;
        placeOf = new int[layout.Tiles.Length];
        Array.Fill(placeOf, NotStored);
        isReady = new bool[layout.Tiles.Length];
        panel = new Panel<float>(layout.Bands.Length, depth);

        using var bySlot = new AlignedBuffer<float>((long)layout.Slots * depth);
        execution.For(layout.Bands.Length, FillBand);
        atSamples = [.. samples.Select(ProductsAt)];

        void FillBand(int band)
        {
            int[] features = layout.Bands[band];
            double[] block = ArrayPool<double>.Shared.Rent(Tile.Side * depth);
            fill(features, block.AsMemory(0, features.Length * depth));
            block.AsSpan(features.Length * depth, (Tile.Side - features.Length) * depth).Clear();
            for (int seat = 0; seat < Tile.Side; seat++)
            {
                int slot = band * Tile.Side + seat;
                Span<float> narrowed = bySlot.Slice((long)slot * depth, depth);
                Vectors.Narrow(block.AsSpan(seat * depth, depth), narrowed);
                panel.SetColumn(slot, narrowed);
            }

            ArrayPool<double>.Shared.Return(block);
        }

        float[] ProductsAt(PairSample sample)
        {
            float[] sums = new float[sample.Count];
            execution.ForBlocks(sample.Count, SampledPairsPerJob, (start, end) =>
                AddProducts(sample, bySlot, depth, start, sums.AsSpan(start..end))
            );
            return sums;
        }
    }

    /// <summary>The same, one feature's column at a time.</summary>
    public GramTiles(
        TileLayout layout,
        IReadOnlyList<PairSample> samples,
        int depth,
        Action<int, Span<double>> fill,
        Execution execution
    )
        : this(layout, samples, depth, OneByOne(fill, depth), execution) { }

    public static long Bytes(TileLayout layout, int depth) => 2L * layout.Slots * depth * sizeof(float);

    /// <summary>Those of an undefined feature are NaN.</summary>
    public static GramTiles OfCorrelations(
        TileLayout layout,
        IReadOnlyList<PairSample> samples,
        ICorrelated group,
        Execution execution
    ) => new(layout, samples, group.Depth, group.Standardize, execution);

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
            Span<float> first = bySlot.Slice((long)sample.Rows[start + n] * depth, depth);
            Span<float> second = bySlot.Slice((long)sample.Columns[start + n] * depth, depth);
            sums[n] += Vectors.Dot<float>(first, second);
        }
    }

    /// <summary>Stores these tiles once they are computed.</summary>
    public void Store(IReadOnlyList<int> tiles)
    {
        Debug.Assert(store is null, "The stored tiles are chosen once, before any pass.");
        for (int place = 0; place < tiles.Count; place++)
            placeOf[tiles[place]] = place;
        store = new AlignedBuffer<float>((long)tiles.Count * Tile.Cells);
    }

    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        if (isReady[tile])
            return Stored(tile);
        bool isStored = placeOf[tile] != NotStored;
        Span<float> target = isStored ? Stored(tile) : scratch;
        var (row, column) = layout.Tiles[tile];
        GramKernel.Multiply(width, panel, row, column, layout.RowsOf(tile), [], target);
        isReady[tile] = isStored;
        return target;
    }

    public override float[] At(Link[] links, Execution execution)
    {
        float[] values = new float[links.Length];
        execution.ForBlocks(links.Length, SampledPairsPerJob, (start, end) =>
        {
            for (int n = start; n < end; n++)
                values[n] = GramKernel.Cell(panel, layout.SlotOf[links[n].First], layout.SlotOf[links[n].Second]);
        });
        return values;
    }

    public override ReadOnlySpan<float> IfStored(int tile) => isReady[tile] ? Stored(tile) : [];

    public override float[] AtSample(int collection) => atSamples[collection];

    public override void Dispose()
    {
        panel.Dispose();
        store?.Dispose();
        base.Dispose();
    }

    private static Action<int[], Memory<double>> OneByOne(Action<int, Span<double>> fill, int depth) =>
        (features, block) =>
        {
            for (int n = 0; n < features.Length; n++)
            {
                fill(features[n], block.Span.Slice(n * depth, depth));
            }
        };

    private Span<float> Stored(int tile) => store!.Slice((long)placeOf[tile] * Tile.Cells, Tile.Cells);
}
