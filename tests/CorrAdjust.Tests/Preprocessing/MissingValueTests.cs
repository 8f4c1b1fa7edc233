using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class MissingValueTests : Sandbox
{
    private static readonly MixedStudy Study = new(independent: 200, hasDominant: true);
    private static readonly CorrAdjustOptions Imputing = MixedStudy.Options with { Missing = MissingValues.Impute };
    private static readonly FeatureMatrix Gappy = Without(Study.Data, (i, j) =>
        (7 * i + 13 * j) % 23 == 0 && j % 2 == 0
    );
    private static readonly FitOptions FirstPcs = Quick with { RemovePCs = [.. Enumerable.Range(0, 14)] };

    [Fact]
    public void GapsAreRefusedUnlessTheCallerOptsIn()
    {
        Refused(() => Study.Model().Fit(Gappy), "missing values, in 550 features", "--missing impute");
        Refused(() => new Winsorizer().Fit(Gappy), "missing");
        Refused(() => new FeatureMatrix(Gappy.SampleIds, Gappy.FeatureIds, Gappy.ToMatrix()), "missing");
        string path = Save("id\tA\tB\nx\tNA\t2\ny\t\t4\n");
        Refused(() => FeatureMatrix.Read(path), "line 2, column \"A\"", "2 missing values", "AllowMissing");
        Assert.True(double.IsNaN(FeatureMatrix.Read(path, new ReadOptions { AllowMissing = true })["y", "A"]));
    }

    [Fact]
    public void FeaturesWithTooManyGapsAreLeftOut()
    {
        CorrAdjust dropping = Study.Model(null, Imputing with { Missing = MissingValues.Drop });
        dropping.Fit(Gappy, null, Quick);
        Assert.Equal(Gappy.FeatureIds.Where((_, j) => j % 2 == 1), dropping.Features.Ids);
        Refused(() => dropping.Transform(Without(Study.Data, (i, j) => (i, j) == (0, 1))), "--missing impute");

        CorrAdjust limited = Study.Model(null, Imputing with { MaxMissing = 0.25 });
        limited.Fit(Without(Study.Data, (i, j) => j < 2 && i < 20 + j), null, Quick);
        Assert.Equal(["g1"], Study.Data.FeatureIds.Except(limited.Features.Ids));
    }

    [Fact]
    public void AGapIsPredictedBetterThanByTheMeanAndEndsNearZeroInNewDataToo()
    {
        string[] ids = [.. Gappy.SampleIds];
        CorrAdjust model = Study.Model(null, Imputing);
        model.Fit(Gappy.SelectSamples(ids[..60]), null, FirstPcs);
        model.Save(In("model"));
        CorrAdjust loaded = CorrAdjust.Load(In("model"));
        FeatureMatrix fresh = Gappy.SelectSamples(ids[60..]);
        var project = new TransformOptions { Mode = TransformMode.Project };
        FeatureMatrix clean = loaded.Transform(fresh, null, project).Clean;
        Assert.InRange(RootMeanSquare(fresh, (i, j) => clean[i, j]), 0, 0.3);
        Assert.Equal(clean[3, 0], loaded.Transform(fresh.SelectSamples([ids[63]]), null, project).Clean[0, 0], 1e-9);

        loaded.ConfounderPCs = [];
        FeatureMatrix imputed = loaded.Transform(fresh).Clean;
        FeatureMatrix truth = loaded.Transform(Study.Data.SelectSamples(ids[60..])).Clean;
        Assert.InRange(
            RootMeanSquare(fresh, (i, j) => imputed[i, j] - truth[i, j]) / RootMeanSquare(fresh, (i, j) => truth[i, j]),
            0,
            0.75
        );
    }

    [Fact]
    public void TheTrainingDataIsImputedAsNewDataWouldBe()
    {
        CorrAdjust model = Study.Model(null, Imputing with { Winsorize = 0.05 });
        var (_, _, _, raw) = model.FitPca(Gappy, Study.Samples, new FitPcaOptions { Covariates = ["lot"] });
        model.ConfounderPCs = [];
        Oracle.Close(raw.ToMatrix(), model.Transform(Gappy, Study.Samples).Clean.ToMatrix(), 1e-6);
    }

    [Theory]
    [InlineData(SearchMethod.TopPcs)]
    [InlineData(SearchMethod.Shrink)]
    public void SharedGapsInventNoCorrelation(SearchMethod method)
    {
        // Half of the independent features lack the same quarter of the samples.
        const int Sharers = MixedStudy.Linked + 100;
        FeatureMatrix data = Without(Study.Data, (i, j) => j >= Sharers && i % 4 == 0);
        CorrPair[] sharing = PairsOfSharers(data);
        Assert.InRange(sharing.Average(pair => pair.CorrClean), -0.01, 0.01);
        Assert.InRange(sharing.Count(pair => pair.PValueClean < 0.05) / (double)sharing.Length, 0, 0.06);

        // A correlation of fewer samples scatters more, so the yardstick is complete data of just those samples.
        CorrPair[] complete = PairsOfSharers(Study.Data.SelectSamples(data.SampleIds.Where((_, i) => i % 4 != 0)));
        Assert.InRange(
            sharing.Average(pair => Math.Abs(pair.CorrClean)) / complete.Average(pair => Math.Abs(pair.CorrClean)),
            0.95,
            1.05
        );

        CorrPair[] PairsOfSharers(FeatureMatrix matrix)
        {
            CorrAdjust model = Study.Model(null, Imputing);
            model.Fit(matrix, null, new FitOptions { Method = method });
            return [.. model.EnumerateCorrs(matrix).Where(pair => matrix.Features.IndexOf(pair.FeatureId1) >= Sharers)];
        }
    }

    [Fact]
    public void PValuesAndTheirAdjustmentCountOnlyTheSamplesWhereBothWereMeasured()
    {
        FeatureMatrix data = Without(Study.Data, (i, j) => (i + j) % 80 < j % 5 * 8)
            .SelectFeatures(Study.Data.FeatureIds.Take(300));
        CorrAdjust model = Study.Model(null, Imputing with { AsPublished = true });
        model.Fit(data, null, Quick with { RemovePCs = [0] });
        CorrPair[] all = [.. model.EnumerateCorrs(data)];
        Assert.All(all.Where((_, n) => n % 97 == 0), pair =>
        {
            int both = data.SampleIds.Count(id =>
                double.IsFinite(data[id, pair.FeatureId1] + data[id, pair.FeatureId2])
            );
            Oracle.Close(Significance.OfCorrelation(pair.CorrRaw, both), pair.PValueRaw, 1e-6);
            Oracle.Close(Significance.OfCorrelation(pair.CorrClean, both - 1), pair.PValueClean, 1e-6);
        });

        double[] adjusted = BenjaminiHochberg.Adjust([.. all.Select(pair => pair.PValueClean)]);
        string[] expected = [.. all.Where((_, n) => adjusted[n] <= 0.05).Select(NameOf).Order()];
        Assert.InRange(expected.Length, 100, all.Length / 2);
        Assert.Equal(
            expected,
            model.EnumerateCorrs(data, options: new ExportOptions { MaxAdjustedPValue = 0.05 }).Select(NameOf).Order()
        );
        Assert.Equal(
            50,
            model.EnumerateCorrs(data, options: new ExportOptions { MaxAdjustedPValue = 0.05, Top = 50 }).Count()
        );

        static string NameOf(CorrPair pair) => $"{pair.FeatureId1} {pair.FeatureId2}";
    }

    [Fact]
    public void ZerosThatLookLikeGapsAreRefusedAndCanBeImputedAsCounts()
    {
        FeatureMatrix zeros = Changed(Small.Counts, (i, j, value) => (i + j) % 11 == 0 ? 0 : 1000 * (value + 1));
        Refused(() => Model(Small).Fit(zeros, null, Quick), "--zero-is-missing");
        CorrAdjust model = Model(Small, Folder, Quiet with { Missing = MissingValues.Impute, ZeroIsMissing = true });
        RunResult run = model.Run(zeros, null, new RunOptions { Fit = Quick, TopPairs = 5 });
        Assert.Equal(Fitted(Small).ConfounderPCs.Order(), model.ConfounderPCs.Order());
        Assert.Equal(HeldOutOutcome.Gain, run.HeldOut);
        Assert.DoesNotContain(run.Warnings, warning => warning.Kind == WarningKind.DataScale);
    }

    private static FeatureMatrix Without(FeatureMatrix data, Func<int, int, bool> isMissing) =>
        FeatureMatrix.AllowingMissing(
            data.SampleIds,
            data.FeatureIds,
            data.ToMatrix().MapIndexed((i, j, value) => isMissing(i, j) ? double.NaN : value, Zeros.Include)
        );

    /// <summary>Over the gaps of the linked features.</summary>
    private static double RootMeanSquare(FeatureMatrix gappy, Func<int, int, double> value) =>
        Math.Sqrt(
            gappy
                .ToMatrix()
                .EnumerateIndexed()
                .Where(cell => double.IsNaN(cell.Item3) && cell.Item2 < MixedStudy.Linked)
                .Average(cell => Math.Pow(value(cell.Item1, cell.Item2), 2))
        );
}
