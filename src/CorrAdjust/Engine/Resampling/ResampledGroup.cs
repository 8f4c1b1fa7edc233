using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// A group's correlations in its resamples. A resample's sum of products is that of the blocks that it keeps, so each block's
/// serves all. Ranks and biweights stay those of the whole group.
/// </summary>
internal sealed class ResampledGroup : ResampledPairs
{
    // With less of its variance left, rounding would decide a feature's correlations. They count as 0.
    private const double LeastVarianceLeft = 1e-3;
    private const int FeaturesPerJob = 128;
    private const int LinesAhead = 40;

    private readonly Resamples resamples;
    private readonly int[] blockEnds;
    private readonly float[] kept;

    // Each feature's numbers are in one piece, as the kernel takes them.
    private readonly AlignedBuffer<float> byFeature;
    private readonly int perFeature;

    public ResampledGroup(ICorrelated group, int features, Resamples resamples, Execution execution)
    {
        this.resamples = resamples;
        blockEnds = new int[resamples.Blocks.Length];
        kept = new float[blockEnds.Length * Padded];
        int end = 0;
        foreach (var (block, rows) in resamples.Blocks.Index())
        {
            end += PaddedCount(rows.Length);
            blockEnds[block] = end;
            for (int resample = 0; resample < Count; resample++)
                kept[block * Padded + resample] = resamples.LeftOut[resample].Contains(block) ? 0 : 1;
        }

        perFeature = end + 2 * Padded;
        byFeature = new AlignedBuffer<float>((long)features * perFeature);
        execution.ForBlocks(features, FeaturesPerJob, (first, last) => Pack(group, first, last));
    }

    public override int Count => resamples.Count;

    /// <summary>Beside the samples themselves, in single precision.</summary>
    public static long Bytes(int features, int resamples) =>
        (long)features * sizeof(float) * (Resamples.MostBlocks * ResampleKernel.Lanes + 2 * PaddedCount(resamples));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(int feature, ReadOnlySpan<int> partners, Span<float> values)
    {
        int padded = Padded;
        ReadOnlySpan<float> own = Of(feature);
        var ahead = new Prefetcher();
        for (int n = 0; n < partners.Length; n++)
        {
            // The partners lie anywhere, so waiting for them would take longer than the arithmetic.
            ahead.Aim(Of(partners[Math.Min(n + 2, partners.Length - 1)]));
            ahead.Fetch(Math.Min(LinesAhead, perFeature / 16 + 1));
            ResampleKernel.Correlate(own, Of(partners[n]), blockEnds, kept, values.Slice(n * padded, padded));
        }
    }

    public override void Dispose() => byFeature.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Of(int feature) => byFeature.Slice((long)feature * perFeature, perFeature);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(ICorrelated group, int start, int end)
    {
        double[] column = new double[group.Depth];
        var moments = new Moments[blockEnds.Length];
        for (int feature = start; feature < end; feature++)
        {
            group.Standardize(feature, column);
            Span<float> own = Of(feature);
            own.Clear();
            for (int block = 0; block < blockEnds.Length; block++)
            {
                int at = block == 0 ? 0 : blockEnds[block - 1];
                moments[block] = default;
                foreach (int row in resamples.Blocks[block])
                {
                    own[at] = (float)column[row];
                    moments[block] += Moments.Of(own[at++]);
                }
            }

            Standardize(moments, own.Slice(blockEnds[^1], Padded), own[(blockEnds[^1] + Padded)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardize(Moments[] byBlock, Span<float> shifts, Span<float> scales)
    {
        Moments all = default;
        foreach (Moments block in byBlock)
            all += block;

        for (int resample = 0; resample < Count; resample++)
        {
            Moments left = all;
            foreach (int block in resamples.LeftOut[resample])
                left -= byBlock[block];

            double shift = left.Sum / Math.Sqrt(left.Count);
            double variance = left.Squares - shift * shift;
            shifts[resample] = (float)shift;
            scales[resample] = variance < LeastVarianceLeft ? 0 : (float)(1 / Math.Sqrt(variance));
        }
    }

    private readonly record struct Moments(int Count, double Sum, double Squares)
    {
        public static Moments operator +(Moments a, Moments b) =>
            new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

        public static Moments operator -(Moments a, Moments b) =>
            new(a.Count - b.Count, a.Sum - b.Sum, a.Squares - b.Squares);

        public static Moments Of(double value) => new(1, value, value * value);
    }
}
