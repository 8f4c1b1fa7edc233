using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Studies whose right answer is known, under default settings. Each has a true signal too.</summary>
public class FalsePairTests : Sandbox
{
    private static readonly CorrAdjustOptions Published = new() { AsPublished = true };

    [Theory]
    [InlineData(7, 0)]
    [InlineData(12, 0)]
    [InlineData(20, 100)]
    public void OneSampleMakesNoNetwork(int samples, int leastTrue)
    {
        Matrix<double> values = NoiseStudy.Values(samples, strength: 4);
        values.SetRow(0, values.Row(0) + 10 * Oracle.Noise(1, values.ColumnCount, 9).Row(0));
        FeatureMatrix data = NoiseStudy.Matrix(values);

        var (planted, others) = NoiseStudy.Significant(NoiseStudy.Fit(data), data);
        Assert.InRange(planted, leastTrue, 190);
        Assert.InRange(others, 0, 20);
        Assert.True(NoiseStudy.Significant(NoiseStudy.Fit(data, options: Published), data).False > 10_000);
    }

    [Fact]
    public void NoisySamplesMakeNoPairs()
    {
        FeatureMatrix data = NoiseStudy.Matrix(WithNoisySamples(NoiseStudy.Values(100, strength: 5)));

        var (planted, others) = NoiseStudy.Significant(NoiseStudy.Fit(data), data);
        Assert.Equal(190, planted);
        Assert.InRange(others, 0, 30);
        Assert.True(NoiseStudy.Significant(NoiseStudy.Fit(data, options: Published), data).False > 500);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void AStrongConfounderIsNotTakenForNoisySamples(double winsorize)
    {
        var study = new MixedStudy(samples: 120, independent: 300, programmes: 12, hasDominant: true);
        CorrAdjust model = study.Model(null, MixedStudy.Options with { Winsorize = winsorize });
        model.Fit(study.Data, null, new FitOptions { RemovePCs = [] });

        HashSet<string> independent = [.. study.Data.FeatureIds.Skip(MixedStudy.Linked)];
        double share = model
            .EnumerateCorrs(study.Data)
            .Where(pair => independent.Contains(pair.FeatureId1) && independent.Contains(pair.FeatureId2))
            .Average(pair => pair.PValueRaw < 0.01 ? 1 : 0);
        Assert.InRange(share, 0.008, 0.012);
    }

    [Theory]
    [InlineData(CorrelationKind.Pearson)]
    [InlineData(CorrelationKind.Bicor)]
    public void NoisySamplesMakeNoDifferences(CorrelationKind kind)
    {
        Matrix<double> values = WithNoisySamples(NoiseStudy.Values(120, strength: 5));
        values.MapIndexedInplace((i, j, value) => j == 0 && i % 2 == 0 ? 8 - value : value);
        FeatureMatrix data = NoiseStudy.Matrix(values);
        SampleAnnotation samples = NoiseStudy.Sheet(data, ("group", i => i % 2));

        DiffResult found = NoiseStudy
            .Fit(data, samples)
            .Diff(data, samples, new() { MaxAdjustedPValue = 0.05, Correlation = kind });
        Assert.Equal(19, found.Pairs.Count(pair => pair.FeatureId1 == "g0" && PlainStudy.Number(pair.FeatureId2) < 20));
        Assert.InRange(found.SignificantPairs, 19, 22);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OtherMeansAreNoOtherCorrelations(bool asPublished)
    {
        Matrix<double> values = NoiseStudy.Values(200, strength: 6);
        FeatureMatrix plain = NoiseStudy.Matrix(values);
        FeatureMatrix shifted = Changed(plain, (i, j, value) => i < 20 && j % 3 == 0 ? value + 9 : value);
        SampleAnnotation samples = NoiseStudy.Sheet(plain, ("group", i => i < 20 ? "few" : "many"));

        Assert.All(Differences(plain).Zip(Differences(shifted)), pair =>
            Assert.Equal(pair.First.Z, pair.Second.Z, 1e-4)
        );
        Assert.All(Differences(shifted), pair => Assert.True(pair.AdjustedPValue > 0.05));

        DifferentPairs Differences(FeatureMatrix data) =>
            NoiseStudy
                .Fit(data, samples, options: new() { AsPublished = asPublished })
                .Diff(data, samples, new() { Top = 20 })
                .Pairs;
    }

    [Fact]
    public void EachGroupIsWinsorizedByItsOwnLimits()
    {
        FeatureMatrix data = NoiseStudy.Matrix(NoiseStudy.Values(100));
        NoiseStudy.Fit(data, NoiseStudy.Sheet(data, ("group", i => i < 30 ? "a" : "b"))).Save(In("model"));

        Winsorizer expected = new Winsorizer().Fit(data.SelectSamples(data.SampleIds.Skip(30)));
        Assert.Equal(expected.UpperThresholds, CorrAdjust.Load(In("model")).GetWinsorizer("b").UpperThresholds);
    }

    [Theory]
    [InlineData(SearchMethod.Greedy)]
    [InlineData(SearchMethod.FirstN)]
    [InlineData(SearchMethod.Weighted)]
    [InlineData(SearchMethod.Shrink)]
    [InlineData(SearchMethod.Learned)]
    public void NothingIsRemovedFromNoise(SearchMethod method)
    {
        var study = new MixedStudy(hasDominant: true);
        FitOptions options = new() { Method = method, NPCs = 8 };
        FeatureMatrix[] noise =
        [
            .. Enumerable.Range(1, 4).Select(seed => NoiseStudy.Matrix(Oracle.Noise(40, MixedStudy.Linked, seed))),
        ];

        Assert.All(noise, data =>
            Assert.True(study.Model().Fit(data, null, options).Finding.Correction.RemovesNothing)
        );
        Assert.False(study.Model().Fit(study.Data, null, options).Finding.Correction.RemovesNothing);
    }

    [Theory]
    [InlineData(CorrelationKind.Bicor)]
    [InlineData(CorrelationKind.Spearman)]
    public void BrokenTiesDoNotBringBackTheConfounders(CorrelationKind kind)
    {
        Matrix<double> values = NoiseStudy.Values(120) + Oracle.Noise(120, 3, 5) * Oracle.Noise(3, 600, 6);
        Matrix<double> chance = Oracle.Noise(120, 600, 7);
        values.MapIndexedInplace((i, j, value) => j < 540 ? value : Math.Max(0, chance[i, j] - 0.6) * 4);
        FeatureMatrix data = NoiseStudy.Matrix(values);
        CorrAdjust model = NoiseStudy.Fit(data, remove: [0, 1, 2]);

        Assert.Equal(AmongSparse(CorrelationKind.Pearson), AmongSparse(kind));
        Assert.Equal(190, NoiseStudy.Significant(model, data, kind: kind).True);

        Dictionary<(string, string), float> AmongSparse(CorrelationKind correlation) =>
            model
                .EnumerateCorrs(data, options: new() { Correlation = correlation })
                .Where(pair => PlainStudy.Number(pair.FeatureId1) >= 540)
                .ToDictionary(pair => (pair.FeatureId1, pair.FeatureId2), pair => pair.CorrClean);
    }

    [Fact]
    public void ASignChoosesThePairsOfThatSign()
    {
        var study = new MixedStudy();
        CorrAdjust model = NoiseStudy.Fit(study.Data);
        var strong = new ExportOptions { MinAbsCorr = 0.5 };
        CorrPair[] both = [.. model.EnumerateCorrs(study.Data, options: strong)];
        CorrPair[] negative = [.. model.EnumerateCorrs(study.Data, options: strong with { Sign = CorrSign.Negative })];

        Assert.InRange(negative.Length, 1, both.Length - 1);
        Assert.Equal(
            both.Where(pair => pair.CorrClean < 0).Select(pair => $"{pair}"),
            negative.Select(pair => $"{pair}")
        );
        Assert.All(model.FindNeighbours(study.Data, options: strong with { Sign = CorrSign.Negative }), pair =>
            Assert.True(pair.CorrClean <= -0.5)
        );
    }

    /// <summary>A sixth of the samples are four times as noisy, as shallow libraries are.</summary>
    private static Matrix<double> WithNoisySamples(Matrix<double> values)
    {
        Matrix<double> extra = Oracle.Noise(values.RowCount, values.ColumnCount, 8);
        return values.MapIndexed((i, j, value) => i < values.RowCount / 6 ? value + 2 * extra[i, j] : value);
    }
}
