namespace CorrAdjustNet;

/// <summary>Decompositions of small dense matrices.</summary>
internal static class Matrices
{
    private const double Rounding = 1e-13;

    /// <summary>All eigenvalues of a symmetric matrix, largest first, and their vectors.</summary>
    public static (double[] Values, Columns Vectors) Eigen(Columns symmetric, Execution execution)
    {
        double[][] lower =
        [
            .. Enumerable.Range(0, symmetric.Count).Select(row => symmetric[row][..(row + 1)].ToArray()),
        ];
        var eigen = new SymmetricEigen(lower, execution);
        return (eigen.Values, eigen.LeadingVectors(symmetric.Count, execution));
    }

    /// <summary>
    /// A·(AᵀA)^−½: the matrix with the same singular vectors, and 1 for each singular value that is not 0.
    /// </summary>
    public static Columns NearestOrthonormal(Columns matrix, Execution execution)
    {
        var (squares, vectors) = Eigen(MatrixProduct.OfTransposed(matrix, matrix, execution), execution);
        double[] inverses = Array.ConvertAll(squares, square =>
            square > Rounding * squares[0] ? 1 / Math.Sqrt(square) : 0
        );
        Columns left = MatrixProduct.Of(matrix, vectors.ScaleColumns(inverses), execution);
        return MatrixProduct.WithTransposed(left, vectors, execution);
    }
}
