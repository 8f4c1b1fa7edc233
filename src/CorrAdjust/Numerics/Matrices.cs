namespace CorrAdjustNet;

/// <summary>Decompositions of small dense matrices.</summary>
internal static class Matrices
{
    private const double Rounding = 1e-13;
    private const double LeastPivot = 1e-12;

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
    /// Inverts a positive semidefinite matrix in place, by the sweep operator (Goodnight 1979). A row that depends on
    /// earlier ones becomes 0, as does its column.
    /// </summary>
    public static void InvertSymmetric(Columns matrix)
    {
        double[] diagonal = [.. Enumerable.Range(0, matrix.Count).Select(k => matrix[k][k])];
        for (int k = 0; k < matrix.Count; k++)
        {
            double pivot = matrix[k][k];
            double inverse = pivot > LeastPivot * diagonal[k] && pivot > 0 ? 1 / pivot : 0;
            matrix[k][k] = 1;
            Vectors.Scale(matrix[k], inverse);
            for (int other = 0; other < matrix.Count; other++)
            {
                if (other == k)
                    continue;
                double factor = matrix[other][k];
                matrix[other][k] = 0;
                Vectors.AddScaled(matrix[other], -factor, matrix[k]);
            }
        }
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
