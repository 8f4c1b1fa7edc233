using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The lower half of a symmetric band matrix, with room for the bulges that its reduction makes.</summary>
internal sealed class BandMatrix(int size)
{
    public const int Width = 48;

    private const int Room = 2 * Width;

    private readonly double[] cells = new double[size * Room];

    // For each row, the reflectors of the sweep that cleared it. They lie side by side, from its diagonal backwards.
    private readonly double[][] sweeps = new double[size][];

    /// <summary>From the column given to the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row, int first) => cells.AsSpan((row + 1) * Room - 1 - (row - first), row - first + 1);

    /// <summary>Takes the band's part of a whole row.</summary>
    public void SetRow(int row, double[] values)
    {
        int first = Math.Max(0, row - Width);
        values.AsSpan(first).CopyTo(Row(row, first));
    }

    public Tridiagonal Reduce(Action<double> advance, CancellationToken cancellation)
    {
        for (int row = size - 1; row > 1; row--)
        {
            cancellation.ThrowIfCancellationRequested();
            sweeps[row] = Sweep(row);
            advance(1 - Math.Pow((double)row / size, 2));
        }

        double[] diagonal = [.. Enumerable.Range(0, size).Select(row => Row(row, row)[0])];
        double[] offDiagonal = [.. Enumerable.Range(1, size - 1).Select(row => Row(row, row - 1)[0]), 0];
        return new Tridiagonal(diagonal, offDiagonal);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TurnBack(Columns vectors, int start, int end)
    {
        for (int row = 2; row < size; row++)
        {
            for (int last = row; last > 0; last -= Width)
            {
                int first = Math.Max(0, last - Width);
                for (int k = start; k < end; k++)
                {
                    Reflector.Apply(sweeps[row].AsSpan(first..last), vectors[k][first..]);
                }
            }
        }
    }

    /// <summary>Clears a row, and chases the bulge that this makes up the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sweep(int cleared)
    {
        double[] reflectors = new double[cleared];
        int row = cleared;
        for (int end = cleared; end > 0; end -= Width)
        {
            int first = Math.Max(0, end - Width);
            Span<double> u = reflectors.AsSpan(first..end);
            Span<double> bulge = Row(row, first)[..u.Length];
            bulge.CopyTo(u);
            bulge.Clear();
            bulge[^1] = Reflector.Make(u);

            for (int other = end; other < row; other++)
            {
                Reflector.Apply(u, Row(other, first));
            }

            ReflectDiagonalBlock(u, first);
            ReflectBlockToTheLeft(u, first);
            row = end - 1;
        }

        return reflectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReflectDiagonalBlock(ReadOnlySpan<double> u, int first)
    {
        Span<double> w = stackalloc double[u.Length];
        for (int i = 0; i < u.Length; i++)
        {
            Span<double> row = Row(first + i, first);
            Vectors.AddScaled(w[..i], u[i], row);
            w[i] = Vectors.Dot(row, u);
        }

        Vectors.AddScaled(w, -Vectors.Dot(w, u) / 2, u);
        for (int i = 0; i < u.Length; i++)
        {
            Span<double> row = Row(first + i, first);
            Vectors.AddScaled(row, -u[i], w);
            Vectors.AddScaled(row, -w[i], u);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReflectBlockToTheLeft(ReadOnlySpan<double> u, int top)
    {
        int first = Math.Max(0, top - Width);
        Span<double> along = stackalloc double[top - first];
        for (int i = 0; i < u.Length; i++)
        {
            Vectors.AddScaled(along, u[i], Row(top + i, first));
        }

        for (int i = 0; i < u.Length; i++)
        {
            Vectors.AddScaled(Row(top + i, first)[..along.Length], -u[i], along);
        }
    }
}
