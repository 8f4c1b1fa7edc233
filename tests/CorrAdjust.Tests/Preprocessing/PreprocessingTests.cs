using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class PreprocessingTests : Sandbox
{
    [Fact]
    public void MedianOfRatiosFollowsItsDefinition()
    {
        FeatureMatrix counts = Changed(Small.Counts, (i, j, value) => i == 3 && j < 10 ? 0 : value + 1);
        FeatureMatrix reversed = counts.SelectFeatures(counts.FeatureIds.Reverse());
        Matrix<double> x = counts.ToMatrix();
        double[] means = [.. x.EnumerateColumns().Select(column => column.GeometricMean())];
        Matrix<double> expected = Matrix<double>.Build.DenseOfRowVectors(
            x.EnumerateRows().Select(row => row / row.Select((value, j) => value / means[j]).Skip(10).Median())
        );
        Oracle.Close(
            expected,
            new MedianOfRatios().Fit(counts).Transform(reversed).SelectFeatures(counts.FeatureIds).ToMatrix(),
            1e-8
        );
    }

    [Fact]
    public void SparseCountsAreRefusedUnlessPositiveCountsAreAskedFor()
    {
        FeatureMatrix sparse = Changed(Small.Counts, (i, j, _) => (i + j) % 3 > 0 ? 0 : (1 + i % 2) * 100);
        FeatureMatrix mostlyZero = Changed(Small.Counts, (i, j, value) => i == 4 && j > 20 ? 0 : value);
        Refused(() => new MedianOfRatios().Fit(sparse), "has a zero in some sample", "positive-counts");
        Refused(() => new MedianOfRatios().Fit(Small.Counts).Transform(mostlyZero), "\"S005\" is zero in most");
        FeatureMatrix normal = new MedianOfRatios(SizeFactorEstimator.PositiveCounts).Fit(sparse).Transform(sparse);
        Oracle.Close(normal[0, 0], normal[3, 0], 1e-12);
        Oracle.Close(100 * Math.Sqrt(2), normal[0, 0], 0.05);
        Refused(
            () => new MedianOfRatios().Fit(Changed(Small.Counts, (i, j, value) => i == 1 && j == 2 ? -1 : value)),
            "sample \"S002\", feature \"F00003\"",
            "negative"
        );
        Refused(
            () => new MedianOfRatios().Fit(Changed(Small.Counts, (i, _, value) => i == 1 ? 0 : value)),
            "\"S002\" is zero in all"
        );
    }

    [Fact]
    public void WinsorizingClampsToTrainingValues()
    {
        var data = new FeatureMatrix(
            Enumerable.Range(0, 101).Select(i => $"s{i}"),
            ["a"],
            Matrix<double>.Build.Dense(101, 1, (i, _) => i * 37 % 101)
        );
        Winsorizer winsorizer = new Winsorizer(0.29).Fit(data);
        Assert.Equal((29, 71), (winsorizer.LowerThresholds[0], winsorizer.UpperThresholds[0]));
        Assert.Equal([29, 37, 71], winsorizer.Transform(data).ToMatrix().Column(0).Take(3));
        Assert.Equal(-100, new Winsorizer(0).Fit(data).Transform(Changed(data, (_, _, value) => value - 100))[0, 0]);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Winsorizer(0.5));
        Assert.Throws<ArgumentOutOfRangeException>(() => new CorrAdjustOptions { Winsorize = 0.5 });
        Assert.Throws<InvalidOperationException>(() => new Winsorizer().Transform(data));
    }

    [Fact]
    public void CentringUsesTheTrainingMeanOfEachGroup()
    {
        var data = new FeatureMatrix(
            ["s", "t", "u"],
            ["a"],
            new double[,]
            {
                { 1 },
                { 10 },
                { 3 },
            }
        );
        MeanCenterizer centerizer = new MeanCenterizer().Fit(
            data,
            new SampleAnnotation(["u", "t", "s", "other"], ["x", "y", "x", "z"])
        );
        Assert.Equal(
            [-9, 8, 1],
            centerizer.Transform(data, new SampleAnnotation(data.SampleIds, ["y", "x", "x"])).ToMatrix().Column(0)
        );
        Refused(() => centerizer.Transform(data), "needs each sample's group");
        Refused(() => centerizer.Transform(data, new SampleAnnotation(data.SampleIds, ["x", "x", "z"])), "\"z\"");
    }

    [Fact]
    public void CovariatesMatchLeastSquaresAndApplyToNewData()
    {
        FeatureMatrix all = TwoGroups.Counts.Log2();
        FeatureMatrix training = all.SelectSamples(all.SampleIds.Where((_, i) => i % 4 > 0));
        CorrAdjust model = Model(TwoGroups, null, Quiet with { Counts = false, AsPublished = true });
        model.FitPca(training, TwoGroups.Samples, new FitPcaOptions { Covariates = ["batch", "rin"] });
        model.ConfounderPCs = [];

        IReadOnlyDictionary<string, IReadOnlyList<string>> columns = TwoGroups.Samples.ExtraColumns;
        Matrix<double> design = Matrix<double>.Build.DenseOfRows(
            Enumerable
                .Range(0, 110)
                .Select(i =>
                    new[]
                    {
                        i < 55 ? 1 : 0,
                        i < 55 ? 0 : 1,
                        columns["batch"][i] == "B" ? 1 : 0,
                        double.Parse(columns["rin"][i], System.Globalization.CultureInfo.InvariantCulture),
                    }
                )
        );
        Winsorizer winsorizer = new Winsorizer().Fit(training);
        Matrix<double> coefficients = Oracle
            .Rows(design, Enumerable.Range(0, 110).Where(i => i % 4 > 0))
            .QR()
            .Solve(winsorizer.Transform(training).ToMatrix());
        Oracle.Close(
            winsorizer.Transform(all).ToMatrix() - design * coefficients,
            model
                .Transform(all, TwoGroups.Samples, new TransformOptions { Mode = TransformMode.Project })
                .Clean.ToMatrix(),
            1e-10
        );

        model.ConfounderPCs = [1];
        CorrPair pair = model.EnumerateCorrs(all, TwoGroups.Samples, "tumor", new ExportOptions { Top = 1 }).Single();
        Oracle.Close(CorrUtils.ComputeCorrPValues([pair.CorrRaw], 55 - 2)[0], pair.PValueRaw, 1e-6);
        Oracle.Close(CorrUtils.ComputeCorrPValues([pair.CorrClean], 55 - 3)[0], pair.PValueClean, 1e-6);
    }

    [Fact]
    public void NumberedBatchesAreLabelsUnlessDeclaredNumeric()
    {
        SampleAnnotation samples = new(
            Small.Samples.Ids,
            null,
            new Dictionary<string, IReadOnlyList<string>>
            {
                ["plate"] = [.. Enumerable.Range(0, 80).Select(i => $"{1 + i % 16}")],
                ["label"] = [.. Enumerable.Range(0, 80).Select(i => $"p{1 + i % 16}")],
                ["half"] = [.. Enumerable.Range(0, 80).Select(i => $"{i % 16}.5")],
            }
        );

        Assert.Equal(Score(new() { Covariates = ["label"] }), Score(new() { Covariates = ["plate"] }));
        Assert.Equal(
            Score(new() { Covariates = ["half"] }),
            Score(new() { Covariates = ["plate"], Numeric = ["plate"] }),
            1e-3
        );
        Assert.NotEqual(Score(new() { Covariates = ["half"] }), Score(new() { Covariates = ["plate"] }), 1e-3);

        double Score(FitOptions options) =>
            Model(Small).Fit(Small.Counts, samples, options with { NPCs = 3 }).CleanScores.All;
    }

    [Fact]
    public void UnusableCovariatesAreRefused()
    {
        SampleAnnotation samples = Annotate(
            ("a", i => $"{i % 7}.5"),
            ("twice", i => $"{i % 7 * 2}"),
            ("site", i => i < 55 ? "x" : "y"),
            ("gap", i => i == 2 ? "NA" : $"{i}"),
            ("one", _ => "z"),
            ("lot", i => $"L{i % 2}")
        );
        Refused(() => Fit("a", "twice"), "\"twice\" is collinear with \"a\"");
        Refused(() => Fit("site"), "\"site\" is collinear with the groups");
        Refused(() => Fit("gap"), "row 3", "missing for the sample \"S003\"");
        Refused(() => Fit("one"), "for every sample");

        Refused(() => Fit("absent"), "no column \"absent\"");
        Refused(
            () => Fit("lot").Transform(TwoGroups.Counts, Annotate(("lot", i => $"L{i % 3}"))),
            "\"L2\" was not seen in training"
        );
        samples = Annotate(("typo", i => i == 5 ? "7..1" : $"{i}"));
        Refused(() => Fit("typo"), "\"7..1\" is not a number");

        CorrAdjust Fit(params string[] covariates)
        {
            CorrAdjust model = Model(TwoGroups);
            model.Fit(TwoGroups.Counts, samples, Quick with { Covariates = covariates });
            return model;
        }

        static SampleAnnotation Annotate(params (string Name, Func<int, string> Value)[] columns) =>
            new(
                TwoGroups.Samples.Ids,
                TwoGroups.Samples.Groups,
                columns.ToDictionary(
                    column => column.Name,
                    IReadOnlyList<string> (column) => [.. Enumerable.Range(0, 110).Select(column.Value)]
                )
            );
    }
}
