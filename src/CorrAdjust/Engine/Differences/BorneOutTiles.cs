using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Statistics of differences after PCs were removed, held to twice what the Raw data shows in the same direction. A PC may mix
/// a module that differs with other programmes, and removing it then passes that difference on to pairs that have none.
/// </summary>
internal sealed class BorneOutTiles(TileSource clean, TileSource raw) : TileSource
{
    // A confounder that makes half of two features' variance weakens their difference by less.
    private const float MostGain = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        ReadOnlySpan<float> after = clean.Get(tile, scratch);
        ReadOnlySpan<float> before = raw.Get(tile, stackalloc float[Tile.Cells]);
        for (int cell = 0; cell < Tile.Cells; cell += Vector<float>.Count)
        {
            // A NaN stays one.
            Vector<float> limit = MostGain * Vector.Create(before[cell..]);
            Vector<float> atMost = Vector.Min(Vector.Create(after[cell..]), Vector.Max(limit, Vector<float>.Zero));
            Vector.Max(atMost, Vector.Min(limit, Vector<float>.Zero)).CopyTo(scratch[cell..]);
        }

        return scratch;
    }
}
