namespace CorrAdjustNet;

/// <summary>Pools the k-th resamples of all studies, for each k.</summary>
internal sealed class PooledResamples(ResampledTiles[] studies, float[] weights) : ResampledTiles
{
    public override int Count => studies[0].Count;

    /// <summary>One study's stack, two tiles for the weights and counts, and the study's own scratch space.</summary>
    public override int ScratchLength => (Count + 2) * Stride + studies.Max(study => study.ScratchLength);

    public override bool IsOnFisherScale => true;

    public override void Fill(int tile, Span<float> scratch, Span<float> stack)
    {
        Span<float> weightSums = TileIn(scratch, Count);
        Span<float> counts = TileIn(scratch, Count + 1);
        weightSums.Clear();
        counts.Clear();
        stack.Clear();
        for (int study = 0; study < studies.Length; study++)
        {
            studies[study].Fill(tile, scratch[((Count + 2) * Stride)..], scratch);
            FisherMean.Count(TileIn(scratch, 0), weights[study], weightSums, counts);
            for (int resample = 0; resample < Count; resample++)
                FisherMean.Add(TileIn(scratch, resample), weights[study], TileIn(stack, resample));
        }

        for (int resample = 0; resample < Count; resample++)
            FisherMean.Divide(TileIn(stack, resample), weightSums, counts);
    }

    public override void At(Link link, Span<float> byResample)
    {
        Span<float> own = stackalloc float[Padded];
        Span<float> weightSums = stackalloc float[Padded];
        Span<float> counts = stackalloc float[Padded];
        byResample.Clear();
        for (int study = 0; study < studies.Length; study++)
        {
            studies[study].At(link, own);
            FisherMean.Count(own, weights[study], weightSums, counts);
            FisherMean.Add(own, weights[study], byResample);
        }

        FisherMean.Divide(byResample, weightSums, counts);
    }

    public override void Dispose() => Array.ForEach(studies, study => study.Dispose());
}
