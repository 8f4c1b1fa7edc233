namespace CorrAdjustNet;

/// <summary>Unscaled PCA of centred data, from the smaller Gram matrix in double precision.</summary>
/// <param name="Variances">Of all min(rows, columns) components.</param>
/// <param name="Rank">How many components have variance beyond rounding.</param>
/// <param name="Loadings">Data columns × the leading components.</param>
internal sealed record Pca(double[] Variances, int Rank, Columns Loadings)
{
    private const int LeastKept = 100;

    /// <summary>
    /// Keeps the loadings of at least <paramref name="wanted"/> components, or up to the knee if that is null.
    /// </summary>
    public static Pca Fit(Columns data, int? wanted, Execution execution, Action<double>? advance = null)
    {
        var progress = new Progression(10, advance);
        bool wide = data.Rows <= data.Count;
        var eigen = new SymmetricEigen(
            GramMatrix.Lower(data, ofRows: wide, execution, progress.Next(4)),
            execution,
            progress.Next(5)
        );
        double rounding = eigen.Values[0] * 1e-13;
        int rank = eigen.Values.Count(value => value > rounding && value > 0);
        double[] variances = [.. eigen.Values.Select((value, k) => k < rank ? value / (data.Rows - 1) : 0)];
        int kept = Math.Min(rank, Math.Max(LeastKept, wanted ?? Knee.Find(variances) ?? 0));
        Columns vectors = eigen.LeadingVectors(kept, execution);
        Columns loadings = wide ? data.TransposeTimes(vectors, execution) : vectors;
        execution.For(kept, k => Normalize(loadings[k]));
        return new Pca(variances, rank, loadings);
    }

    public static long BytesNeeded(int rows, int columns)
    {
        long side = Math.Min(rows, columns);
        return SymmetricEigen.BytesNeeded(side)
            + 8 * side * GramMatrix.DepthPerPass
            + 8L * (rows + columns) * Math.Min(side, LeastKept);
    }

    /// <summary>To unit length, with the entry of largest magnitude positive.</summary>
    public static void Normalize(Span<double> loading)
    {
        double largest = 0;
        foreach (double entry in loading)
            largest = Math.Abs(entry) > Math.Abs(largest) ? entry : largest;
        double length = Math.Sqrt(Vectors.SumOfSquares(loading));
        Vectors.Scale(loading, Math.CopySign(1 / length, largest));
    }
}
