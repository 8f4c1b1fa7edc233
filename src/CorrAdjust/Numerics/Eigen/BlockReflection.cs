namespace CorrAdjustNet;

/// <summary>Applies several reflections U to both sides of a symmetric matrix at once: A becomes A − U·Wᵀ − W·Uᵀ.</summary>
internal sealed class BlockReflection(double[][] lower, int count, Execution execution) : IDisposable
{
    private const int Side = Tile.Side;

    private readonly double[][] u = Jagged.New<double>(count, Tile.BandsFor(lower.Length) * Side);
    private readonly double[][] w = Jagged.New<double>(count, Tile.BandsFor(lower.Length) * Side);

    // Each band of U with a column for each reflection; and the rows of (U, W) and of (W, U).
    private readonly Panel<double> across = new(Tile.BandsFor(lower.Length), Side);
    private readonly Panel<double> left = new(Tile.BandsFor(lower.Length), 2 * count);
    private readonly Panel<double> right = new(Tile.BandsFor(lower.Length), 2 * count);

    // By worker.
    private readonly Panel<double> packed = new(execution.Threads, Side);
    private readonly AlignedBuffer<double> tiles = new((long)execution.Threads * Tile.Cells);

    /// <summary>They are applied in the order of their numbers. An empty one changes nothing.</summary>
    public void Set(int number, ReadOnlySpan<double> reflector)
    {
        Array.Clear(u[number]);
        reflector.CopyTo(u[number]);
    }

    /// <summary>To so many leading rows and columns, beyond which no reflector may reach.</summary>
    public void ApplyToLeading(int size)
    {
        int bands = Tile.BandsFor(size);
        execution.For(bands, PackReflectors);
        execution.ForWorkers(bands, (worker, band) => MultiplyBand(worker, band, bands));
        AllowForEarlierReflections(size);
        execution.For(bands, PackFactors);

        // The longest rows of tiles go first.
        execution.ForWorkers(bands, (worker, n) => UpdateBand(worker, bands - 1 - n, size));
    }

    public void Dispose()
    {
        across.Dispose();
        left.Dispose();
        right.Dispose();
        packed.Dispose();
        tiles.Dispose();
    }

    private void PackReflectors(int band)
    {
        for (int k = 0; k < count; k++)
        {
            across.SetColumn(band * Side + k, u[k].AsSpan(band * Side, Side));
        }
    }

    /// <summary>One band of A·U, into W.</summary>
    private void MultiplyBand(int worker, int band, int bands)
    {
        Span<double> sums = tiles.Slice((long)worker * Tile.Cells, Tile.Cells);
        for (int other = 0; other < bands; other++)
        {
            PackTile(worker, other * Side, band * Side);
            GramKernel.Multiply<double>(
                execution.Width,
                across.Band(other),
                packed.Band(worker),
                count,
                other == 0 ? [] : sums,
                sums
            );
        }

        for (int k = 0; k < count; k++)
        {
            sums.Slice(k * Side, Side).CopyTo(w[k].AsSpan(band * Side));
        }
    }

    private void PackTile(int worker, int top, int first)
    {
        Span<double> line = stackalloc double[Side];
        for (int k = 0; k < Side; k++)
        {
            if (top > first)
            {
                packed.SetRow(worker, k, Piece(top + k, first));
            }
            else if (top < first)
            {
                packed.SetColumn(worker * Side + k, Piece(first + k, top));
            }
            else
            {
                for (int j = 0; j < Side; j++)
                {
                    int row = top + Math.Max(j, k);
                    line[j] = row < lower.Length ? lower[row][top + Math.Min(j, k)] : 0;
                }

                packed.SetRow(worker, k, line);
            }
        }
    }

    private ReadOnlySpan<double> Piece(int row, int first) => row < lower.Length ? lower[row].AsSpan(first, Side) : [];

    /// <summary>From A·u to w, which is taken with the matrix as the earlier reflections have left it.</summary>
    private void AllowForEarlierReflections(int size)
    {
        for (int k = 0; k < count; k++)
        {
            Span<double> own = w[k].AsSpan(0, size);
            ReadOnlySpan<double> reflector = u[k].AsSpan(0, size);
            for (int earlier = 0; earlier < k; earlier++)
            {
                Vectors.AddScaled(own, -Vectors.Dot(reflector, w[earlier]), u[earlier]);
                Vectors.AddScaled(own, -Vectors.Dot(reflector, u[earlier]), w[earlier]);
            }

            Vectors.AddScaled(own, -Vectors.Dot(own, reflector) / 2, reflector);
        }
    }

    private void PackFactors(int band)
    {
        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<double> ofU = u[k].AsSpan(band * Side, Side);
            ReadOnlySpan<double> ofW = w[k].AsSpan(band * Side, Side);
            left.SetRow(band, k, ofU);
            left.SetRow(band, count + k, ofW);
            right.SetRow(band, k, ofW);
            right.SetRow(band, count + k, ofU);
        }
    }

    private void UpdateBand(int worker, int band, int size)
    {
        Span<double> tile = tiles.Slice((long)worker * Tile.Cells, Tile.Cells);
        int top = band * Side;
        int rows = Math.Min(Side, size - top);
        for (int other = 0; other <= band; other++)
        {
            GramKernel.Multiply<double>(execution.Width, left.Band(band), right.Band(other), rows, [], tile);
            for (int i = 0; i < rows; i++)
            {
                int upToDiagonal = other < band ? Side : i + 1;
                Vectors.AddScaled(lower[top + i].AsSpan(other * Side, upToDiagonal), -1, tile[(i * Side)..]);
            }
        }
    }
}
