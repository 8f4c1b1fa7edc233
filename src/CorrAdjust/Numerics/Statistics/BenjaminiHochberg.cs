using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The false discovery rate of Benjamini and Hochberg (1995).</summary>
internal static class BenjaminiHochberg
{
    /// <summary>The p-value of a 1-based rank is adjusted to the least bound among it and all larger ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Bound(double pValue, long rank, long tested) => pValue * tested / rank;

    /// <summary>Adjusts, in place, the smallest p-values of a family. Any left out must be 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AdjustAscending(Span<double> pValues, long tested)
    {
        double least = 1;
        for (int rank = pValues.Length; rank > 0; rank--)
        {
            least = double.MinNative(least, Bound(pValues[rank - 1], rank, tested));
            pValues[rank - 1] = least;
        }
    }

    /// <summary>Over the values that are not NaN.</summary>
    public static double[] Adjust(double[] pValues)
    {
        int[] order = [.. Enumerable.Range(0, pValues.Length).Where(n => !double.IsNaN(pValues[n]))];
        double[] sorted = Array.ConvertAll(order, n => pValues[n]);
        Array.Sort(sorted, order);
        AdjustAscending(sorted, sorted.Length);

        double[] adjusted = [.. pValues];
        for (int rank = 0; rank < order.Length; rank++)
            adjusted[order[rank]] = sorted[rank];
        return adjusted;
    }
}
