using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>Sheets and studies as they come: with odd headings, stray tissues, and batches that follow the disease.</summary>
public class UntidyDesignTests : Sandbox
{
    [Fact]
    public void SubjectsUnderAnyHeadingAreRefusedByName()
    {
        FeatureMatrix data = WithLevels(sample => sample / 5, strength: 0.4);
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("qzx", i => 100 + i / 5), ("ward", i => $"w{i % 10}"));

        Refused(() => NoiseStudy.Fit(data, sheet), "\"qzx\"", "--subject", "--covariates");
        Assert.InRange(
            NoiseStudy.Significant(NoiseStudy.Fit(data, sheet.WithSubjects("qzx")), data, sheet).False,
            0,
            25
        );
        NoiseStudy.Fit(data, NoiseStudy.Sheet(data, ("plate", i => 1 + i / 5)));
    }

    [Fact]
    public void KindsOfDonorAreNoSubjects()
    {
        string[] kinds = ["DBD", "DCD", "living"];
        FeatureMatrix plain = NoiseStudy.Matrix(NoiseStudy.Values(100));
        FeatureMatrix alike = WithLevels(sample => sample % 3, strength: 0.4);
        SampleAnnotation sheet = NoiseStudy.Sheet(plain, ("donor", i => kinds[i % 3]));
        CorrAdjust model = NoiseStudy.Fit(plain, sheet);

        Assert.Equal(NoiseStudy.Significant(NoiseStudy.Fit(plain), plain), NoiseStudy.Significant(model, plain, sheet));
        Assert.Contains(model.FitResult!.Associations!, test => test.Variable == "donor");
        Refused(() => NoiseStudy.Fit(alike, sheet), "\"donor\"", "--subject");
    }

    [Fact]
    public void AProtectedDiseaseDoesNotBringItsBatchBack()
    {
        FeatureMatrix data = WithLevels(sample => sample % 2, strength: 1);
        SampleAnnotation sheet = NoiseStudy.Sheet(
            data,
            ("disease", i => i % 2 == 0 == (i % 7 > 1) ? "case" : "control")
        );
        var model = new CorrAdjust(null, [], null, new() { Verbose = false });
        model.Fit(data, sheet, new() { RemovePCs = [0], Protect = ["disease"] });

        var (planted, others) = NoiseStudy.Significant(model, data, sheet);

        Assert.Equal(190, planted);
        Assert.InRange(others, 0, 25);
        Assert.Equal(NoiseStudy.Planted, Assert.Single(model.Network(data, sheet).Modules).Members.Count, 3.0);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    public void AFewSamplesOfAnotherTissueAreNoCopies(int few) =>
        Assert.Equal(
            100,
            NoiseStudy.Fit(WithLevels(sample => sample < few ? 1 : 0, strength: 2)).FitResult!.SampleCount
        );

    [Fact]
    public void ModulesOfAnySizeStayWholeAmongGenesWithoutPartners()
    {
        Matrix<double> courses = Oracle.Noise(100, 3, 2);
        FeatureMatrix data = NoiseStudy.Matrix(
            Oracle
                .Noise(100, 12_000, 1)
                .MapIndexed(
                    (i, j, noise) =>
                        8
                        + noise
                        + (
                            j < 440
                                ? 1.5
                                    * courses[
                                        i,
                                        j < 40 ? 0
                                        : j < 140 ? 1
                                        : 2
                                    ]
                                : 0
                        )
                )
        );

        ModuleMembers genes = NoiseStudy.Fit(data).Network(data, options: new() { Resamples = 5 }).Features;

        Assert.Equal(
            [(3, 40), (2, 100), (1, 300)],
            genes.Take(440).CountBy(gene => gene.Module).Select(module => (module.Key, module.Value))
        );
        Assert.InRange(genes.Skip(440).Count(gene => gene.Module > 0), 0, 20);
    }

    [Fact]
    public void HalvesOfAStudyPreserveEachOtherWhereAllGenesCorrelateAlike()
    {
        Matrix<double> background = Oracle.Noise(200, 3, 7) * Oracle.Noise(3, 400, 8) * 0.6;
        Matrix<double> values =
            Cohorts.Values(1, samples: 200) + background.MapIndexed((_, j, value) => j < 120 ? 0 : value);
        StudyData[] halves =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(half =>
                    Cohorts.Of($"half{half}", NoiseStudy.Matrix(values.SubMatrix(100 * half, 100, 0, 400)))
                ),
        ];

        ReplicationResult result = Cohorts.Plain().Replicate(halves, new() { Permutations = 300 });

        Assert.InRange(result.Preservation.Count, 4, 20);
        Assert.All(result.Preservation, module => Assert.True(module.IsPreserved));
    }

    [Fact]
    public void AStudyIsRecognisedInItsCopyOnAnotherScale()
    {
        Matrix<double> logs = Cohorts.Values(1);
        double[] lengths = TraitStudy.Normal(400, 3);
        double[] depths = TraitStudy.Normal(60, 4);
        FeatureMatrix ours = NoiseStudy.Matrix(logs.MapIndexed((i, _, value) => value + depths[i]));
        FeatureMatrix copy = NoiseStudy.Matrix(logs.MapIndexed((_, j, value) => value + 2 * lengths[j]));

        Refused(
            () => Cohorts.Plain().Consensus([Cohorts.Of("ours", ours), Cohorts.Of("public", copy)]),
            "60 samples in common"
        );
    }

    [Fact]
    public void AnArtefactOfOneStudyIsNoConsensusModule()
    {
        Matrix<double> artefact = Oracle.Noise(150, 1, 77);
        StudyData odd = Cohorts.Of(
            "c",
            NoiseStudy.Matrix(
                Cohorts.Values(3, 150).MapIndexed((i, j, value) => value + (j >= 340 ? 3 * artefact[i, 0] : 0))
            )
        );

        NetworkResult network = Cohorts
            .Plain()
            .Consensus([Cohorts.Study("a", 1, 150), Cohorts.Study("b", 2, 150, modules: 2), odd]);

        Assert.All(network.Features.Skip(340), gene => Assert.Equal(0, gene.Module));
        Assert.Equal(["a", "b", "c"], network.Modules[network.Features[0].Module - 1].HoldsIn);
        Assert.Equal(["a", "c"], network.Modules[network.Features[80].Module - 1].HoldsIn);
    }

    [Fact]
    public void StabilityIsTheJaccardIndexWithTheWholeCluster()
    {
        // The first resample adds two unplaced features to the module, and the second splits one off.
        int[][] clusters =
        [
            [0, 0, 0, 0, 0, 0, 1],
            [0, 0, 0, 1, 2, 3, 4],
        ];

        FoundModule module = Assert.Single(
            StableModules.Assess(
                [
                    [0, 1, 2, 3],
                ],
                clusters
            )
        );

        Assert.Equal((4.0 / 6 + 3.0 / 4) / 2, module.Stability, 1e-12);
        Assert.Equal([1, 1, 1, 0.5], module.Confidence);
    }

    [Fact]
    public void TopPcsTakesNoSubjectsForComponents()
    {
        Matrix<double> ofSubject = Oracle.Noise(20, 600, 5);
        FeatureMatrix data = NoiseStudy.Matrix(
            Oracle.Noise(80, 600, 6).MapIndexed((i, j, noise) => noise + ofSubject[i / 4, j])
        );
        SampleAnnotation sheet = NoiseStudy.Sheet(data, ("patient", i => $"p{i / 4}"));

        Assert.InRange(Removed(sheet), 0, 1);
        Assert.Equal(19, Removed(sheet.WithSubjects("none")));

        int Removed(SampleAnnotation samples) =>
            new CorrAdjust(null, [], null, new() { Verbose = false })
                .Fit(data, samples, new() { Method = SearchMethod.TopPcs })
                .ConfounderPCs.Count;
    }

    [Fact]
    public void DirectionsThatACorrectionHasEmptiedAreLostBetweenSubjects()
    {
        // Twenty subjects, measured twice alike, that vary along four equally strong directions.
        Matrix<double> directions = Oracle.Centred(Oracle.Noise(20, 4, 1)).QR().Q;
        Matrix<double> values = Matrix<double>.Build.Dense(40, 400, (i, j) => directions[i / 2, j % 4]);
        var group = new GroupData(Columns.From(values), [.. Enumerable.Range(0, 40)], new bool[400], 40)
        {
            Subjects = Grouping.Of(Enumerable.Range(0, 40).Select(i => $"{i / 2}")),
            IsAdjusted = true,
        };

        Assert.Equal(1 + 4, new PairSampleSize(SubjectEffect.AddTo(group, new Execution())).Of(0, 1), 1e-9);
    }

    [Fact]
    public void AGroupPaysForTheCovariatesThatVaryInIt()
    {
        FeatureMatrix data = NoiseStudy.Matrix(NoiseStudy.Values(60));
        SampleAnnotation sheet = NoiseStudy.Sheet(
            data,
            ("group", i => i < 30 ? "a" : "b"),
            ("plate", i => i < 30 ? $"p{i % 6}" : "p0")
        );
        var setup = new ModelSetup(new FeatureAnnotation(data.FeatureIds), [], new CorrAdjustOptions());
        var set = TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, data, sheet, new() { Covariates = ["plate"] }, Reporter.Silent),
            Reporter.Silent
        );

        Preprocessed raw = Preprocessor.Fit(set.Data, set.Design, set.Assays, setup.Options, new Execution()).Data;

        Assert.Equal(25, GroupData.Of(raw, 0).SampleSize, 1e-9);
        Assert.Equal(30, GroupData.Of(raw, 1).SampleSize, 1e-9);
    }

    /// <summary>A hundred samples, in which each gene has a level of its own for each label.</summary>
    private static FeatureMatrix WithLevels(Func<int, int> labelOf, double strength)
    {
        Matrix<double> levels = Oracle.Noise(100, 600, 33);
        return NoiseStudy.Matrix(
            NoiseStudy.Values(100).MapIndexed((i, j, value) => value + strength * levels[labelOf(i), j])
        );
    }
}
