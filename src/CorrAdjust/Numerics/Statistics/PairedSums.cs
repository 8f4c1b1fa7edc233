using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The sums from which the correlation of paired values x and y follows.</summary>
internal readonly record struct PairedSums(double Count, double X, double Y, double XX, double YY, double XY)
{
    public double Covariance => (XY - X * Y / Count) / Count;

    /// <summary>0 if either does not vary.</summary>
    public double Correlation =>
        (XX - X * X / Count) * (YY - Y * Y / Count) is > 0 and double spread
            ? Math.Clamp(Count * Covariance / Math.Sqrt(spread), -1, 1)
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairedSums operator +(PairedSums a, PairedSums b) =>
        new(a.Count + b.Count, a.X + b.X, a.Y + b.Y, a.XX + b.XX, a.YY + b.YY, a.XY + b.XY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairedSums Of(double x, double y) => new(1, x, y, x * x, y * y, x * y);
}
