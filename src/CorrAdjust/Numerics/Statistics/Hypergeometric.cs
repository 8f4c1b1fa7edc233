using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>At least K successes among the draws from a population.</summary>
internal readonly record struct Draw(int K, int Population, int Successes, int Drawn);

/// <summary>Upper tails P(H ≥ k), kept within [<see cref="Floor"/>, 1].</summary>
internal sealed class Hypergeometric(int largestPopulation)
{
    public const double Floor = 2.2250738585072014e-308;

    // Beyond this, rounding in the log factorials would cost the ninth digit.
    private const int LargestTable = 100_000;

    // Series are set up this many at a time.
    private const int Block = 256;
    private readonly double[] logFactorials =
    [
        .. Enumerable.Range(0, Math.Min(largestPopulation, LargestTable) + 1).Select(n => LogFactorial(n)),
    ];

    /// <summary>
    /// The millions of small tails in a search: densities from the table of log factorials, and four series summed at a
    /// time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tails(ReadOnlySpan<Draw> draws, Span<double> tails)
    {
        Span<double> series = stackalloc double[5 * Block];
        Span<int> owners = stackalloc int[Block];
        Span<int> isComplement = stackalloc int[Block];
        int next = 0;
        while (next < draws.Length)
        {
            int count = 0;
            for (; next < draws.Length && count < Block; next++)
            {
                var (k, population, successes, drawn) = draws[next];
                double? known =
                    population >= logFactorials.Length
                        ? TailOfAnySize(k, population, successes, drawn)
                        : Certain(k, population, successes, drawn);
                if (known is not null)
                {
                    tails[next] = known.Value;
                    continue;
                }

                isComplement[count] = StartSeries(draws[next], series[count..]);
                owners[count++] = next;
            }

            for (int idle = count; idle % 4 != 0; idle++)
                StartEmptySeries(series[idle..]);
            for (int n = 0; n < count; n += 4)
                SumFour(series[n..], Block);
            for (int n = 0; n < count; n++)
            {
                double tail = isComplement[n] + (1 - 2 * isComplement[n]) * series[n];
                tails[owners[n]] = double.ClampNative(tail, Floor, 1);
            }
        }
    }

    /// <summary>
    /// From Loader's (2000) saddle-point density, which stays accurate for populations in the billions.
    /// </summary>
    public static double TailOfAnySize(long k, long population, long successes, long draws)
    {
        if (Certain(k, population, successes, draws) is double certain)
            return certain;
        long x = Anchor(k, population, successes, draws);
        double p = (double)draws / population;
        double q = (double)(population - draws) / population;
        double logDensity =
            LogBinomialDensity(x, successes, p, q)
            + LogBinomialDensity(draws - x, population - successes, p, q)
            - LogBinomialDensity(draws, population, p, q);
        return Sum(k, x, logDensity, population, successes, draws);
    }

    public static double LogBinomialCoefficient(long n, long k)
    {
        double few = Math.Min(k, n - k);
        double many = n - few;
        return few == 0
            ? 0
            : StirlingError(n)
                - StirlingError(few)
                - StirlingError(many)
                + few * Math.Log(n / few)
                - many * LogOnePlus(-few / n)
                + 0.5 * Math.Log(n / (Math.Tau * few * many));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double? Certain(long k, long population, long successes, long draws) =>
        k <= Math.Max(0, draws - (population - successes)) ? 1
        : k > Math.Min(draws, successes) ? Floor
        : null;

    /// <summary>
    /// Terms are summed away from the mean: upwards from k, or downwards from k − 1 for the complement.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Anchor(long k, double population, double successes, double draws) =>
        k * population > successes * draws ? k : k - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(long k, double x, double logDensity, double population, double successes, double draws)
    {
        bool upwards = x == k;
        double rest = population - successes - draws + x;
        double sum = 1;
        double term = 1;
        (double a, double b, double c, double d) = upwards
            ? (successes - x, draws - x, x + 1, rest + 1)
            : (x, rest, successes - x + 1, draws - x + 1);
        while (term > 1e-15 * sum)
        {
            term *= a-- * b-- / (c++ * d++);
            sum += term;
        }

        double mass = Math.Exp(logDensity) * sum;
        return Math.Clamp(upwards ? mass : 1 - mass, Floor, 1);
    }

    /// <summary>
    /// Replaces four log densities by their tails' masses. The terms of the ratio a·b / (c·d) follow at the stride.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SumFour(Span<double> series, int stride)
    {
        Vector256<double> a = Vector256.Create<double>(series[stride..]);
        Vector256<double> b = Vector256.Create<double>(series[(2 * stride)..]);
        Vector256<double> c = Vector256.Create<double>(series[(3 * stride)..]);
        Vector256<double> d = Vector256.Create<double>(series[(4 * stride)..]);
        Vector256<double> one = Vector256<double>.One;
        Vector256<double> sum = one;
        Vector256<double> term = one;
        for (; Vector256.GreaterThanAny(term, sum * 1e-13); a -= one, b -= one, c += one, d += one)
        {
            term *= a * b / (c * d);
            sum += term;
        }

        (Vector256.Exp(Vector256.Create<double>(series)) * sum).CopyTo(series);
    }

    private static double LogBinomialDensity(double x, double n, double p, double q)
    {
        if (x == 0)
            return n * (p < 0.5 ? LogOnePlus(-p) : Math.Log(q));
        if (x == n)
            return n * (q < 0.5 ? LogOnePlus(-q) : Math.Log(p));
        return StirlingError(n)
            - StirlingError(x)
            - StirlingError(n - x)
            - Deviance(x, n * p)
            - Deviance(n - x, n * q)
            + 0.5 * Math.Log(n / (Math.Tau * x * (n - x)));
    }

    /// <summary>x·ln(x/mean) + mean − x, by a series where the two would cancel.</summary>
    private static double Deviance(double x, double mean)
    {
        double ratio = (x - mean) / (x + mean);
        if (Math.Abs(ratio) >= 0.1)
            return x * Math.Log(x / mean) + mean - x;
        double sum = (x - mean) * ratio;
        double power = 2 * x * ratio;
        for (int odd = 3; odd < 24; odd += 2)
        {
            power *= ratio * ratio;
            sum += power / odd;
        }

        return sum;
    }

    // double.LogP1 adds 1 first, and so loses small arguments.
    private static double LogOnePlus(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * x / (1 + x - 1);

    private static double Stirling(double n) => (n + 0.5) * Math.Log(n) - n + 0.5 * Math.Log(Math.Tau);

    private static double StirlingError(double n)
    {
        if (n < 20)
            return LogFactorial(n) - Stirling(n);
        double s = 1 / (n * n);
        return (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - (1.0 / 1680 - s / 1188) * s) * s) * s) / n;
    }

    private static double LogFactorial(double n)
    {
        if (n >= 20)
            return Stirling(n) + StirlingError(n);
        double product = 1;
        for (int factor = 2; factor <= n; factor++)
            product *= factor;
        return Math.Log(product);
    }

    private static void StartEmptySeries(Span<double> series)
    {
        series[0] = 0;
        series[Block] = 0;
        series[2 * Block] = 0;
        series[3 * Block] = 1;
        series[4 * Block] = 1;
    }

    /// <summary>
    /// Writes what <see cref="SumFour"/> takes. Returns 1 if the sum is the tail's complement, otherwise 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartSeries(Draw draw, Span<double> series)
    {
        // Upwards from k, or downwards from k − 1, chosen without a branch.
        var (k, population, successes, drawn) = draw;
        int down = (long)k * population > (long)successes * drawn ? 0 : 1;
        int x = k - down;
        int failures = population - successes;
        int failuresLeft = failures - drawn + x;

        double[] f = logFactorials;
        double waysOfSuccesses = f[successes] - f[successes - x] - f[x];
        double waysOfFailures = f[failures] - f[failuresLeft] - f[drawn - x];
        double allWays = f[population] - f[population - drawn] - f[drawn];
        series[0] = waysOfSuccesses + waysOfFailures - allWays;

        // Going down, the ratio of neighbouring terms is turned over.
        int undrawn = (1 + 2 * down) * Block;
        int taken = (3 - 2 * down) * Block;
        series[undrawn] = successes - x + down;
        series[undrawn + Block] = drawn - x + down;
        series[taken] = x + 1 - down;
        series[taken + Block] = failuresLeft + 1 - down;
        return down;
    }
}
