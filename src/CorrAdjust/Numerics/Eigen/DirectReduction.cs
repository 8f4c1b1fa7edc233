using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Reduces one row at a time. Each step sweeps the whole matrix, so this suits one that fits in the cache.</summary>
internal sealed class DirectReduction : IReduction
{
    private readonly double[][] reflectors;

    /// <param name="lower">Row i holds columns 0 to i. It is overwritten.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DirectReduction(double[][] lower, CancellationToken cancellation)
    {
        int n = lower.Length;
        reflectors = lower;
        double[] diagonal = new double[n];
        double[] offDiagonal = new double[n];
        double[] v = new double[n];
        double[] w = new double[n];
        double[] product = new double[n];
        for (int last = n - 1; last >= 0; last--)
        {
            cancellation.ThrowIfCancellationRequested();

            // The previous reflection (v, w) reaches each row only now, in the sweep that starts the next.
            double[] row = lower[last];
            Vectors.AddScaled(row, -v[last], w);
            Vectors.AddScaled(row, -w[last], v);
            diagonal[last] = row[last];
            if (last == 0)
            {
                break;
            }

            offDiagonal[last - 1] = Reflector.Make(row.AsSpan(0, last));
            Sweep(lower, last, v, w, row, product);

            Span<double> next = w.AsSpan(0, last);
            product.AsSpan(0, last).CopyTo(next);
            Vectors.AddScaled(next, -Vectors.Dot(next, row) / 2, row);
            row.CopyTo(v, 0);
        }

        Tridiagonal = new Tridiagonal(diagonal, offDiagonal);
    }

    public Tridiagonal Tridiagonal { get; }

    public void TurnBack(Columns vectors, int start, int end)
    {
        for (int size = 1; size < reflectors.Length; size++)
        {
            for (int k = start; k < end; k++)
            {
                Reflector.Apply(reflectors[size].AsSpan(0, size), vectors[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[][] lower, int size, double[] v, double[] w, double[] next, double[] product)
    {
        for (int i = 0; i < size; i++)
        {
            double[] row = lower[i];
            row[i] -= 2 * v[i] * w[i];
            product[i] =
                Vectors.UpdateAndMultiply(row.AsSpan(0, i), v[i], w, w[i], v, next[i], next, product)
                + row[i] * next[i];
        }
    }
}
