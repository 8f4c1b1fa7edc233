namespace CorrAdjustNet;

/// <summary>
/// The correlations within one small set of features after another. They are listed so that those of the set's first m
/// features come first. One thread uses it.
/// </summary>
/// <param name="standardised">Every feature's vector, one after the other.</param>
/// <param name="depth">The length of a vector.</param>
/// <param name="most">The size of the largest set.</param>
/// <param name="width">Of the kernel.</param>
internal sealed class SetCorrelations(float[] standardised, int depth, int most, VectorWidth width) : IDisposable
{
    private readonly Panel<float> panel = new(Tile.BandsFor(most), depth);
    private readonly AlignedBuffer<float> tile = new(Tile.Cells);
    private readonly float[] pairs = new float[Pairs.Count(most)];

    public static long Bytes(int depth, int most) =>
        sizeof(float) * ((long)(most + Tile.Side) * depth + Tile.Cells + Pairs.Count(most));

    public static float[] Standardise(ICorrelated group, int features, Execution execution)
    {
        float[] values = new float[checked(features * group.Depth)];
        execution.ForBlocks(features, Columns.Block, (start, end) =>
        {
            double[] column = new double[group.Depth];
            for (int feature = start; feature < end; feature++)
            {
                group.Standardize(feature, column);
                for (int i = 0; i < column.Length; i++)
                    values[feature * column.Length + i] = (float)column[i];
            }
        });
        return values;
    }

    /// <summary>The result holds until the next call.</summary>
    public ReadOnlySpan<float> Of(ReadOnlySpan<int> features)
    {
        int bands = Tile.BandsFor(features.Length);
        for (int seat = 0; seat < bands * Tile.Side; seat++)
            panel.SetColumn(seat, seat < features.Length ? standardised.AsSpan(features[seat] * depth, depth) : []);

        for (int rowBand = 0; rowBand < bands; rowBand++)
        {
            int rows = Math.Min(Tile.Side, features.Length - rowBand * Tile.Side);
            for (int columnBand = 0; columnBand <= rowBand; columnBand++)
            {
                GramKernel.Multiply(width, panel, rowBand, columnBand, rows, [], tile.Span);
                CopyBelowDiagonal(rowBand * Tile.Side, columnBand * Tile.Side, rows);
            }
        }

        return pairs.AsSpan(0, (int)Pairs.Count(features.Length));
    }

    public void Dispose()
    {
        panel.Dispose();
        tile.Dispose();
    }

    private void CopyBelowDiagonal(int top, int left, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            int earlier = Math.Min(Tile.Side, top + row - left);
            tile.Slice(row * Tile.Side, earlier).CopyTo(pairs.AsSpan((int)Pairs.Count(top + row) + left));
        }
    }
}
