using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    public static int Strip => Vector512<T>.Count;

    public int Depth => depth;

    public Span<T> Band(int band) => cells.Slice((long)band * Tile.Side * depth, Tile.Side * depth);

    /// <summary>Its values are <see cref="Strip"/> apart.</summary>
    public ReadOnlySpan<T> Column(int column) =>
        cells.Slice((long)(column / Strip) * Strip * depth, Strip * depth)[(column % Strip)..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void SetColumn(int column, ReadOnlySpan<T> values)
    {
        int given = Math.Min(depth, values.Length);
        fixed (
            T* source = values,
                strip = cells.Slice((long)(column / Strip) * Strip * depth, Strip * depth)
        )
        {
            T* cell = strip + column % Strip;
            for (int k = 0; k < given; k++, cell += Strip)
                *cell = source[k];
            for (int k = given; k < depth; k++, cell += Strip)
                *cell = T.Zero;
        }
    }

    /// <summary>Sets one band's cells at depth k; cells beyond the values given become zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRow(int band, int k, ReadOnlySpan<T> values)
    {
        Span<T> target = Band(band);
        for (int first = 0; first < Tile.Side; first += Strip)
        {
            Span<T> line = target.Slice(first * depth + k * Strip, Strip);
            if (first + Strip <= values.Length)
            {
                Vector512.Create(values[first..]).CopyTo(line);
                continue;
            }

            line.Clear();
            if (first < values.Length)
                values[first..].CopyTo(line);
        }
    }

    public void Dispose() => cells.Dispose();
}
