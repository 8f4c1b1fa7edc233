using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class SearchTests : Sandbox
{
    [Theory]
    [InlineData(new[] { 0.0, 0, 0 }, 0)]
    [InlineData(new[] { 0.0, 1e-9, 0, 0 }, 1)]
    [InlineData(new[] { 1.0, 2, 2.05, 2.09, 3 }, 1)]
    [InlineData(new[] { 1.0, 2, 2.05, 2.2, 2 }, 3)]
    [InlineData(new[] { 1.0, 1, 1, 1, 5 }, 4)]
    [InlineData(new[] { 3.0, 2, 1 }, 0)]
    public void ThePeakIsWhereScoresStall(double[] scores, int peak) => Assert.Equal(peak, CorrUtils.FindPeak(scores));

    [Fact]
    public void EveryStepOfAWeightedSearchScoresAsTheDirectMethodDoes()
    {
        var (model, data, samples) = PartlyWeighted();
        FitResult fit = model.FitResult!;
        var (scores, loadings, _, raw) = model.FitPca(data, samples);
        int[][] masks = [.. model.Collections.Select(collection => Oracle.Mask(model.Features, collection))];
        double[] weights = new double[scores.FeatureCount];
        foreach (TrajectoryStep step in fit.Trajectory)
        {
            if (step.PC is int pc)
                weights[pc] = 1;
            AssertScores(step.GetScores());
        }

        weights = Confounders
            .Whole(fit.Trajectory.Skip(1).Take(fit.Trajectory.Peak).Select(step => step.PC!.Value))
            .Spread(weights.Length);
        SubsetScores before = fit.Trajectory[fit.Trajectory.Peak].GetScores();
        Assert.NotEmpty(fit.WeightSteps!);
        foreach (WeightStep step in fit.WeightSteps!)
        {
            weights[step.PC] = step.Weight;
            AssertScores(step.Scores);
            Assert.True(step.Scores.Training > before.Training && step.Scores.Validation > before.Validation);
            before = step.Scores;
        }

        Assert.Equal(weights, new Confounders([.. fit.ConfounderPCs], [.. fit.Weights]).Spread(weights.Length));

        void AssertScores(SubsetScores actual)
        {
            Matrix<double> left =
                raw.ToMatrix()
                - scores.ToMatrix() * Matrix<double>.Build.DiagonalOfDiagonalArray(weights) * loadings.ToMatrix();
            double[][] corrs =
            [
                .. SampleAnnotation
                    .GroupsOf(data, samples)
                    .Rows.Select(rows => Oracle.Correlations(Oracle.Rows(left, rows))),
            ];
            double[] expected =
            [
                .. Pairs.Subsets.Select(subset =>
                    corrs.Average(group =>
                        model
                            .Collections.Select(
                                (collection, c) =>
                                {
                                    var counts = Pairs
                                        .Subsets.Select(each =>
                                            Oracle.Counts(data.FeatureCount, masks[c], group, collection, each)
                                        )
                                        .ToArray();
                                    return Oracle.EnrichmentScore(
                                        counts[Array.IndexOf(Pairs.Subsets, subset)]
                                            .Where((_, j) => Math.Min(counts[0][j].All, counts[1][j].All) >= 10)
                                    );
                                }
                            )
                            .Average()
                    )
                ),
            ];

            // Single precision may move a pair across the cut.
            Assert.All(expected.Zip([actual.Training, actual.Validation, actual.All]), pair =>
                Oracle.Close(pair.First, pair.Second, 2e-3)
            );
        }
    }

    [Fact]
    public void NeitherThreadsWidthNorMemoryChangeAnyScore()
    {
        var setup = new ModelSetup(TwoGroups.Features, [.. TwoGroups.Collections], Quiet);
        TrainingSet set = TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, TwoGroups.Counts, TwoGroups.Samples, Quick, Reporter.Silent),
            Reporter.Silent
        );
        var trainer = new Trainer(setup, Quick, new Execution(), Reporter.Silent);
        PairIndex index = trainer.Plan(set);
        Decomposition parts = trainer.Decompose(set);
        double[] expected = Search(1, VectorWidth.Bits128, 1L << 30);
        Assert.Equal(expected, Search(2, VectorWidth.Bits256, 0));
        Assert.Equal(expected, Search(64, VectorWidth.Bits256, 1L << 30));
        Assert.Equal(expected, Search(2, VectorWidth.Bits256, 1L << 30));
        Assert.Equal(expected, Search(3, VectorWidth.Bits512, 5 * GramTiles.TileBytes));

        double[] Search(int threads, VectorWidth width, long spareBytes)
        {
            FitProblem problem = trainer.Pose(set, parts, index) with
            {
                SpareBytes = spareBytes,
                Execution = new Execution { Threads = threads, Width = width },
            };
            Finding outcome = new WeightedSearch().Find(problem);
            return
            [
                .. outcome.Trajectory.SelectMany(step => step.Grid.Values),
                .. outcome.WeightSteps!.SelectMany(step => step.Grid.Values),
            ];
        }
    }

    [Fact]
    public void TheExampleDataIsTheGeneratorsAndItsConfoundersAreFound()
    {
        var study = new Study(Design.Example);
        study.Write(Folder);
        FeatureCountsFile.Write(study, In("featurecounts.txt"));
        Assert.All(Directory.GetFiles(Folder), file =>
            Assert.Equal(
                File.ReadAllText(file),
                File.ReadAllText(Path.Combine(Repository, "data", Path.GetFileName(file)))
            )
        );
        FitResult fit = new CorrAdjust(
            study.Features,
            [study.Collections[0]],
            null,
            new CorrAdjustOptions { Counts = true, Verbose = false }
        ).Fit(study.Counts, study.Samples);
        int[] planted =
        [
            .. Design.Example.Confounders.Select(confounder =>
                fit.Associations!.Where(row => row.Variable == confounder.Name).MaxBy(row => row.RSquared)!.PC
            ),
        ];
        Assert.Equal(planted.Order(), fit.ConfounderPCs.Order());
        Assert.DoesNotContain(0, fit.ConfounderPCs);
        Assert.True(fit.CleanScores.Validation > 2 * fit.RawScores.Validation);
    }

    [Fact]
    public void StoppingEarlyGivesTheStartOfTheWholeSearch()
    {
        FitResult whole = Fitted(TwoGroups, Quick with { NPCs = 16 }).FitResult!;
        FitResult early = Fitted(TwoGroups, Quick with { NPCs = 16, StopEarly = true }).FitResult!;
        Assert.InRange(early.Trajectory.Count, early.Trajectory.Peak + 4, early.Trajectory.Peak + 6);
        Assert.True(early.Trajectory.Count < whole.Trajectory.Count);
        Assert.Equal(whole.ConfounderPCs, early.ConfounderPCs);
        Assert.Equal(
            whole.Trajectory.Take(early.Trajectory.Count).Select(step => step.Grid.Values),
            early.Trajectory.Select(step => step.Grid.Values)
        );
        Assert.False(Peak.IsSettled([1, 1, 1, 1, 1, 1]));
        Assert.False(Peak.IsSettled([1, 2, 2, 2]));
        Assert.True(Peak.IsSettled([1, 2, 2, 2, 1]));
    }

    [Fact]
    public void WhereTilesDoNotFitGuessingAheadSavesPassesAndChangesNothing()
    {
        var study = new Study(
            Design.Small with
            {
                Samples = 300,
                Genes = 7000,
                Sets = [new("Sets", 300, 60, 200, 1, 30)],
            }
        );
        var setup = new ModelSetup(study.Features, [.. study.Collections], Quiet);
        FitOptions options = Quick with { NPCs = 7 };
        TrainingSet set = TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, study.Counts, null, options, Reporter.Silent),
            Reporter.Silent
        );
        var trainer = new Trainer(
            setup,
            options,
            new Execution { Threads = 1, Width = VectorWidth.Bits256 },
            Reporter.Silent
        );
        FitProblem problem = trainer.Pose(set, trainer.Decompose(set), trainer.Plan(set));

        var (expected, withAllTiles) = Search(1L << 30);
        var (log, passes) = Search(40 << 20);
        Assert.Equal(expected, log);
        Assert.InRange(passes, 1, withAllTiles - 1);

        (List<string> Log, int Passes) Search(long spareBytes)
        {
            List<string> lines = [];
            using var scorer = new RemovalScorer(
                problem.Index,
                problem.Data,
                problem.Candidates,
                problem.Pca.Pca.Loadings,
                PairSubset.Training,
                spareBytes,
                problem.Execution
            );
            new GreedySearch().Search(problem with { Log = lines.Add }, scorer);
            return (lines, scorer.Passes);
        }
    }

    [Fact]
    public void ASearchAmongManyCandidatesStopsEarlyUnlessItIsWantedInFull()
    {
        FitOptions many = Quick with { NPCs = 45 };
        FitResult usual = Fitted(Small, many).FitResult!;
        FitResult asked = Fitted(Small, many with { NIters = 45 }).FitResult!;
        FitResult published = Model(Small, options: Quiet with { AsPublished = true })
            .Fit(Small.Counts, Small.Samples, many);

        Assert.InRange(usual.Trajectory.Count, 2, 20);
        Assert.Equal([46, 46], [asked.Trajectory.Count, published.Trajectory.Count]);
        Assert.Equal(asked.ConfounderPCs, usual.ConfounderPCs);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASearchOnASampleOfTheFeaturesReportsTheScoresOfAll(bool isAsPublished)
    {
        var study = new Study(
            Design.Small with
            {
                Samples = 120,
                Genes = 2400,
                Sets = [new("Sets", 100, 60, 200, 1, 30)],
            }
        );
        var setup = new ModelSetup(study.Features, [.. study.Collections], Quiet with { AsPublished = isAsPublished });
        FitOptions options = Quick with { NPCs = 7, NIters = 7 };
        TrainingSet set = TrainingSet.Prepare(
            setup,
            TrainingImport.Of(setup, study.Counts, null, options, Reporter.Silent),
            Reporter.Silent
        );
        var trainer = new Trainer(setup, options, new Execution(), Reporter.Silent);
        FitProblem problem = trainer.Pose(set, trainer.Decompose(set), trainer.Plan(set));
        List<string> log = [];

        Finding whole = new GreedySearch().Find(problem);
        Finding sampled = new GreedySearch { PairsSampled = 400_000 }.Find(problem with { Log = log.Add });

        int peak = whole.Trajectory.Peak;
        Assert.InRange(peak, 1, 6);
        Assert.Equal(!isAsPublished, log[0].Contains("on a sample"));
        Assert.Equal(whole.Correction.Confounders!.PCs.Order(), sampled.Correction.Confounders!.PCs.Order());
        Assert.All([0, peak], step =>
            Assert.All(whole.Trajectory[step].Grid.Values.Zip(sampled.Trajectory[step].Grid.Values), pair =>
                Oracle.Close(pair.First, pair.Second, 1e-3)
            )
        );
    }
}
