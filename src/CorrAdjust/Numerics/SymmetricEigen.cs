using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// All eigenvalues and the leading eigenvectors of a symmetric matrix, by Householder reduction to a tridiagonal one.
/// A general solver spends most of its time on the thousands of vectors that PCA never uses.
/// </summary>
internal sealed class SymmetricEigen
{
    // A fixed split keeps the order of sums, and so the result, the same for any thread count.
    private const int Chunks = 16;
    private const int SmallestParallelStep = 600;
    private readonly double[][] reflectors;
    private readonly Tridiagonal tridiagonal;

    /// <param name="lower">Row i holds columns 0 to i. It is overwritten.</param>
    /// <param name="execution">How to run.</param>
    public SymmetricEigen(double[][] lower, Execution execution)
    {
        int n = lower.Length;
        reflectors = lower;
        double[] diagonal = new double[n];
        double[] offDiagonal = new double[n];
        double[] v = new double[n];
        double[] w = new double[n];
        double[][] partial = [.. Enumerable.Range(0, Chunks).Select(_ => new double[n])];
        for (int last = n - 1; last >= 0; last--)
        {
            // The previous reflection (v, w) reaches each row only now, in the sweep that starts the next.
            double[] row = lower[last];
            Vectors.AddScaled(row, -v[last], w);
            Vectors.AddScaled(row, -w[last], v);
            diagonal[last] = row[last];
            if (last == 0)
                break;
            offDiagonal[last - 1] = MakeReflector(row.AsSpan(0, last));
            int size = last;
            int chunks = size < SmallestParallelStep ? 1 : Chunks;
            execution.For(chunks, chunk => Sweep(lower, Edge(chunk), Edge(chunk + 1), v, w, row, partial[chunk]));

            Span<double> next = w.AsSpan(0, size);
            next.Clear();
            for (int chunk = 0; chunk < chunks; chunk++)
                Vectors.AddScaled(next[..Edge(chunk + 1)], 1, partial[chunk]);
            Vectors.AddScaled(next, -Vectors.Dot(next, row) / 2, row);
            row.CopyTo(v, 0);

            int Edge(int chunk) => (int)(size * Math.Sqrt((double)chunk / chunks));
        }

        tridiagonal = new Tridiagonal(diagonal, offDiagonal);
        Values = tridiagonal.Eigenvalues();
    }

    /// <summary>Largest first.</summary>
    public double[] Values { get; }

    public Columns LeadingVectors(int count, Execution execution)
    {
        Columns vectors = tridiagonal.Eigenvectors(Values.AsSpan(0, count));
        execution.ForBlocks(count, 10, (start, end) =>
        {
            for (int size = 1; size < reflectors.Length; size++)
            {
                for (int k = start; k < end; k++)
                {
                    Span<double> head = vectors[k][..size];
                    Vectors.AddScaled(head, -Vectors.Dot(head, reflectors[size]), reflectors[size]);
                }
            }
        });
        return vectors;
    }

    /// <summary>Replaces x by u such that (I − uuᵀ)x is zero but for its last entry, which is returned.</summary>
    private static double MakeReflector(Span<double> x)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(
        double[][] lower,
        int start,
        int end,
        double[] v,
        double[] w,
        double[] next,
        double[] product
    )
    {
        product.AsSpan(0, end).Clear();
        for (int i = start; i < end; i++)
        {
            double[] row = lower[i];
            row[i] -= 2 * v[i] * w[i];
            product[i] =
                Vectors.UpdateAndMultiply(row.AsSpan(0, i), v[i], w, w[i], v, next[i], next, product)
                + row[i] * next[i];
        }
    }
}
