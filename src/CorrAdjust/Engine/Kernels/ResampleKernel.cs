using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>What standardises the features in each resample, by resample and then by slot.</summary>
/// <param name="Slots">From one resample to the next.</param>
/// <param name="Shifts">With s a feature's sum over the m samples that are kept, s / √m.</param>
/// <param name="Scales">1 over the length of its centred values there.</param>
internal sealed record ResampleMoments(int Slots, float[] Shifts, float[] Scales);

/// <summary>Turns a tile's products by block of samples into its correlations by resample.</summary>
internal static unsafe class ResampleKernel
{
    /// <param name="width">Every width gives the same result.</param>
    /// <param name="resamples">Which blocks each leaves out.</param>
    /// <param name="moments">Of the features.</param>
    /// <param name="corner">The tile's first slots, and its rows that hold pairs.</param>
    /// <param name="products">A stack with a tile for each block.</param>
    /// <param name="stack">Gets a tile for each resample.</param>
    public static void Run(
        VectorWidth width,
        Resamples resamples,
        ResampleMoments moments,
        (int Row, int Column, int Rows) corner,
        ReadOnlySpan<float> products,
        Span<float> stack
    )
    {
        fixed (
            float* from = products[..(resamples.Blocks.Length * ResampledTiles.Stride)],
                to = stack[..(resamples.Count * ResampledTiles.Stride)]
        )
        {
            if (width == VectorWidth.Bits512)
                Run<Vector512<float>, Lanes512<float>>(resamples, moments, corner, from, to);
            else if (width == VectorWidth.Bits256)
                Run<Vector256<float>, Lanes256<float>>(resamples, moments, corner, from, to);
            else
                Run<Vector128<float>, Lanes128<float>>(resamples, moments, corner, from, to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TVector, TLanes>(
        Resamples resamples,
        ResampleMoments moments,
        (int Row, int Column, int Rows) corner,
        float* products,
        float* stack
    )
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        const int Stride = ResampledTiles.Stride;
        int blocks = resamples.Blocks.Length;
        int[][] leftOut = resamples.LeftOut;
        fixed (
            float* shifts = moments.Shifts,
                scales = moments.Scales
        )
        {
            for (int cell = 0; cell < corner.Rows * Tile.Side; cell += 4 * TLanes.Count)
            {
                Four<TVector, TLanes> total = default;
                for (int block = 0; block < blocks; block++)
                    total.Add(TLanes.Broadcast(1), products + block * Stride + cell);

                nint row = corner.Row + cell / Tile.Side;
                nint column = corner.Column + cell % Tile.Side;
                for (int resample = 0; resample < leftOut.Length; resample++)
                {
                    Four<TVector, TLanes> covariance = total;
                    covariance.Add(TLanes.Broadcast(-shifts[row]), shifts + column);
                    foreach (int block in leftOut[resample])
                        covariance.Add(TLanes.Broadcast(-1), products + block * Stride + cell);
                    covariance.StoreScaled(
                        TLanes.Broadcast(scales[row]),
                        scales + column,
                        stack + resample * Stride + cell
                    );
                    row += moments.Slots;
                    column += moments.Slots;
                }
            }
        }
    }

    /// <summary>Neighbouring vectors of one row, which stay in registers.</summary>
    private struct Four<TVector, TLanes>
        where TVector : unmanaged
        where TLanes : ILanes<TVector, float>
    {
        private TVector first;
        private TVector second;
        private TVector third;
        private TVector fourth;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector factor, float* values)
        {
            first = TLanes.MultiplyAdd(factor, TLanes.Load(values), first);
            second = TLanes.MultiplyAdd(factor, TLanes.Load(values + TLanes.Count), second);
            third = TLanes.MultiplyAdd(factor, TLanes.Load(values + 2 * TLanes.Count), third);
            fourth = TLanes.MultiplyAdd(factor, TLanes.Load(values + 3 * TLanes.Count), fourth);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void StoreScaled(TVector factor, float* factors, float* target)
        {
            Store(first, factor, factors, target, 0);
            Store(second, factor, factors, target, TLanes.Count);
            Store(third, factor, factors, target, 2 * TLanes.Count);
            Store(fourth, factor, factors, target, 3 * TLanes.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store(TVector value, TVector factor, float* factors, float* target, int at) =>
            TLanes.Store(TLanes.Multiply(TLanes.Multiply(value, factor), TLanes.Load(factors + at)), target + at);
    }
}
