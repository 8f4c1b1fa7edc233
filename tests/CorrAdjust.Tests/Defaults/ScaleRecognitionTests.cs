using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class ScaleRecognitionTests : Sandbox
{
    private static readonly FeatureMatrix Logs = NoiseStudy.Matrix(
        NoiseStudy.Values(80).MapIndexed((_, j, value) => value + (j % 50 == 0 ? 4 : 0))
    );
    private static readonly FeatureMatrix Amounts = Changed(Logs, (_, _, value) => Math.Pow(2, value) - 1);
    private static readonly TransformOptions Project = new() { Mode = TransformMode.Project };

    [Fact]
    public void CountsAreRecognisedAndTheScaleIsSaidAndSaved()
    {
        List<ProgressReport> reports = [];
        CorrAdjust model = Model(Small, null, Quiet with { Counts = false });
        FitResult fit = model.Fit(Small.Counts, null, Quick, new Listener(reports.Add));
        model.Save(In("model"));

        Assert.Equal(Fitted(Small).FitResult!.CleanScores.All, fit.CleanScores.All);
        Assert.Single(reports, report => report.Note?.Contains("the values are counts") == true);
        Assert.Equal(
            Fitted(Small).Transform(Small.Counts).Clean.ToMatrix(),
            CorrAdjust.Load(In("model")).Transform(Small.Counts).Clean.ToMatrix()
        );
        Assert.Equal(
            DataScale.Counts,
            NoiseStudy.Fit(Changed(Small.Counts, (_, _, count) => 1.01 * count + 0.001)).Scale
        );
    }

    [Fact]
    public void AmountsGiveTheResultOfTheirLogarithms()
    {
        Assert.Equal(DataScale.Log, NoiseStudy.Fit(Logs).Scale);
        Oracle.Close(Cleaned(Logs), Cleaned(Amounts), 1e-9);

        // The stray value is winsorized as the lowest, which it was.
        double least = Amounts.ToMatrix().Column(7).Minimum();
        Oracle.Close(
            Cleaned(Logs),
            Cleaned(Changed(Amounts, (_, j, value) => j == 7 && value == least ? -3 : value)),
            1e-9
        );

        // In another unit the pseudocount cannot be the same, but each feature still follows its logarithm.
        FeatureMatrix small = Changed(Amounts, (_, _, value) => value / 10_000);
        Assert.Equal(DataScale.Linear, NoiseStudy.Fit(small).Scale);
        Vector<double> agreement = Cleaned(Logs)
            .NormalizeColumns(2)
            .PointwiseMultiply(Cleaned(small).NormalizeColumns(2))
            .ColumnSums();
        Assert.InRange(agreement.Minimum(), 0.98, 1);
    }

    [Fact]
    public void ADeclaredScaleOverrulesTheValues()
    {
        Assert.Equal(DataScale.Log, NoiseStudy.Fit(Amounts, options: new() { Scale = DataScale.Log }).Scale);
        Assert.Equal(DataScale.Log, NoiseStudy.Fit(Amounts, options: new() { AsPublished = true }).Scale);
        Assert.Equal(DataScale.Linear, NoiseStudy.Fit(Small.Counts, options: new() { Scale = DataScale.Linear }).Scale);
        Assert.Throws<ArgumentException>(() =>
            NoiseStudy.Fit(Logs, options: new() { Scale = DataScale.Log, Counts = true })
        );
    }

    [Fact]
    public void LogarithmsOfMostlySilentGenesAreStillLogarithms()
    {
        FeatureMatrix fpkm = Changed(Amounts, (_, j, value) => Math.Log2(1 + (j % 4 == 0 ? value : value / 5000)));
        Assert.Equal(DataScale.Log, NoiseStudy.Fit(fpkm).Scale);
    }

    [Fact]
    public void ABatchOnAnotherScaleIsPreprocessedOnItsOwn()
    {
        CorrAdjust model = NoiseStudy.Fit(Logs.SelectSamples(Logs.SampleIds.Take(40)), remove: [0]);
        FeatureMatrix batch = Logs.SelectSamples(Logs.SampleIds.Skip(40));
        Matrix<double> stored = model.Transform(batch).Clean.ToMatrix();
        model.RefitPreprocessing = true;
        Matrix<double> own = model.Transform(batch).Clean.ToMatrix();
        model.RefitPreprocessing = false;
        Assert.InRange((own - stored).FrobeniusNorm() / stored.FrobeniusNorm(), 0.001, 0.1);

        Oracle.Close(own, Transformed((_, _, value) => value + 1), 1e-9);
        Oracle.Close(own, Transformed((_, j, value) => value + (j % 2 == 0 ? 0.35 : -0.35)), 1e-9);
        Oracle.Close(own, Transformed((_, _, value) => Math.Pow(2, value) - 1), 1e-9);
        Oracle.Close(own, Transformed((_, j, value) => 0.6 * value + 0.4 * model.MeanCenterizer.Means[0, j]), 1e-9);

        Matrix<double> Transformed(Func<int, int, double, double> change) =>
            model.Transform(Changed(batch, change)).Clean.ToMatrix();
    }

    [Fact]
    public void TooFewSamplesOnAnotherScaleAreRefused()
    {
        CorrAdjust model = NoiseStudy.Fit(Logs.SelectSamples(Logs.SampleIds.Take(40)), remove: [0]);
        FeatureMatrix[] singles = [.. Logs.SampleIds.Skip(40).Select(id => Logs.SelectSamples([id]))];

        Assert.All(singles, one => Assert.Equal(1, model.Transform(one, null, Project).Clean.SampleCount));
        Refused(
            () => model.Transform(Changed(singles[0], (_, _, value) => value + 1), null, Project),
            "not on the scale",
            "1 sample"
        );
    }

    private static Matrix<double> Cleaned(FeatureMatrix data) => NoiseStudy.Fit(data).Transform(data).Clean.ToMatrix();
}
