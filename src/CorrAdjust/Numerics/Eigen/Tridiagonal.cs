using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A symmetric tridiagonal matrix; offDiagonal[i] joins i and i + 1, and its last entry is 0.</summary>
internal sealed class Tridiagonal(double[] diagonal, double[] offDiagonal)
{
    private const double Epsilon = 2.220446049250313e-16;

    // Convergence is cubic, so an eigenvalue takes two or three sweeps.
    private const int MostSweeps = 100;

    // Vectors whose eigenvalues are further apart than this share of the norm come out orthogonal to 1e-13 by
    // themselves.
    private const double Nearby = 1e-3;
    private const string NoConvergence =
        "The eigenvalues did not converge, so the matrix must hold a value that is not finite.";
    private readonly double norm = Math.Max(1e-300, diagonal.Max(Math.Abs) + 2 * offDiagonal.Max(Math.Abs));

    /// <summary>Largest first, by the implicit QL iteration with Wilkinson's shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Eigenvalues()
    {
        double[] d = [.. diagonal];
        double[] e = [.. offDiagonal];
        Vectors.Scale(d, 1 / norm);
        Vectors.Scale(e, 1 / norm);
        for (int top = 0; top < d.Length; top++)
        {
            for (int sweep = 0; sweep <= MostSweeps; sweep++)
            {
                int end = EndOfBlock(d, e, top);
                if (end == top)
                    break;
                if (sweep == MostSweeps)
                    throw new ArithmeticException(NoConvergence);
                Sweep(d, e, top, end);
            }
        }

        Vectors.Scale(d, norm);
        Array.Sort(d);
        Array.Reverse(d);
        return d;
    }

    /// <summary>
    /// By inverse iteration. Each is kept orthogonal to those of nearby eigenvalues, which separates equal ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Columns Eigenvectors(ReadOnlySpan<double> eigenvalues)
    {
        var vectors = new Columns(diagonal.Length, eigenvalues.Length);
        var random = new SeededRandom(1);
        for (int k = 0; k < eigenvalues.Length; k++)
        {
            Span<double> x = vectors[k];
            foreach (ref double entry in x)
                entry = random.NextDouble() - 0.5;
            int firstNearby = k;
            while (firstNearby > 0 && eigenvalues[firstNearby - 1] - eigenvalues[k] <= Nearby * norm)
                firstNearby--;
            for (int round = 0; round < 4; round++)
            {
                SolveShifted(eigenvalues[k], x);
                for (int earlier = firstNearby; earlier < k; earlier++)
                    Vectors.AddScaled(x, -Vectors.Dot(x, vectors[earlier]), vectors[earlier]);
                Vectors.Scale(x, 1 / Math.Sqrt(Vectors.SumOfSquares(x)));
            }
        }

        return vectors;
    }

    /// <summary>The first row from top that is not joined to the next, to rounding. A NaN counts as joined.</summary>
    private static int EndOfBlock(double[] d, double[] e, int top)
    {
        for (int end = top; end < d.Length - 1; end++)
        {
            double negligible = Epsilon * (Math.Abs(d[end]) + Math.Abs(d[end + 1]) + 1e-3);
            if (Math.Abs(e[end]) <= negligible)
                return end;
        }

        return d.Length - 1;
    }

    /// <summary>Chases the shift's bulge up the block by plane rotations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[] d, double[] e, int top, int end)
    {
        double gap = (d[top + 1] - d[top]) / (2 * e[top]);
        double carry = d[end] - d[top] + e[top] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double sine = 1;
        double cosine = 1;
        double moved = 0;
        for (int i = end - 1; i >= top; i--)
        {
            double bulge = sine * e[i];
            double kept = cosine * e[i];
            double radius = Math.Sqrt(bulge * bulge + carry * carry);
            e[i + 1] = radius;
            sine = radius > 0 ? bulge / radius : 0;
            cosine = radius > 0 ? carry / radius : 1;
            double below = d[i + 1] - moved;
            double mixed = (d[i] - below) * sine + 2 * cosine * kept;
            moved = sine * mixed;
            d[i + 1] = below + moved;
            carry = cosine * mixed - kept;
        }

        d[top] -= moved;
        e[top] = carry;
        e[end] = 0;
    }

    /// <summary>
    /// Gaussian elimination with row swaps on (T − shift·I) / norm; a vanishing pivot is nudged off zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveShifted(double shift, Span<double> x)
    {
        int n = x.Length;
        double[] pivot = new double[n];
        double[] first = new double[n];
        double[] second = new double[n];
        double lead = (diagonal[0] - shift) / norm;
        double beside = offDiagonal[0] / norm;
        for (int i = 0; i < n - 1; i++)
        {
            double under = offDiagonal[i] / norm;
            double middle = (diagonal[i + 1] - shift) / norm;
            double right = offDiagonal[i + 1] / norm;
            if (Math.Abs(under) > Math.Abs(lead))
            {
                pivot[i] = under;
                first[i] = middle;
                second[i] = right;
                under = lead;
                middle = beside;
                right = 0;
                (x[i], x[i + 1]) = (x[i + 1], x[i]);
            }
            else
            {
                pivot[i] = lead;
                first[i] = beside;
            }

            if (Math.Abs(pivot[i]) < Epsilon)
                pivot[i] = Math.CopySign(Epsilon, pivot[i]);
            double factor = under / pivot[i];
            lead = middle - factor * first[i];
            beside = right - factor * second[i];
            x[i + 1] -= factor * x[i];
        }

        x[n - 1] /= Math.Abs(lead) < Epsilon ? Math.CopySign(Epsilon, lead) : lead;
        for (int i = n - 2; i >= 0; i--)
            x[i] = (x[i] - first[i] * x[i + 1] - (i + 2 < n ? second[i] * x[i + 2] : 0)) / pivot[i];
    }
}
