namespace CorrAdjustNet;

/// <summary>Unscaled PCA of centred data, from the smaller Gram matrix in double precision.</summary>
/// <param name="Variances">Of all min(rows, columns) components.</param>
/// <param name="Rank">How many components have variance beyond rounding.</param>
/// <param name="Loadings">Data columns × the leading components.</param>
internal sealed record Pca(double[] Variances, int Rank, Columns Loadings)
{
    private const int DepthPerPass = 384;
    private const int LeastKept = 100;

    /// <summary>
    /// Keeps the loadings of at least <paramref name="wanted"/> components, or up to the knee if that is null.
    /// </summary>
    public static Pca Fit(Columns data, int? wanted, Execution execution)
    {
        bool wide = data.Rows <= data.Count;
        var eigen = new SymmetricEigen(Gram(data, wide, execution), execution);
        double rounding = eigen.Values[0] * 1e-13;
        int rank = eigen.Values.Count(value => value > rounding && value > 0);
        double[] variances = [.. eigen.Values.Select((value, k) => k < rank ? value / (data.Rows - 1) : 0)];
        int kept = Math.Min(rank, Math.Max(LeastKept, wanted ?? Knee.Find(variances) ?? 0));
        Columns vectors = eigen.LeadingVectors(kept, execution);
        Columns loadings = wide ? data.TransposeTimes(vectors, execution) : vectors;
        execution.For(kept, k =>
        {
            double largest = 0;
            foreach (double entry in loadings[k])
                largest = Math.Abs(entry) > Math.Abs(largest) ? entry : largest;
            Vectors.Scale(loadings[k], Math.CopySign(1 / Math.Sqrt(Vectors.SumOfSquares(loadings[k])), largest));
        });
        return new Pca(variances, rank, loadings);
    }

    public static long BytesNeeded(int rows, int columns)
    {
        long side = Math.Min(rows, columns);
        return 4 * side * side + 8 * side * DepthPerPass + 8L * (rows + columns) * Math.Min(side, LeastKept);
    }

    private static double[][] Gram(Columns data, bool wide, Execution execution)
    {
        int size = wide ? data.Rows : data.Count;
        int depth = wide ? data.Count : data.Rows;
        int bands = Tile.BandsFor(size);
        double[][] lower = [.. Enumerable.Range(1, size).Select(length => new double[length])];
        (int Row, int Column)[] tiles =
        [
            .. Enumerable
                .Range(0, bands)
                .SelectMany(row => Enumerable.Range(0, row + 1).Select(column => (row, column))),
        ];
        using var panel = new Panel<double>(bands, Math.Min(depth, DepthPerPass));
        using var scratch = new AlignedBuffer<double>((long)execution.Threads * Tile.Cells);
        for (int first = 0; first < depth; first += panel.Depth)
        {
            int count = Math.Min(panel.Depth, depth - first);
            execution.For(bands, band =>
            {
                int origin = band * Tile.Side;
                for (int k = 0; wide && k < panel.Depth; k++)
                    panel.SetRow(band, k, k < count ? data[first + k][origin..] : []);
                for (int j = origin; !wide && j < origin + Tile.Side; j++)
                    panel.SetColumn(j, j < size ? data[j].Slice(first, count) : []);
            });
            execution.ForWorkers(tiles.Length, (worker, item) =>
            {
                int top = tiles[item].Row * Tile.Side;
                int left = tiles[item].Column * Tile.Side;
                int rows = Math.Min(Tile.Side, size - top);
                Span<double> tile = scratch.Slice((long)worker * Tile.Cells, Tile.Cells);
                GramKernel.Multiply(execution.Width, panel, tiles[item].Row, tiles[item].Column, rows, [], tile);
                for (int i = 0; i < rows; i++)
                {
                    Vectors.AddScaled(
                        lower[top + i].AsSpan(left, Math.Min(Tile.Side, top + i + 1 - left)),
                        1,
                        tile[(i * Tile.Side)..]
                    );
                }
            });
        }

        return lower;
    }
}
