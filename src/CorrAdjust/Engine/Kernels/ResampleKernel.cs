using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>One pair's correlation in every resample, from its sums of products in the blocks of samples.</summary>
internal static unsafe class ResampleKernel
{
    public const int Lanes = 8;

    /// <param name="first">A feature's values, block after block, then its shift in each resample, then its scale.</param>
    /// <param name="second">The other's.</param>
    /// <param name="blockEnds">Each is a multiple of <see cref="Lanes"/>.</param>
    /// <param name="kept">By block, then resample: 1 if it is kept, and otherwise 0.</param>
    /// <param name="byResample">Whole vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Correlate(
        ReadOnlySpan<float> first,
        ReadOnlySpan<float> second,
        int[] blockEnds,
        float[] kept,
        Span<float> byResample
    )
    {
        int padded = byResample.Length;
        int shifts = blockEnds[^1];
        int scales = shifts + padded;
        float* products = stackalloc float[Resamples.MostBlocks];
        fixed (
            float* a = first[..(scales + padded)],
                b = second[..(scales + padded)]
        )
        fixed (
            float* weights = kept.AsSpan(0, blockEnds.Length * padded),
                target = byResample
        )
        {
            int row = 0;
            for (int block = 0; block < blockEnds.Length; block++)
            {
                Vector256<float> sums = default;
                for (int end = blockEnds[block]; row < end; row += Lanes)
                    sums = Vector256.MultiplyAddEstimate(Vector256.Load(a + row), Vector256.Load(b + row), sums);
                products[block] = Vector128.Sum(sums.GetLower() + sums.GetUpper());
            }

            for (int at = 0; at < padded; at += Lanes)
            {
                Vector256<float> covariance = -Vector256.Load(a + shifts + at) * Vector256.Load(b + shifts + at);
                for (int block = 0; block < blockEnds.Length; block++)
                {
                    covariance = Vector256.MultiplyAddEstimate(
                        Vector256.Create(products[block]),
                        Vector256.Load(weights + block * padded + at),
                        covariance
                    );
                }

                Vector256<float> scale = Vector256.Load(a + scales + at) * Vector256.Load(b + scales + at);
                (covariance * scale).Store(target + at);
            }
        }
    }
}
