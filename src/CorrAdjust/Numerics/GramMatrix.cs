namespace CorrAdjustNet;

/// <summary>The products of a matrix's rows with each other, or of its columns, in double precision.</summary>
internal static class GramMatrix
{
    /// <summary>So much of the summed dimension is packed at a time.</summary>
    public const int DepthPerPass = 384;

    /// <summary>Row i of the result holds columns 0 to i.</summary>
    public static double[][] Lower(Columns data, bool ofRows, Execution execution, Action<double>? advance = null)
    {
        double[][] lower = Empty(ofRows ? data.Rows : data.Count);
        AddTo(lower, data, ofRows, execution, advance);
        return lower;
    }

    public static double[][] Empty(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];

    public static void AddTo(
        double[][] lower,
        Columns data,
        bool ofRows,
        Execution execution,
        Action<double>? advance = null
    )
    {
        int size = ofRows ? data.Rows : data.Count;
        int depth = ofRows ? data.Count : data.Rows;
        int bands = Tile.BandsFor(size);
        (int Row, int Column)[] tiles = [.. LowerTiles(bands)];
        using var panel = new Panel<double>(bands, Math.Min(depth, DepthPerPass));
        using var scratch = new AlignedBuffer<double>((long)execution.Threads * Tile.Cells);
        for (int first = 0; first < depth; first += panel.Depth)
        {
            int count = Math.Min(panel.Depth, depth - first);
            execution.For(bands, band => Pack(band, first, count));
            execution.ForWorkers(tiles.Length, (worker, n) => AddTile(worker, tiles[n].Row, tiles[n].Column));
            advance?.Invoke((double)(first + count) / depth);
        }

        void Pack(int band, int first, int count)
        {
            int origin = band * Tile.Side;
            if (ofRows)
            {
                for (int k = 0; k < panel.Depth; k++)
                    panel.SetRow(band, k, k < count ? data[first + k][origin..] : []);
                return;
            }

            for (int j = origin; j < origin + Tile.Side; j++)
                panel.SetColumn(j, j < size ? data[j].Slice(first, count) : []);
        }

        void AddTile(int worker, int rowBand, int columnBand)
        {
            int top = rowBand * Tile.Side;
            int left = columnBand * Tile.Side;
            int rows = Math.Min(Tile.Side, size - top);
            Span<double> tile = scratch.Slice((long)worker * Tile.Cells, Tile.Cells);
            GramKernel.Multiply(execution.Width, panel, rowBand, columnBand, rows, [], tile);
            for (int i = 0; i < rows; i++)
            {
                int upToDiagonal = Math.Min(Tile.Side, top + i + 1 - left);
                Vectors.AddScaled(lower[top + i].AsSpan(left, upToDiagonal), 1, tile[(i * Tile.Side)..]);
            }
        }
    }

    private static IEnumerable<(int Row, int Column)> LowerTiles(int bands)
    {
        for (int row = 0; row < bands; row++)
        {
            for (int column = 0; column <= row; column++)
                yield return (row, column);
        }
    }
}
