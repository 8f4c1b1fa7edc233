using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// Short vector loops, compiled fully at first use. They have one fixed width, so that sums run in the same order on
/// every machine.
/// </summary>
internal static unsafe class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : unmanaged, INumberBase<T>
    {
        fixed (
            T* a = left,
                b = right[..left.Length]
        )
        {
            Vector256<T> even = default;
            Vector256<T> odd = default;
            nint i = 0;
            nint lanes = Vector256<T>.Count;
            for (; i + 2 * lanes <= left.Length; i += 2 * lanes)
            {
                even = Lanes256<T>.MultiplyAdd(Vector256.Load(a + i), Vector256.Load(b + i), even);
                odd = Lanes256<T>.MultiplyAdd(Vector256.Load(a + i + lanes), Vector256.Load(b + i + lanes), odd);
            }

            T sum = Vector256.Sum(even + odd);
            for (; i < left.Length; i++)
                sum += a[i] * b[i];
            return sum;
        }
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) => Dot<double>(left, right);

    public static double SumOfSquares(ReadOnlySpan<double> values) => Dot(values, values);

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        fixed (
            double* y = target,
                x = source[..target.Length]
        )
        {
            var scale = Vector256.Create(factor);
            nint i = 0;
            for (; i + 4 <= target.Length; i += 4)
                Vector256.MultiplyAddEstimate(scale, Vector256.Load(x + i), Vector256.Load(y + i)).Store(y + i);
            for (; i < target.Length; i++)
                y[i] = double.MultiplyAddEstimate(factor, x[i], y[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
            value *= factor;
    }

    /// <summary>Subtracts the mean, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(Span<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        double mean = sum / values.Length;
        foreach (ref double value in values)
            value -= mean;
        return mean;
    }

    /// <summary>
    /// One sweep of a Householder step over a row of a symmetric matrix: row −= a·w + b·v, then product += c·row.
    /// Returns row · next. Fused, because the matrix does not fit in cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double UpdateAndMultiply(
        Span<double> row,
        double a,
        ReadOnlySpan<double> w,
        double b,
        ReadOnlySpan<double> v,
        double c,
        ReadOnlySpan<double> next,
        Span<double> product
    )
    {
        int length = row.Length;
        fixed (
            double* r = row,
                pw = w[..length],
                pv = v[..length],
                pn = next[..length],
                y = product[..length]
        )
        {
            Vector256<double> va = Vector256.Create(-a);
            Vector256<double> vb = Vector256.Create(-b);
            Vector256<double> vc = Vector256.Create(c);
            Vector256<double> sums = default;
            nint i = 0;
            for (; i + 4 <= length; i += 4)
            {
                var x = Vector256.MultiplyAddEstimate(
                    vb,
                    Vector256.Load(pv + i),
                    Vector256.MultiplyAddEstimate(va, Vector256.Load(pw + i), Vector256.Load(r + i))
                );
                x.Store(r + i);
                Vector256.MultiplyAddEstimate(vc, x, Vector256.Load(y + i)).Store(y + i);
                sums += x * Vector256.Load(pn + i);
            }

            double sum = Vector256.Sum(sums);
            for (; i < length; i++)
            {
                r[i] -= a * pw[i] + b * pv[i];
                y[i] += c * r[i];
                sum += r[i] * pn[i];
            }

            return sum;
        }
    }
}
