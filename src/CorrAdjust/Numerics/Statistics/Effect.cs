using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CorrAdjustNet;

/// <summary>An estimate with its standard error.</summary>
/// <param name="Estimate">Its value.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Degrees">Of Student's t, as a whole number; infinite for a normal distribution.</param>
internal readonly record struct Effect(double Estimate, double Error, double Degrees)
{
    // Finding a quantile takes as long as a hundred tests.
    private static readonly ConcurrentDictionary<double, double> QuantileAt = new();

    public static Effect None => new(double.NaN, double.NaN, double.NaN);

    public double Statistic => Estimate / Error;

    /// <summary>Two-sided.</summary>
    public double PValue =>
        double.IsNaN(Statistic) ? double.NaN
        : double.IsFinite(Degrees) ? Significance.OfT(Statistic, Degrees)
        : SpecialFunctions.Erfc(Math.Abs(Statistic) / Math.Sqrt(2));

    /// <summary>The half width of the 95% interval.</summary>
    public double Margin => double.IsNaN(Error) ? double.NaN : Error * QuantileAt.GetOrAdd(Degrees, Quantile);

    public Effect Times(double factor) => new(Estimate * factor, Error * Math.Abs(factor), Degrees);

    private static double Quantile(double degrees) =>
        double.IsFinite(degrees) ? StudentT.InvCDF(0, 1, degrees, 0.975) : Normal.InvCDF(0, 1, 0.975);
}
