using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// One pair's correlation in every resample at once. It holds the numbers of a <see cref="ResampledGroup"/> again, but with
/// each feature's in one piece.
/// </summary>
internal sealed class ResampledPairs(Resamples resamples, int slots, int depth, int padded) : IDisposable
{
    // By slot: its values block after block, then its shift in each resample, then its scale.
    private readonly AlignedBuffer<float> bySlot = new((long)slots * (depth + 2 * padded));

    // By block and resample: 1 if it is kept, and otherwise 0.
    private readonly float[][] kept =
    [
        .. resamples.Blocks.Select(
            (_, block) =>
                Enumerable
                    .Range(0, padded)
                    .Select(resample =>
                        resample < resamples.Count && !resamples.LeftOut[resample].Contains(block) ? 1f : 0f
                    )
                    .ToArray()
        ),
    ];

    public Span<float> ValuesOf(int slot) => Of(slot)[..depth];

    public Span<float> ShiftsOf(int slot) => Of(slot).Slice(depth, padded);

    public Span<float> ScalesOf(int slot) => Of(slot)[(depth + padded)..];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(int firstSlot, int secondSlot, Span<float> byResample)
    {
        ReadOnlySpan<float> first = Of(firstSlot);
        ReadOnlySpan<float> second = Of(secondSlot);
        Span<float> products = stackalloc float[kept.Length];
        int row = 0;
        for (int block = 0; block < products.Length; block++)
        {
            int length = resamples.Blocks[block].Length;
            products[block] = Vectors.Dot(first.Slice(row, length), second[row..]);
            row += length;
        }

        for (int at = 0; at < padded; at += Vector<float>.Count)
        {
            Vector<float> covariance = -Vector.Create(first[(depth + at)..]) * Vector.Create(second[(depth + at)..]);
            for (int block = 0; block < products.Length; block++)
                covariance += products[block] * new Vector<float>(kept[block], at);
            Vector<float> scale =
                Vector.Create(first[(depth + padded + at)..]) * Vector.Create(second[(depth + padded + at)..]);
            (covariance * scale).CopyTo(byResample[at..]);
        }
    }

    public void Dispose() => bySlot.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Of(int slot) => bySlot.Slice((long)slot * (depth + 2 * padded), depth + 2 * padded);
}
