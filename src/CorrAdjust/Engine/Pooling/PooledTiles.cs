using System.Numerics;

namespace CorrAdjustNet;

/// <summary>Several studies' correlations, pooled as each tile is asked for. No study's matrix is ever held.</summary>
internal sealed class PooledTiles(CorrelationTiles[] studies, float[] weights) : CorrelationTiles
{
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        Span<float> room = stackalloc float[Tile.Cells];
        Span<float> weightSums = stackalloc float[Tile.Cells];
        Span<float> counts = stackalloc float[Tile.Cells];
        scratch.Clear();
        for (int study = 0; study < studies.Length; study++)
        {
            ReadOnlySpan<float> correlations = studies[study].Get(tile, room);
            FisherMean.Count(correlations, weights[study], weightSums, counts);
            FisherMean.Add(correlations, weights[study], scratch);
        }

        FisherMean.Divide(scratch, weightSums, counts);
        FisherMean.ToCorrelations(scratch);
        return scratch;
    }

    public override float[] At(Link[] links, Execution execution)
    {
        int padded = (links.Length / Vector<float>.Count + 1) * Vector<float>.Count;
        float[] correlations = new float[padded];
        float[] sums = new float[padded];
        float[] weightSums = new float[padded];
        float[] counts = new float[padded];
        foreach (var (study, weight) in studies.Zip(weights))
        {
            study.At(links, execution).CopyTo(correlations, 0);
            FisherMean.Count(correlations, weight, weightSums, counts);
            FisherMean.Add(correlations, weight, sums);
        }

        FisherMean.Divide(sums, weightSums, counts);
        FisherMean.ToCorrelations(sums);
        return sums[..links.Length];
    }

    public override void Dispose()
    {
        Array.ForEach(studies, study => study.Dispose());
        base.Dispose();
    }
}
