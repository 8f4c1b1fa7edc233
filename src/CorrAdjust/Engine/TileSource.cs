using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Supplies a symmetric matrix tile by tile.</summary>
internal abstract class TileSource : IDisposable
{
    /// <summary>
    /// The tile, in the scratch space or elsewhere. Within a pass, each tile is asked for by one thread.
    /// </summary>
    public abstract ReadOnlySpan<float> Get(int tile, Span<float> scratch);

    /// <summary>Where the tile is kept, for prefetching; otherwise empty.</summary>
    public virtual ReadOnlySpan<float> IfStored(int tile) => [];

    /// <summary>
    /// The matrix at a collection's sampled pairs, to rounding. Only sources that are scored have it.
    /// </summary>
    public virtual float[] AtSample(int collection) => throw new NotSupportedException();

    public virtual void Dispose() { }
}

/// <summary>A source that can also give single pairs.</summary>
internal abstract class CorrelationTiles : TileSource
{
    /// <summary>Some pairs' values, exactly as their tiles have them.</summary>
    public abstract float[] At(Link[] links, Execution execution);
}

/// <summary>Correlations that the caller has computed, in upper-triangle row order.</summary>
internal sealed class FlatTiles(PairIndex index, float[] corrs) : TileSource
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        var (rows, columns) = index.Layout.FeaturesOf(tile);
        scratch.Clear();
        for (int row = 0; row < rows.Length; row++)
        {
            long origin = Pairs.Index(rows[row], 0, index.Features.Count);
            for (int column = columns.Length - 1; column >= 0 && columns[column] > rows[row]; column--)
                scratch[row * Tile.Side + column] = corrs[origin + columns[column]];
        }

        return scratch;
    }

    public override float[] AtSample(int collection)
    {
        PairSample sample = index.Collections[collection].Sample;
        int[] featureAt = index.Layout.FeatureAt;
        return
        [
            .. sample.Rows.Zip(sample.Columns, (row, column) =>
                corrs[Pairs.Index(featureAt[row], featureAt[column], index.Features.Count)]
            ),
        ];
    }
}

/// <summary>Another source's pairs, each passed through a function of its value and its two features.</summary>
internal sealed class ConvertedTiles(TileLayout layout, TileSource source, Func<float, int, int, float> convert)
    : TileSource
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        ReadOnlySpan<float> values = source.Get(tile, scratch);
        var (rows, columns) = layout.FeaturesOf(tile);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = columns.Length - 1; column >= 0 && columns[column] > rows[row]; column--)
            {
                int cell = row * Tile.Side + column;
                scratch[cell] = convert(values[cell], rows[row], columns[column]);
            }
        }

        return scratch;
    }
}
