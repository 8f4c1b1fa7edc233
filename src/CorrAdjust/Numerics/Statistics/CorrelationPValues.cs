using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Correlation p-values for one sample size, fast enough for billions of pairs. ln p − (df/2)·ln(1 − r²) is smooth on
/// [0, 1], so a cubic through a table of it is good to a relative 1e-8.
/// </summary>
internal sealed class CorrelationPValues
{
    private readonly double[] smoothPart = [];
    private readonly double halfFreedom;

    public CorrelationPValues(double sampleSize)
    {
        if (sampleSize < 3)
            return;
        halfFreedom = (sampleSize - 2) / 2.0;
        smoothPart = new double[(int)Math.Max(1024, 128 * Math.Sqrt(sampleSize))];
        for (int node = 0; node < smoothPart.Length; node++)
        {
            double r = (double)node / smoothPart.Length;
            smoothPart[node] = Significance.LogOfCorrelation(r, sampleSize) - halfFreedom * Math.Log((1 - r) * (1 + r));
        }
    }

    /// <summary>NaN for a NaN correlation or a sample size below 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(double correlation)
    {
        double r = Math.Abs(correlation);
        if (smoothPart.Length == 0 || double.IsNaN(r))
            return double.NaN;
        if (r >= 1)
            return 0;
        int first = Math.Clamp((int)(r * smoothPart.Length) - 1, 0, smoothPart.Length - 4);
        double t = r * smoothPart.Length - first;
        double y0 = smoothPart[first];
        double y1 = smoothPart[first + 1];
        double y2 = smoothPart[first + 2];
        double y3 = smoothPart[first + 3];
        // Newton's form of the cubic, from the forward differences.
        double third = y3 - 3 * (y2 - y1) - y0;
        double second = y2 - 2 * y1 + y0 + (t - 2) * (1.0 / 3) * third;
        double smooth = y0 + t * (y1 - y0 + (t - 1) * 0.5 * second);
        return Math.Min(1, Math.Exp(smooth + halfFreedom * Math.Log((1 - r) * (1 + r))));
    }
}
