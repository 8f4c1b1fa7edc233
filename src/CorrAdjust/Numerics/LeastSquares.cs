namespace CorrAdjustNet;

/// <summary>
/// A regression on some columns, with an intercept for each block of rows. The intercepts are taken out by centring, so
/// thousands of them cost nothing.
/// </summary>
internal sealed class LeastSquares
{
    private readonly int[][] blocks;
    private readonly Basis basis;

    /// <param name="blocks">Every row is in one, and none is empty.</param>
    /// <param name="terms">Some may depend on each other, or on the blocks.</param>
    public LeastSquares(int[][] blocks, Columns terms)
    {
        this.blocks = blocks;
        Columns centred = terms.Copy();
        for (int term = 0; term < terms.Count; term++)
        {
            CentreWithinBlocks(centred[term]);
            if (IsOnlyRounding(centred[term], terms[term]))
                centred[term].Clear();
        }

        basis = new Basis(centred);
    }

    /// <summary>The degrees of freedom that the fit takes.</summary>
    public int Rank => blocks.Length + basis.Rank;

    /// <summary>Those that the columns take beyond the intercepts.</summary>
    public int RankOfTerms => basis.Rank;

    /// <summary>The columns that add nothing to the intercepts and to the columns before them.</summary>
    public IReadOnlyList<int> Dependent => basis.Dependent;

    public static int[][] OneBlock(int rows) =>
        [
            [.. Enumerable.Range(0, rows)],
        ];

    public static bool IsOnlyRounding(ReadOnlySpan<double> residual, ReadOnlySpan<double> values) =>
        Vectors.SumOfSquares(residual) <= Columns.Rounding * Vectors.SumOfSquares(values);

    public double[] Residual(ReadOnlySpan<double> values)
    {
        double[] residual = [.. values];
        RemoveFit(residual);
        return residual;
    }

    /// <summary>Leaves the residual in place.</summary>
    public void RemoveFit(Span<double> values)
    {
        CentreWithinBlocks(values);
        basis.Remove(values, new double[basis.Rank]);
    }

    private void CentreWithinBlocks(Span<double> values)
    {
        if (blocks.Length == 1)
        {
            Vectors.Centre(values);
            return;
        }

        foreach (int[] rows in blocks)
        {
            double sum = 0;
            foreach (int row in rows)
                sum += values[row];
            double mean = sum / rows.Length;
            foreach (int row in rows)
                values[row] -= mean;
        }
    }
}
