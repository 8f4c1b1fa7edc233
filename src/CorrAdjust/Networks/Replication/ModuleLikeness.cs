using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>How like a set's correlations at home are to those in another study (Langfelder et al. 2011).</summary>
/// <param name="Density">The mean of r there, times the sign of r at home.</param>
/// <param name="Connectivity">The correlation between the two studies' r.</param>
/// <param name="Mean">The plain mean of r there.</param>
internal readonly record struct ModuleLikeness(double Density, double Connectivity, double Mean)
{
    // So many pairs are summed in single precision.
    private const int PairsPerRun = 1024;

    /// <summary>Over as many pairs as there are at home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ModuleLikeness Of(ReadOnlySpan<float> home, ReadOnlySpan<float> there)
    {
        PairedSums sums = default;
        double signed = 0;
        int inVectors = home.Length - home.Length % Vector256<float>.Count;
        for (int start = 0; start < inVectors; start += PairsPerRun)
        {
            int count = Math.Min(PairsPerRun, inVectors - start);
            sums += SumRun(home.Slice(start, count), there.Slice(start, count), ref signed);
        }

        for (int n = inVectors; n < home.Length; n++)
        {
            sums += PairedSums.Of(home[n], there[n]);
            signed += float.IsNegative(home[n]) ? -there[n] : there[n];
        }

        return new ModuleLikeness(signed / home.Length, sums.Correlation, sums.Y / home.Length);
    }

    /// <summary>At one fixed width, so that the sums are the same on every machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PairedSums SumRun(ReadOnlySpan<float> home, ReadOnlySpan<float> there, ref double signed)
    {
        Vector256<float> sumX = default;
        Vector256<float> sumY = default;
        Vector256<float> sumXX = default;
        Vector256<float> sumYY = default;
        Vector256<float> sumXY = default;
        Vector256<float> sumSigned = default;
        for (int n = 0; n < home.Length; n += Vector256<float>.Count)
        {
            Vector256<float> x = Vector256.Create(home[n..]);
            Vector256<float> y = Vector256.Create(there[n..]);
            sumX += x;
            sumY += y;
            sumXX += x * x;
            sumYY += y * y;
            sumXY += x * y;
            sumSigned += y ^ (x & Vector256.Create(-0f));
        }

        signed += Vector256.Sum(sumSigned);
        return new PairedSums(
            home.Length,
            Vector256.Sum(sumX),
            Vector256.Sum(sumY),
            Vector256.Sum(sumXX),
            Vector256.Sum(sumYY),
            Vector256.Sum(sumXY)
        );
    }
}
