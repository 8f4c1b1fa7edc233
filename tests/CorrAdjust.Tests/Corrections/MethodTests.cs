using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>The methods that do not search among PCs, through the facade.</summary>
public class MethodTests : Sandbox
{
    private static readonly MixedStudy Mixed = new();
    private static readonly FitOptions Shrink = new() { Method = SearchMethod.Shrink, Plots = false };
    private static readonly FitOptions Learned = Shrink with { Method = SearchMethod.Learned };

    [Fact]
    public void ShrinkingTakesTheBestLevelAndItsScoresAreThoseOfTheCleanedData()
    {
        CorrAdjust model = Fitted(TwoGroups, Shrink);
        FitResult fit = model.FitResult!;
        FitTableRow best = fit.Tables["levels"].MaxBy(row => row["training"])!;
        Assert.Equal(["none", "1", "2", "4", "8", "16"], fit.Tables["levels"].Select(row => row.Label));
        Assert.Equal(($"shrunk at level {best.Label}", best["training"]), (fit.Correction, fit.CleanScores.Training));
        Assert.True(fit.CleanScores.Validation > fit.RawScores.Validation);

        FeatureScores[] scores =
        [
            .. fit.Trajectory.Groups.Select(group =>
                model.ComputeFeatureScores(TwoGroups.Counts, TwoGroups.Samples, group)
            ),
        ];
        Oracle.Close(
            scores.Average(group => group.Clean.Values.Average(table => table.Score)),
            fit.CleanScores.All,
            2e-3
        );
        Oracle.Close(scores.Average(group => group.Raw.Values.Average(table => table.Score)), fit.RawScores.All, 2e-3);
    }

    [Fact]
    public void WhatWasRemovedIsTracedToThePlantedBatch()
    {
        FitResult fit = Fitted(Small, Shrink).FitResult!;
        FitTable variables = fit.Tables["removed_variables"];
        Assert.Equal(["batch", "rin", "age"], variables.Select(row => row.Label));
        Assert.True(variables[0]["removed"] > variables[0]["raw"] && variables[0]["raw"] > 2 * variables[0]["clean"]);
        Assert.InRange(variables[2]["removed"], 0, 4 * variables[2]["chance"]);
        Assert.True(fit.Tables["removed_pcs"][0]["share_removed"] > fit.Tables["removed_pcs"][19]["share_removed"]);
    }

    [Fact]
    public void LearningBeatsShrinkingOnFeaturesAndSamplesThatItNeverSaw()
    {
        var study = new MixedStudy(samples: 160);
        FeatureMatrix train = study.Data.SelectSamples(study.Data.SampleIds.Take(80));
        FeatureMatrix test = study.Data.SelectSamples(study.Data.SampleIds.Skip(80));
        HashSet<string> told = [.. train.FeatureIds.Take(600)];
        Assert.True(PrecisionAfter(Learned) > 1.1 * PrecisionAfter(Shrink));

        double PrecisionAfter(FitOptions options)
        {
            var model = new CorrAdjust(
                null,
                [
                    new ReferenceCollection("Told", study.Sets.Select(set => set.Where(told.Contains)))
                    {
                        HighCorrFrac = 0.05,
                    },
                ],
                null,
                MixedStudy.Options
            );
            model.Fit(train, null, options);
            double[] corrs = Oracle.Correlations(
                model.Transform(test).Clean.SelectFeatures(train.FeatureIds.Except(told)).ToMatrix()
            );
            var top = Oracle.AllPairs(300).Zip(corrs).OrderByDescending(pair => Math.Abs(pair.Second)).Take(9000);
            return top.Count(pair => pair.First.First % 4 == pair.First.Second % 4);
        }
    }

    [Fact]
    public void TheEvidenceForLearningIsOfFeaturesKeptOut()
    {
        CorrAdjust model = Mixed.Model(Folder);
        RunResult run = model.Run(Mixed.Data, null, new RunOptions { Fit = Learned with { Splits = 1 } });
        FeatureScoreTable table = run.Scores[0].Clean["Sets"];
        Assert.Contains("steps of learning", run.Fit.Correction);
        Assert.True(run.Fit.ScoredOnUnseenFeatures && !run.Scores[0].IsCircular);
        Assert.InRange(table.Count(row => row.IsScored), 270, 300);

        // The search scores in the spectrum's basis, and this table comes from data that the saved form has cleaned.
        Oracle.Close(run.Fit.CleanScores.All, table.Score, 2e-3);
        Assert.True(model.ComputeFeatureScores(Mixed.Data).IsCircular);
        Assert.Contains(model.Warnings, warning => warning.Kind == WarningKind.Circular);
        Assert.Contains("circular", File.ReadAllText(run.ReportPath));
        Assert.DoesNotContain(Directory.GetFiles(Folder).Select(Path.GetFileName), name =>
            name is "fit.tsv" or "loadings.tsv" or "confounders.tsv"
        );
    }

    [Fact]
    public void OnPureNoiseItTakesNoStepAndOnlyShrinks()
    {
        int stepped = 0;
        foreach (int seed in Enumerable.Range(1, 20))
        {
            var noise = new FeatureMatrix(
                Mixed.Data.SampleIds.Take(40),
                Mixed.Data.FeatureIds,
                Oracle.Noise(40, MixedStudy.Linked, seed)
            );
            CorrAdjust model = Mixed.Model(null, MixedStudy.Options with { RandomSeed = seed });
            FitResult fit = model.Fit(noise, null, Learned);
            Assert.Contains("learning", fit.Tables.Keys);
            if (fit.Correction.Contains("learning"))
                stepped++;
            else
                Assert.Equal(model.Fit(noise, null, Shrink).Correction, fit.Correction);
        }

        Assert.InRange(stepped, 0, 1);
    }

    [Theory]
    [InlineData(SearchMethod.Shrink, false)]
    [InlineData(SearchMethod.Shrink, true)]
    [InlineData(SearchMethod.Learned, false)]
    [InlineData(SearchMethod.Learned, true)]
    public void PValuesOfIndependentFeaturesAreCalibrated(SearchMethod method, bool withCovariates)
    {
        var study = new MixedStudy(samples: 120, independent: 300, programmes: 12, hasDominant: true);
        CorrAdjust model = study.Model();
        SampleAnnotation? samples = withCovariates ? study.Samples : null;
        FitResult fit = model.Fit(
            study.Data,
            samples,
            Shrink with
            {
                Method = method,
                Covariates = withCovariates ? ["lot"] : [],
            }
        );
        HashSet<string> independent = [.. study.Data.FeatureIds.Skip(MixedStudy.Linked)];
        CorrPair[] pairs =
        [
            .. model
                .EnumerateCorrs(study.Data, samples, withCovariates ? "odd" : null)
                .Where(pair => independent.Contains(pair.FeatureId1) && independent.Contains(pair.FeatureId2)),
        ];
        double share = pairs.Count(pair => pair.PValueClean < 0.01) / (double)pairs.Length;
        TestContext.Current.TestOutputHelper!.WriteLine($"{fit.Correction}: {share:P2} below 0.01");
        Assert.Contains(method == SearchMethod.Learned ? "learning" : "level", fit.Correction);
        Assert.InRange(share, 0.005, 0.02);
    }

    [Fact]
    public void TooLittleToLearnFromIsOnlyShrunk()
    {
        FeatureMatrix fewSamples = Mixed.Data.SelectSamples(Mixed.Data.SampleIds.Take(15));
        FeatureMatrix fewFeatures = Mixed.Data.SelectFeatures(Mixed.Data.FeatureIds.Take(150));
        foreach (FeatureMatrix data in (FeatureMatrix[])[fewSamples, fewFeatures])
        {
            FitResult fit = Mixed.Model().Fit(data, null, Learned);
            Assert.Contains(fit.Warnings, warning => warning.Kind == WarningKind.NotLearned);
            Assert.Equal(Mixed.Model().Fit(data, null, Shrink).ToString(), fit.ToString());
        }
    }

    [Theory]
    [InlineData(SearchMethod.TopPcs)]
    [InlineData(SearchMethod.Shrink)]
    [InlineData(SearchMethod.Learned)]
    public void AModelIsSavedWholeAndDependsOnNeitherThreadsNorBudget(SearchMethod method)
    {
        FitOptions options = Shrink with { Method = method, Covariates = ["dose"], Splits = 1, Permutations = 1 };
        CorrAdjust model = Mixed.Model(In("a"));
        FitResult fit = model.Fit(Mixed.Data, Mixed.Samples, options with { Plots = true });
        Mixed
            .Model(In("b"), MixedStudy.Options with { Threads = 1, MaxMemory = 260 << 20 })
            .Fit(Mixed.Data, Mixed.Samples, options with { Plots = true });
        Assert.Equal(File.ReadAllBytes(In("a", "model.corradjust")), File.ReadAllBytes(In("b", "model.corradjust")));
        Assert.All(fit.Tables.Keys, name =>
            Assert.True(File.Exists(In("a", name + ".png")) && File.Exists(In("a", name + ".tsv")))
        );

        CorrAdjust loaded = CorrAdjust.Load(In("a", "model.corradjust"));
        loaded.Verbose = false;
        loaded.Threads = 1;
        Assert.Equal(fit.ToString(), loaded.ToString());
        Assert.Equal(
            fit.Tables.Values.Select(table => $"{table}"),
            loaded.FitResult!.Tables.Values.Select(table => $"{table}")
        );
        FeatureMatrix oneGroup = Mixed.Data.SelectSamples(Mixed.Data.SampleIds.Where((_, i) => i % 2 == 1).Take(30));
        Assert.Equal(
            model.Transform(oneGroup, Mixed.Samples).Clean.ToMatrix(),
            loaded.Transform(oneGroup, Mixed.Samples).Clean.ToMatrix()
        );
    }

    [Fact]
    public void EachGroupIsCleanedOnItsOwnAndOnlyAsABatch()
    {
        CorrAdjust model = Mixed.Model();
        Assert.Contains("learning", model.Fit(Mixed.Data, Mixed.Samples, Learned).Correction);
        string[] odd = [.. Mixed.Data.SampleIds.Where((_, i) => i % 2 == 1)];
        Matrix<double> together = model.Transform(Mixed.Data, Mixed.Samples).Clean.SelectSamples(odd).ToMatrix();
        Assert.Equal(together, model.Transform(Mixed.Data.SelectSamples(odd), Mixed.Samples).Clean.ToMatrix());
        Refused(
            () => model.Transform(Mixed.Data, Mixed.Samples, new TransformOptions { Mode = TransformMode.Project }),
            "Leave out --project"
        );
        Refused(
            () => model.Transform(Mixed.Data.SelectSamples(odd[..3]), Mixed.Samples),
            "3 samples in the group \"odd\"",
            "at least 4"
        );
    }

    [Fact]
    public void AFeatureConstantInAGroupStaysUndefinedThere()
    {
        FeatureMatrix data = Changed(Mixed.Data, (i, j, value) => j == 5 && i % 2 == 1 ? 0.1 : value);
        CorrAdjust model = Mixed.Model();
        Assert.Contains("learning", model.Fit(data, Mixed.Samples, Learned).Correction);
        CorrPair[] undefined =
        [
            .. model.EnumerateCorrs(data, Mixed.Samples, "odd").Where(pair => float.IsNaN(pair.CorrClean)),
        ];
        Assert.Equal(MixedStudy.Linked - 1, undefined.Length);
        Assert.All(undefined, pair => Assert.Contains("g5", (string[])[pair.FeatureId1, pair.FeatureId2]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePermutationTestCountsThePlantedFactorsAndNoneInNoise(bool withCovariates)
    {
        FitOptions options = Shrink with
        {
            Method = SearchMethod.TopPcs,
            Covariates = withCovariates ? ["lot", "dose"] : [],
        };
        Assert.Equal(Enumerable.Range(0, 14), Mixed.Model().Fit(Mixed.Data, Mixed.Samples, options).ConfounderPCs);
        int[] inNoise =
        [
            .. Enumerable
                .Range(1, 5)
                .Select(seed => new FeatureMatrix(
                    Mixed.Data.SampleIds,
                    Mixed.Data.FeatureIds,
                    Oracle.Noise(80, MixedStudy.Linked, seed)
                ))
                .Select(noise => Mixed.Model().Fit(noise, Mixed.Samples, options).ConfounderPCs.Count),
        ];
        Assert.InRange(inNoise.Count(count => count == 0), 3, 5);
    }

    [Fact]
    public void ChosenPcsScoreAsTheSearchScoresThem()
    {
        FitResult firstN = Fitted(TwoGroups, Quick with { Method = SearchMethod.FirstN }).FitResult!;
        FitResult top = Fitted(TwoGroups, Quick with { Method = SearchMethod.TopPcs, NPCs = 2 }).FitResult!;
        FitResult chosen = Fitted(TwoGroups, new FitOptions { RemovePCs = [1, 0], Splits = 1 }).FitResult!;
        Assert.Equal([0, 1], top.ConfounderPCs);
        Assert.Equal([1, 0], chosen.ConfounderPCs);
        Assert.Equal(2, chosen.Splits![0].ConfounderPCs.Count);
        Assert.All([top, chosen], fit =>
            Oracle.Close(firstN.Trajectory[2].GetScores().Validation, fit.CleanScores.Validation, 2e-3)
        );
        Assert.Contains(Fitted(Small, new FitOptions { RemovePCs = [70] }).FitResult!.Associations!, row =>
            row.PC == 70
        );
        Refused(() => Fitted(Small, new FitOptions { RemovePCs = [0, 79] }), "only PCs 0 to 78", "--remove-pcs");
    }
}
