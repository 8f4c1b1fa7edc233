namespace CorrAdjustNet;

/// <summary>Supplies a matrix of correlations tile by tile, as each of several resamples has it.</summary>
internal abstract class ResampledTiles : IDisposable
{
    /// <summary>From one tile to the next in a stack. The gap keeps their rows from evicting each other from the cache.</summary>
    public const int Stride = Tile.Cells + Tile.Side + 16;

    public abstract int Count { get; }

    /// <summary>The numbers of scratch space that <see cref="Fill"/> needs.</summary>
    public abstract int ScratchLength { get; }

    /// <summary>The count, rounded up to whole vectors.</summary>
    public int Padded => (Count + 15) / 16 * 16;

    /// <summary>Whether the values are Fisher's z, which ranks as r does, and not r itself.</summary>
    public virtual bool IsOnFisherScale => false;

    public static Span<float> TileIn(Span<float> stack, int position) => stack.Slice(position * Stride, Tile.Cells);

    /// <summary>Writes a stack with the tile of each resample.</summary>
    public abstract void Fill(int tile, Span<float> scratch, Span<float> stack);

    /// <summary>One pair's value in each resample, to rounding. The span holds <see cref="Padded"/> numbers.</summary>
    public abstract void At(Link link, Span<float> byResample);

    public abstract void Dispose();
}
