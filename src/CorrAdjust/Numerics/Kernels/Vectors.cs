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
    public static void Scale(Span<double> values, double factor) => Scale<double>(values, factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale<T>(Span<T> values, T factor)
        where T : unmanaged, INumberBase<T>
    {
        fixed (T* x = values)
        {
            nint i = 0;
            for (; i + Vector256<T>.Count <= values.Length; i += Vector256<T>.Count)
            {
                (Vector256.Load(x + i) * factor).Store(x + i);
            }

            for (; i < values.Length; i++)
            {
                x[i] *= factor;
            }
        }
    }

    /// <summary>target = left · right, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> target)
    {
        fixed (
            double* a = left,
                b = right[..left.Length],
                y = target[..left.Length]
        )
        {
            nint i = 0;
            for (; i + 4 <= left.Length; i += 4)
            {
                (Vector256.Load(a + i) * Vector256.Load(b + i)).Store(y + i);
            }

            for (; i < left.Length; i++)
            {
                y[i] = a[i] * b[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(ReadOnlySpan<double> values, Span<float> target)
    {
        fixed (double* x = values)
        fixed (float* y = target[..values.Length])
        {
            nint i = 0;
            for (; i + 8 <= values.Length; i += 8)
            {
                Vector256.Narrow(Vector256.Load(x + i), Vector256.Load(x + i + 4)).Store(y + i);
            }

            for (; i < values.Length; i++)
            {
                y[i] = (float)x[i];
            }
        }
    }

    /// <summary>To about 3e-6, for exponents within ±80. Unlike the runtime's, it is inlined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Exp(Vector256<float> x)
    {
        // eˣ = 2ⁿ·eʳ, and the rest r is so small that seven terms of its series do.
        Vector256<float> n = Vector256.Round(x * 1.442695f);
        Vector256<float> r = x - n * 0.6931472f;
        Vector256<float> series = Vector256.Create(1f / 120) + r * (1f / 720);
        series = Vector256.Create(1f / 24) + r * series;
        series = Vector256.Create(1f / 6) + r * series;
        series = Vector256.Create(1f / 2) + r * series;
        series = Vector256<float>.One + r * (Vector256<float>.One + r * series);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(n) << 23)).AsSingle();
    }

    /// <summary>With n − 1 as the divisor.</summary>
    public static double StandardDeviation(ReadOnlySpan<double> values)
    {
        double[] centred = [.. values];
        Centre(centred);
        return Math.Sqrt(SumOfSquares(centred) / (centred.Length - 1));
    }

    /// <summary>Subtracts the mean, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(Span<double> values)
    {
        fixed (double* x = values)
        {
            nint whole = values.Length / 4 * 4;
            Vector256<double> sums = default;
            for (nint i = 0; i < whole; i += 4)
                sums += Vector256.Load(x + i);
            double sum = Vector256.Sum(sums);
            for (nint i = whole; i < values.Length; i++)
                sum += x[i];

            double mean = sum / values.Length;
            for (nint i = 0; i < whole; i += 4)
                (Vector256.Load(x + i) - Vector256.Create(mean)).Store(x + i);
            for (nint i = whole; i < values.Length; i++)
                x[i] -= mean;
            return mean;
        }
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<float> target, ReadOnlySpan<float> source)
    {
        int i = 0;
        for (; i + Vector256<float>.Count <= target.Length; i += Vector256<float>.Count)
            (Vector256.Create<float>(target[i..]) + Vector256.Create(source[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] += source[i];
    }
}
