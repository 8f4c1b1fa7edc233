using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class CorrelationKindTests : Sandbox
{
    [Theory]
    [InlineData(CorrelationKind.Spearman, "spearman.tsv")]
    [InlineData(CorrelationKind.Bicor, "bicor.tsv")]
    public void TheyMatchSciPyAndWgcna(CorrelationKind kind, string recorded)
    {
        var study = new PlainStudy(FeatureMatrix.Read(Fixture("peers", "data.tsv")).ToMatrix(), hasSets: false);
        FeatureMatrix expected = FeatureMatrix.Read(Fixture("peers", recorded));
        CorrPair[] pairs = [.. study.Fit().EnumerateCorrs(study.Data, options: new() { Correlation = kind })];
        Assert.Equal(28, pairs.Length);
        Assert.All(pairs, pair => Assert.Equal(expected[pair.FeatureId1, pair.FeatureId2], pair.CorrClean, 1e-6));
        Assert.All(pairs, pair => Assert.Equal(expected[pair.FeatureId1, pair.FeatureId2], pair.CorrRaw, 1e-6));
    }

    [Fact]
    public void RanksAreTakenAfterCleaning()
    {
        var study = new PlainStudy(Oracle.Noise(31, 40, 1).PointwiseExp());
        CorrAdjust model = study.Fit([0, 2]);
        Matrix<double> clean = model.Transform(study.Data).Clean.ToMatrix();
        foreach (
            CorrPair pair in model.EnumerateCorrs(study.Data, options: new() { Correlation = CorrelationKind.Spearman })
        )
        {
            double expected = Correlation.Spearman(
                clean.Column(PlainStudy.Number(pair.FeatureId1)),
                clean.Column(PlainStudy.Number(pair.FeatureId2))
            );
            Assert.Equal(expected, pair.CorrClean, 1e-6);
        }
    }

    [Fact]
    public void ScoresBySpearmanAreThoseOfTheRanks()
    {
        Matrix<double> values = Oracle.Noise(30, 60, 2).PointwiseExp();
        var study = new PlainStudy(values);
        var ranked = new PlainStudy(
            Matrix<double>.Build.DenseOfColumnArrays(values.EnumerateColumns().Select(column => column.Ranks()))
        );
        FeatureScores bySpearman = study
            .Fit()
            .ComputeFeatureScores(study.Data, options: new() { Correlation = CorrelationKind.Spearman });
        Assert.Equal(Hits(ranked.Fit().ComputeFeatureScores(ranked.Data)), Hits(bySpearman));
        Assert.NotEqual(Hits(study.Fit().ComputeFeatureScores(study.Data)), Hits(bySpearman));

        static (string, int, int)[] Hits(FeatureScores scores) =>
            [.. scores.Clean["Tens"].Select(row => (row.FeatureId, row.RefPairsAtK, row.PairsAtK))];
    }
}
