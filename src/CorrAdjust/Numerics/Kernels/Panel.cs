using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Work is cut into tiles of Side × Side cells; the Side columns along one edge are a band.</summary>
internal static class Tile
{
    public const int Side = 128;
    public const int Cells = Side * Side;
    public const int WordsPerRow = Side / 64;
    public const int Words = Side * WordsPerRow;

    public static int BandsFor(int columns) => (columns + Side - 1) / Side;
}

/// <summary>
/// A depth × (bands·Side) matrix packed for <see cref="GramKernel"/>: columns in strips one cache line wide, each strip
/// contiguous over the depth.
/// </summary>
internal sealed class Panel<T>(int bands, int depth) : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private readonly AlignedBuffer<T> cells = new((long)bands * Tile.Side * depth);

    public static int Strip => 64 / Unsafe.SizeOf<T>();

    public int Depth => depth;

    public Span<T> Band(int band) => cells.Slice((long)band * Tile.Side * depth, Tile.Side * depth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetColumn(int column, ReadOnlySpan<T> values)
    {
        var strip = cells.Slice((long)(column / Strip) * Strip * depth, Strip * depth);
        for (int k = 0, at = column % Strip; k < depth; k++, at += Strip)
            strip[at] = k < values.Length ? values[k] : T.Zero;
    }

    /// <summary>Sets one band's cells at depth k; cells beyond the values given become zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRow(int band, int k, ReadOnlySpan<T> values)
    {
        var target = Band(band);
        for (int c = 0; c < Tile.Side; c++)
            target[(c / Strip * depth + k) * Strip + c % Strip] = c < values.Length ? values[c] : T.Zero;
    }

    public void Dispose() => cells.Dispose();
}
