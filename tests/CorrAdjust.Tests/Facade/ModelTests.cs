using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>The facade's behaviour, with the places where it differs from the Python package.</summary>
public class ModelTests : Sandbox
{
    private static readonly TransformOptions Project = new() { Mode = TransformMode.Project };
    private static readonly CorrAdjustOptions Logs = Quiet with { Counts = false, Scale = DataScale.Log };

    [Fact]
    public void ProjectionEqualsRegressionOnTheTrainingDataAndWorksForOneSample()
    {
        var (model, data, samples) = PartlyWeighted();
        TransformResult regressed = model.Transform(data, samples);
        TransformResult projected = model.Transform(data, samples, Project);
        Oracle.Close(regressed.Clean.ToMatrix(), projected.Clean.ToMatrix(), 1e-10);
        Assert.All(regressed.RSquareds.Zip(projected.RSquareds), pair =>
            Oracle.Close(pair.First, pair.Second, 0, 1e-10)
        );
        Assert.Equal(regressed.Confounders.ToMatrix(), model.ComputeConfounders(data, samples).ToMatrix());

        FeatureMatrix one = data.SelectSamples(["S0100"]);
        FeatureMatrix few = data.SelectSamples(data.SampleIds.Take(model.ConfounderPCs.Count + 2));
        Oracle.Close(
            projected.Clean.SelectSamples(["S0100"]).ToMatrix(),
            model.Transform(one, samples, Project).Clean.ToMatrix(),
            1e-12
        );
        Refused(() => model.Transform(few, samples), "too few to regress", "--project");
    }

    [Fact]
    public void WeightsScaleEachFittedTerm()
    {
        var (model, data, samples) = PartlyWeighted();
        FeatureMatrix part = data.SelectSamples(data.SampleIds.Where((_, i) => i % 3 == 0));
        TransformResult result = model.Transform(part, samples);
        Matrix<double> weights = Matrix<double>.Build.DiagonalOfDiagonalArray([.. model.ConfounderWeights]);
        Matrix<double> scores = Oracle.Centred(result.Confounders.ToMatrix());
        model.ConfounderPCs = [];
        var (centred, zeros) = model.Transform(part, samples);
        Matrix<double> raw = centred.ToMatrix();
        Matrix<double> expected = raw - scores * weights * scores.QR().Solve(raw);
        Oracle.Close(expected, result.Clean.ToMatrix(), 1e-10);
        Oracle.Close(
            1 - Math.Pow(expected.Column(9).L2Norm() / raw.Column(9).L2Norm(), 2),
            result.RSquareds["F00009"],
            1e-9
        );
        Assert.All(zeros, value => Assert.Equal(0, value));
    }

    [Fact]
    public void DataIsMatchedByIdAndOutputsKeepTheCallersOrder()
    {
        FeatureMatrix reversed = Small.Counts.SelectFeatures(Small.Counts.FeatureIds.Reverse());
        var longer = new FeatureAnnotation(Small.Features.Ids.Prepend("spare"), Small.Features.Names.Prepend("GENE1"));
        var model = new CorrAdjust(longer, Small.Collections, null, Quiet);
        CorrAdjust plain = Fitted(Small);
        Assert.Equal(plain.FitResult!.CleanScores.Training, model.Fit(reversed, null, Quick).CleanScores.Training);
        FeatureMatrix clean = model.Transform(reversed).Clean;
        Assert.Equal(reversed.FeatureIds, clean.FeatureIds);
        Assert.Equal(plain.Transform(Small.Counts).Clean["S003", "F00007"], clean["S003", "F00007"]);
        Refused(
            () => model.Transform(reversed.SelectFeatures(reversed.FeatureIds.Skip(76))),
            "lacks 76 of the 300",
            "Fit this data on its own"
        );
    }

    [Fact]
    public void TheOrientationIsDecidedByTheIdsAndSaid()
    {
        new FeatureMatrix(Small.Features.Names, Small.Counts.SampleIds, Small.Counts.ToMatrix().Transpose()).Write(
            In("genes.tsv")
        );
        var model = new CorrAdjust(null, Small.Collections, null, Quiet);
        List<ProgressReport> reports = [];
        FitResult fit = model.Fit(FeatureMatrix.Read(In("genes.tsv")), null, Quick, new Listener(reports.Add));
        Assert.Equal(Fitted(Small).FitResult!.CleanScores.All, fit.CleanScores.All);
        Assert.Contains(reports, report => report.Note?.Contains("with features in rows") == true);
        Assert.Contains(reports, report => report.Note == fit.Coverage[0].ToString());
        Assert.Contains(reports, report => report.Fraction == 1);
        Refused(
            () =>
                model.Fit(
                    FeatureMatrix.Read(
                        In("genes.tsv"),
                        new ReadOptions { Orientation = TableOrientation.SamplesInRows }
                    )
                ),
            "wrong way round"
        );
        Refused(
            () => model.Fit(FeatureMatrix.Read(Save("id\tGENE1\tGENE2\nGENE3\t1\t2\nGENE4\t3\t5\n"))),
            "either could be the features"
        );
    }

    [Fact]
    public void OnlyAFitAsPublishedRefusesAConstantFeature()
    {
        FeatureMatrix flat = Changed(Small.Counts, (_, j, value) => j == 4 ? 0
            : j == 5 ? value % 3
            : value);
        Refused(() => Model(Small, null, Quiet with { AsPublished = true }).Fit(flat), "\"F00005\"", "--drop-constant");
        Assert.Equal(0, Fitted(Small).Transform(flat).RSquareds["F00005"]);
        CorrAdjust dropping = Model(Small, null, Quiet with { KeepRare = true });
        CorrAdjust filtering = Model(Small, null, Quiet with { MinCount = 3 });
        dropping.Fit(flat, null, Quick);
        filtering.Fit(flat, null, Quick);
        Assert.Equal(["F00005"], flat.FeatureIds.Except(dropping.Transform(flat).Clean.FeatureIds));
        Assert.Equal(["F00005", "F00006"], flat.FeatureIds.Except(filtering.Features.Ids));
    }

    [Fact]
    public void AFeatureConstantWithinAGroupHasNoCorrelationsThere()
    {
        FeatureMatrix data = Changed(TwoGroups.Counts.Log2(), (i, j, value) => j is 50 or 51 && i < 55 ? 8.1 : value);
        CorrAdjust model = Model(TwoGroups, null, Logs);
        Assert.Contains(model.Fit(data, TwoGroups.Samples, Quick).Warnings, warning =>
            warning.Kind == WarningKind.UndefinedCorrelations && warning.Message.Contains("\"F00051\"")
        );
        Assert.Equal(
            0,
            model.ComputeFeatureScores(data, TwoGroups.Samples, "normal").Clean["Pathways"]["F00051"].PairsAtK
        );
        model.ExportCorrs(data, In("all.tsv"), TwoGroups.Samples, "normal");
        string[][] rows = ReadTable(In("all.tsv"));
        Assert.All(rows[^677..], row => Assert.Equal(["", "", "", ""], row[6..10]));
        Assert.NotEqual("", rows[^678][6]);
        Assert.DoesNotContain(model.EnumerateCorrs(data, TwoGroups.Samples, "tumor"), pair =>
            float.IsNaN(pair.CorrClean)
        );
    }

    [Fact]
    public void AFeatureThatRemovalEmptiesHasNoCleanCorrelations()
    {
        // The first two features are one factor that nothing else shares, so PC 0 is all of them.
        Matrix<double> x = Oracle.Centred(Small.Counts.Log2().ToMatrix());
        Vector<double> factor = x.Column(0).Normalize(2);
        x -= factor.OuterProduct(factor * x);
        x.SetColumn(0, 300 * factor);
        x.SetColumn(1, 200 * factor);
        var data = new FeatureMatrix(Small.Counts.SampleIds, Small.Counts.FeatureIds, x);
        CorrAdjust model = Model(Small, null, Logs with { Winsorize = 0 });
        FitResult fit = model.Fit(data, null, Quick with { Method = SearchMethod.FirstN });
        model.ConfounderPCs = [0];
        CorrPair pair = model.EnumerateCorrs(data).Single(each => each.FeatureId2 == "F00002");
        Assert.True(float.IsNaN(pair.CorrClean) && pair.CorrRaw > 0.999);
        Oracle.Close(model.ComputeFeatureScores(data).Clean["Pathways"].Score, fit.Trajectory[1].GetScores().All, 2e-3);
    }

    [Fact]
    public void TheCandidatesAreCheckedAndLimited()
    {
        Assert.Throws<ArgumentException>(() =>
            Model(Small).Fit(Small.Counts, null, new FitOptions { NPCs = 3, NIters = 4 })
        );
        FitResult few = Model(Small)
            .Fit(Small.Counts.SelectSamples(Small.Samples.Ids.Take(8)), null, new FitOptions { NPCs = 50 });
        Assert.Equal(6, few.CandidateCount);
        Assert.Superset(
            new HashSet<WarningKind> { WarningKind.CandidateCount, WarningKind.FewSamples },
            few.Warnings.Select(warning => warning.Kind).ToHashSet()
        );
        Refused(() => Model(Small).Fit(Small.Counts.SelectSamples(Small.Samples.Ids.Take(3))), "at least 4");

        // Equal variances make a straight curve.
        var sphere = new FeatureMatrix(
            Enumerable.Range(0, 310).Select(i => $"s{i}"),
            Small.Features.Ids,
            Oracle.Centred(Oracle.Noise(310, 300, 1)).QR().Q
        );
        FitResult noKnee = Model(Small, null, Logs with { Winsorize = 0 }).Fit(sphere);
        Assert.Equal(10, noKnee.CandidateCount);
        Assert.Contains(noKnee.Warnings, warning => warning.Message.Contains("no knee"));
    }

    [Fact]
    public void ConfoundersCanBeChosenAndAreClearedByFitPca()
    {
        Assert.Throws<InvalidOperationException>(() => Model(Small).Transform(Small.Counts));
        CorrAdjust model = Fitted(Small);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.ConfounderPCs = [-1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => model.ConfounderPCs = [79]);
        Assert.Throws<ArgumentException>(() => model.ConfounderPCs = [2, 2]);
        model.ConfounderPCs = [70, 3];
        Assert.Null(model.FitResult);
        Assert.Equal(["PC_70", "PC_3"], model.ComputeConfounders(Small.Counts).FeatureIds);
        FeatureLoading top = model.GetTopLoadings(2)[2];
        Assert.Equal((3, model.PcaModel.Components.ToMatrix().Row(3).AbsoluteMaximum()), (top.PC, top.Loading));

        model.FitPca(Small.Counts);
        Assert.Empty(model.ConfounderPCs);
        Assert.Empty(model.ComputeFeatureScores(Small.Counts).Clean);
        Assert.Throws<InvalidOperationException>(() => model.Transform(Small.Counts));
    }

    [Fact]
    public void SuspiciousInputGetsAWarning()
    {
        Assert.Empty(Fitted(Small).Warnings);
        Assert.Equal([WarningKind.DataScale], Kinds(Model(Small, null, Logs)).Take(1));
        Assert.Equal([WarningKind.NoSignal], Kinds(Model(Small, null, Quiet with { ShuffleFeatureNames = true })));
        Assert.Equal(
            [WarningKind.DateLikeNames],
            Kinds(
                new CorrAdjust(
                    new FeatureAnnotation(Small.Features.Ids, Small.Features.Names.SkipLast(1).Append("2-Sep")),
                    Small.Collections,
                    null,
                    Quiet
                )
            )
        );
        Assert.Contains(
            WarningKind.LowCoverage,
            Kinds(
                new CorrAdjust(
                    Small.Features,
                    [new ReferenceCollection("Few", Small.Features.Names.Take(60).Chunk(10))],
                    null,
                    Quiet
                )
            )
        );
        Refused(
            () => Model(Small, null, Logs).Fit(Changed(Small.Counts, (i, _, value) => i == 2 ? 0 : value)),
            "\"S003\" is zero for every feature"
        );

        static IEnumerable<WarningKind> Kinds(CorrAdjust model) =>
            model.Fit(Small.Counts, null, Quick).Warnings.Select(warning => warning.Kind);
    }

    [Fact]
    public void AMisspeltFeatureTypeIsNotTakenForAnAssay()
    {
        Refused(() => Fit("mrna", Quiet), "\"mRNA\", \"mrna\" differ only in case");
        Refused(() => Fit("mRAN", Quiet), "\"mRAN\" has only 1 feature (\"F00010\")", "type of their assay");
        Assert.Contains(Fit("mRAN", Logs).Warnings, warning => warning.Kind == WarningKind.RareFeatureType);

        static FitResult Fit(string odd, CorrAdjustOptions options) =>
            new CorrAdjust(
                new FeatureAnnotation(
                    Small.Features.Ids,
                    Small.Features.Names,
                    Small.Features.Types.Select((type, j) => j == 9 ? odd : type)
                ),
                Small.Collections,
                null,
                options
            ).Fit(Small.Counts, null, Quick);
    }

    [Fact]
    public void AJobBeyondTheBudgetIsRefusedWithItsEstimate()
    {
        Refused(
            () => Model(Small, Folder, Quiet with { MaxMemory = 50 << 20 }).Fit(Small.Counts),
            "needs about",
            "50 MB",
            "--max-memory"
        );
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Fact]
    public void ACancelledFitLeavesTheModelAndItsFilesAsTheyWere()
    {
        CorrAdjust model = Model(Small, Folder);
        FitResult first = model.Fit(Small.Counts, null, Quick);
        byte[] saved = File.ReadAllBytes(In("model.corradjust"));
        using var stop = new CancellationTokenSource();
        var progress = new Listener(report =>
            (report is { Stage: "Searching for the correction", Fraction: > 0.3 } ? stop : null)?.Cancel()
        );
        Assert.ThrowsAny<OperationCanceledException>(() =>
            model.Fit(Small.Counts, null, Quick with { NPCs = 9 }, progress, stop.Token)
        );
        Assert.Same(first, model.FitResult);
        Assert.Equal(saved, File.ReadAllBytes(In("model.corradjust")));
        Assert.Contains("Iteration 1: tried PC 8, mean training score", File.ReadAllText(In("fit.log")));
    }

    [Fact]
    public void ALoadedModelMayBeFittedAgainInItsOwnFolder()
    {
        Model(Small, Folder).Fit(Small.Counts, null, Quick);
        CorrAdjust loaded = CorrAdjust.Load(In("model.corradjust"), Folder);
        loaded.Verbose = false;
        loaded.Fit(Small.Counts, null, Quick with { NPCs = 3 });
        Assert.Equal(3, CorrAdjust.Load(In("model.corradjust")).FitResult!.CandidateCount);
        loaded.Run(Small.Counts, null, new RunOptions { Fit = Quick with { NPCs = 4 } });
        Assert.Equal(4, CorrAdjust.Load(In("model.corradjust")).FitResult!.CandidateCount);
        Refused(() => loaded.ExportCorrs(Small.Counts, "model.corradjust"), "is an input");
    }

    [Fact]
    public void AFittedModelServesSeveralThreads()
    {
        Fitted(Small).Save(In("model"));
        CorrAdjust model = CorrAdjust.Load(In("model"));
        model.Verbose = false;
        double[] scores = new double[8];
        Parallel.For(0, scores.Length, n =>
            scores[n] =
                model.ComputeFeatureScores(Small.Counts).Clean["Pathways"].Score
                + model.Transform(Small.Counts).RSquareds.Sum()
        );
        Assert.Single(scores.Distinct());
    }
}
