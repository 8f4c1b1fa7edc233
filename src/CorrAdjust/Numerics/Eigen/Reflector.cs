namespace CorrAdjustNet;

/// <summary>A Householder reflection I − uuᵀ, held as u.</summary>
internal static class Reflector
{
    /// <summary>Replaces x by u such that (I − uuᵀ)x is zero but for its last entry, which is returned.</summary>
    public static double Make(Span<double> x)
    {
        double norm = Math.Sqrt(Vectors.SumOfSquares(x));
        double image = x[^1] > 0 ? -norm : norm;
        if (norm < 1e-140)
        {
            x.Clear();
            return 0;
        }

        x[^1] -= image;
        Vectors.Scale(x, 1 / Math.Sqrt(norm * Math.Abs(x[^1])));
        return image;
    }

    /// <summary>Reflects as many entries of x as u has.</summary>
    public static void Apply(ReadOnlySpan<double> u, Span<double> x) =>
        Vectors.AddScaled(x[..u.Length], -Vectors.Dot(u, x), u);
}

/// <summary>A symmetric matrix, turned into a tridiagonal one with the same eigenvalues.</summary>
internal interface IReduction
{
    Tridiagonal Tridiagonal { get; }

    /// <summary>Makes eigenvectors of the matrix from some of those of the tridiagonal one.</summary>
    void TurnBack(Columns vectors, int start, int end);
}
