using System.Numerics;

namespace CorrAdjustNet;

/// <summary>Count vectors of Depth numbers in an array, each either in one piece or spread across the others.</summary>
/// <param name="Values">The numbers.</param>
/// <param name="Count">How many vectors.</param>
/// <param name="Depth">How long each is.</param>
/// <param name="Stride">
/// From one piece to the next: between vectors, or if they are spread, between their entries.
/// </param>
/// <param name="AreSpread">Whether entry k of all vectors makes a piece.</param>
internal sealed record VectorSet<T>(ReadOnlyMemory<T> Values, int Count, int Depth, int Stride, bool AreSpread = false)
{
    /// <summary>The rows of the matrix whose columns these are.</summary>
    public VectorSet<T> Transposed() => new(Values, Depth, Count, Stride, !AreSpread);
}

/// <summary>
/// General matrix products on <see cref="GramKernel"/>. Neither threads nor the vector width change a result.
/// </summary>
internal static class MatrixProduct
{
    // The kernel takes whole strips of rows.
    private const int FewestRows = 16;

    /// <summary>
    /// result[j·stride + i] = leftᵢ · rightⱼ. The left set is packed whole, so it should be the smaller.
    /// </summary>
    public static void Dots<T>(VectorSet<T> left, VectorSet<T> right, Memory<T> result, int stride, Execution execution)
        where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Depth, left.Depth);
        int leftBands = Tile.BandsFor(left.Count);
        using var lefts = new Panel<T>(leftBands, left.Depth);
        using var rights = new Panel<T>(execution.Threads, left.Depth);
        using var tiles = new AlignedBuffer<T>((long)execution.Threads * Tile.Cells);
        execution.For(leftBands, band => Pack(left, band * Tile.Side, Tile.Side, lefts, band));

        // A small product is cut finer, so that every thread has a part.
        int rowsPerJob = Math.Clamp(
            right.Count / (2 * execution.Threads) / FewestRows * FewestRows,
            FewestRows,
            Tile.Side
        );
        execution.ForWorkers((right.Count + rowsPerJob - 1) / rowsPerJob, MultiplyRows);

        void MultiplyRows(int worker, int job)
        {
            int top = job * rowsPerJob;
            int rows = Math.Min(rowsPerJob, right.Count - top);
            Pack(right, top, rowsPerJob, rights, worker);
            Span<T> tile = tiles.Slice((long)worker * Tile.Cells, Tile.Cells);
            for (int leftBand = 0; leftBand < leftBands; leftBand++)
            {
                GramKernel.Multiply(execution.Width, rights.Band(worker), lefts.Band(leftBand), rows, [], tile);
                int first = leftBand * Tile.Side;
                int columns = Math.Min(Tile.Side, left.Count - first);
                for (int row = 0; row < rows; row++)
                    tile.Slice(row * Tile.Side, columns).CopyTo(result.Span[((top + row) * stride + first)..]);
            }
        }
    }

    /// <summary>left · right.</summary>
    public static Columns Of(Columns left, Columns right, Execution execution) =>
        Dots(VectorsOf(left).Transposed(), VectorsOf(right), execution);

    /// <summary>left · right, where the left one is too large to be packed whole.</summary>
    public static Columns OfLarge(Columns left, Columns right, Execution execution) =>
        Dots(VectorsOf(right), VectorsOf(left).Transposed(), execution).Transpose();

    /// <summary>leftᵀ · right.</summary>
    public static Columns OfTransposed(Columns left, Columns right, Execution execution) =>
        Dots(VectorsOf(left), VectorsOf(right), execution);

    /// <summary>left · rightᵀ.</summary>
    public static Columns WithTransposed(Columns left, Columns right, Execution execution) =>
        Dots(VectorsOf(left).Transposed(), VectorsOf(right).Transposed(), execution);

    private static VectorSet<double> VectorsOf(Columns matrix) =>
        new(matrix.Values, matrix.Count, matrix.Rows, matrix.Rows);

    private static Columns Dots(VectorSet<double> left, VectorSet<double> right, Execution execution)
    {
        var product = new Columns(left.Count, right.Count);
        if (left.Depth > 0)
            Dots(left, right, product.Values, product.Rows, execution);
        return product;
    }

    private static void Pack<T>(VectorSet<T> vectors, int first, int seats, Panel<T> panel, int panelBand)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> values = vectors.Values.Span;
        int count = Math.Min(seats, vectors.Count - first);
        if (vectors.AreSpread)
        {
            for (int k = 0; k < vectors.Depth; k++)
                panel.SetRow(panelBand, k, values.Slice(k * vectors.Stride + first, count));
            return;
        }

        for (int seat = 0; seat < seats; seat++)
        {
            ReadOnlySpan<T> vector = seat < count ? values.Slice((first + seat) * vectors.Stride, vectors.Depth) : [];
            panel.SetColumn(panelBand * Tile.Side + seat, vector);
        }
    }
}
