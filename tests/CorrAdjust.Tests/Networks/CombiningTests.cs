namespace CorrAdjustNet.Tests;

public class CombiningTests
{
    [Fact]
    public void APooledPairRestsOnTheStudiesThatHaveBothOfItsFeatures()
    {
        GroupData inflated = Group(41) with { Inflation = [1, 2, 1] };
        AlignedGroup[] studies = [new(Group(23), [0, 1, 2]), new(inflated, [0, 1, 2]), new(Group(13), [0, -1, 2])];
        var pooled = new PooledCorrelations(studies, [0.2, 0.5, 0.3]);

        // Fisher's z has the variance 1 / (n − 3). An inflation of 2 leaves 21 of 41 samples.
        Oracle.Close(3 + 1 / (0.04 / 20 + 0.25 / 38 + 0.09 / 10), pooled.SampleSizeOf(new Link(0, 2)), 1e-12);
        Oracle.Close(3 + 0.49 / (0.04 / 20 + 0.25 / 18), pooled.SampleSizeOf(new Link(0, 1)), 1e-12);

        double cochransQ = Math.Pow(Math.Atanh(0.5), 2) / (1.0 / 20 + 1.0 / 18);
        Oracle.Close(1 - 1 / cochransQ, pooled.Heterogeneity(new Link(0, 1), [0.5f, 0, float.NaN]), 1e-9);

        static GroupData Group(int samples) =>
            new(
                Columns.From(Oracle.Noise(samples, 3, samples)),
                [.. Enumerable.Range(0, samples)],
                new bool[3],
                samples
            );
    }
}
