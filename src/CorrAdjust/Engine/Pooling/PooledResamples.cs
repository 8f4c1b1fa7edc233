using System.Buffers;
using System.Numerics;

namespace CorrAdjustNet;

/// <summary>Pools the k-th resamples of all studies, for each k.</summary>
internal sealed class PooledResamples(ResampledPairs[] studies, float[] weights) : ResampledPairs
{
    public override int Count => studies[0].Count;

    public override bool IsOnFisherScale => true;

    public override void Fill(int feature, ReadOnlySpan<int> partners, Span<float> values)
    {
        int used = partners.Length * Padded;
        int length = (used / Vector<float>.Count + 1) * Vector<float>.Count;
        float[] room = ArrayPool<float>.Shared.Rent(4 * length);
        Array.Clear(room, 0, 4 * length);
        Span<float> correlations = room.AsSpan(0, length);
        Span<float> sums = room.AsSpan(length, length);
        Span<float> weightSums = room.AsSpan(2 * length, length);
        Span<float> counts = room.AsSpan(3 * length, length);
        for (int study = 0; study < studies.Length; study++)
        {
            studies[study].Fill(feature, partners, correlations);
            FisherMean.Count(correlations, weights[study], weightSums, counts);
            FisherMean.Add(correlations, weights[study], sums);
        }

        FisherMean.Divide(sums, weightSums, counts);
        sums[..used].CopyTo(values);
        ArrayPool<float>.Shared.Return(room);
    }

    public override void Dispose() => Array.ForEach(studies, study => study.Dispose());
}
