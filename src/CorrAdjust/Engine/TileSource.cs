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

    /// <summary>The matrix at a collection's sampled pairs, to rounding.</summary>
    public abstract float[] AtSample(int collection);

    public virtual void Dispose() { }
}

/// <summary>Correlations that the caller has computed, in upper-triangle row order.</summary>
internal sealed class FlatTiles(PairIndex index, float[] corrs) : TileSource
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        TileLayout layout = index.Layout;
        int[] rows = layout.Bands[layout.Tiles[tile].Row];
        int[] columns = layout.Bands[layout.Tiles[tile].Column];
        scratch.Clear();
        for (int r = 0; r < rows.Length; r++)
        {
            long origin = Pairs.Index(rows[r], 0, layout.FeatureCount);
            for (int c = columns.Length - 1; c >= 0 && columns[c] > rows[r]; c--)
                scratch[r * Tile.Side + c] = corrs[origin + columns[c]];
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
