namespace CorrAdjustNet;

/// <summary>
/// All eigenvalues and the leading eigenvectors of a symmetric matrix, by Householder reduction to a tridiagonal one.
/// A general solver spends most of its time on the thousands of vectors that PCA never uses.
/// </summary>
internal sealed class SymmetricEigen
{
    public const int LargestDirect = 1100;

    private readonly IReduction reduction;

    /// <param name="lower">Row i holds columns 0 to i. It is overwritten.</param>
    /// <param name="execution">How to run.</param>
    /// <param name="advance">Is told the share done, if the matrix is large.</param>
    public SymmetricEigen(double[][] lower, Execution execution, Action<double>? advance = null)
        : this(
            lower.Length <= LargestDirect
                ? new DirectReduction(lower, execution.Cancellation)
                : new BandReduction(lower, execution, advance)
        ) { }

    public SymmetricEigen(IReduction reduction)
    {
        this.reduction = reduction;
        Values = reduction.Tridiagonal.Eigenvalues();
    }

    /// <summary>Largest first.</summary>
    public double[] Values { get; }

    /// <summary>With the matrix itself.</summary>
    public static long BytesNeeded(long size) =>
        size <= LargestDirect ? 4 * size * size : 8 * size * size + 4500 * size;

    public Columns LeadingVectors(int count, Execution execution)
    {
        Columns vectors = reduction.Tridiagonal.Eigenvectors(Values.AsSpan(0, count));
        execution.ForBlocks(count, 10, (start, end) => reduction.TurnBack(vectors, start, end));
        return vectors;
    }
}
