using MathNet.Numerics;

namespace CorrAdjustNet;

/// <summary>P-values of correlations and of analyses of variance.</summary>
internal static class Significance
{
    /// <summary>The half width of a 95% interval, in standard errors.</summary>
    public const double NormalAt95 = 1.96;

    /// <summary>
    /// Two-sided, as Student's t with sampleSize − 2 degrees of freedom. NaN for a NaN r or a size below 3.
    /// </summary>
    public static double OfCorrelation(double r, double sampleSize) =>
        sampleSize < 3 || double.IsNaN(r)
            ? double.NaN
            : Math.Exp(LogOfCorrelation(Math.Min(1, Math.Abs(r)), sampleSize));

    public static double LogOfCorrelation(double magnitude, double sampleSize) =>
        LogIncompleteBeta((sampleSize - 2) / 2.0, 0.5, (1 - magnitude) * (1 + magnitude), magnitude * magnitude);

    /// <summary>Two-sided, for Student's t.</summary>
    public static double OfT(double t, double degreesOfFreedom)
    {
        double whole = degreesOfFreedom + t * t;
        return Math.Exp(LogIncompleteBeta(degreesOfFreedom / 2, 0.5, degreesOfFreedom / whole, t * t / whole));
    }

    /// <summary>The F test of a one-way analysis of variance, from the share of variance between the levels.</summary>
    public static double OfVarianceExplained(double share, int levels, int samples) =>
        Math.Exp(LogIncompleteBeta((samples - levels) / 2.0, (levels - 1) / 2.0, 1 - share, share));

    /// <summary>
    /// ln Iₓ(a, b), with y = 1 − x given exactly. MathNet's loses digits in far tails and for large a.
    /// </summary>
    private static double LogIncompleteBeta(double a, double b, double x, double y)
    {
        if (x <= 0)
            return double.NegativeInfinity;
        if (y <= 0)
            return 0;
        double logFront = a * Math.Log(x) + b * Math.Log(y) - SpecialFunctions.BetaLn(a, b);
        return x < (a + 1) / (a + b + 2)
            ? logFront + Math.Log(ContinuedFraction(a, b, x) / a)
            : Math.Log(1 - Math.Exp(logFront) * ContinuedFraction(b, a, y) / b);
    }

    /// <summary>1 / (1 + d₁/(1 + d₂/(1 + …))) of DLMF 8.17.22, by Lentz's method.</summary>
    private static double ContinuedFraction(double a, double b, double x)
    {
        double value = 1;
        double upper = 1;
        double lower = 0;
        for (int step = 1; step < 100_000; step++)
        {
            int m = step / 2;
            double d = (step % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) * x / ((a + step - 1) * (a + step));
            lower = 1 / OffZero(1 + d * lower);
            upper = OffZero(1 + d / upper);
            value *= upper * lower;
            if (step % 2 == 1 && Math.Abs(upper * lower - 1) < 1e-15)
                break;
        }

        return 1 / value;

        static double OffZero(double number) => number == 0 ? 1e-300 : number;
    }
}
