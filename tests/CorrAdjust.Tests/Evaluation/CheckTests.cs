using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class CheckTests : Sandbox
{
    [Fact]
    public void WithoutALinkPermutationPValuesAreUniformOrConservative()
    {
        Design unlinked = Design.Small with
        {
            Samples = 30,
            Genes = 100,
            Sets = [new("Pathways", 12, 14, 25, 1, 0, 0.1)],
        };
        CorrAdjustOptions options = Quiet with { Metric = ScoreMetric.BalancedPrecisionAtK, Threads = 1 };
        foreach (ScoreMetric metric in Enum.GetValues<ScoreMetric>())
        {
            double[] pValues =
            [
                .. Enumerable
                    .Range(0, 100)
                    .Select(seed => new Study(unlinked with { Seed = seed }))
                    .Select(
                        (study, seed) =>
                            Model(study, null, options with { Metric = metric, RandomSeed = seed })
                                .Fit(study.Counts, null, Quick with { NPCs = 3, Permutations = 9 })
                                .Permutations!.PValue
                    ),
            ];

            // No share may pass its nominal level by three binomial standard errors.
            Assert.All([0.1, 0.2, 0.5], level =>
                Assert.InRange(
                    pValues.Count(p => p <= level + 1e-9),
                    0,
                    100 * level + 3 * Math.Sqrt(100 * level * (1 - level))
                )
            );
            if (metric == ScoreMetric.BalancedPrecisionAtK)
                Assert.InRange(pValues.Average(), 0.46, 0.64);
            TestContext.Current.TestOutputHelper!.WriteLine(
                $"{metric}: {pValues.Count(p => p <= 0.1001)} at most 0.1, "
                    + $"{pValues.Count(p => p <= 0.5001)} at most 0.5, mean {pValues.Average()}"
            );
        }
    }

    [Fact]
    public void WithPlantedPathwaysThePValueIsItsMinimum() =>
        Assert.Equal(1.0 / 20, Fitted(Small, Quick with { Permutations = 19 }).FitResult!.Permutations!.PValue);

    [Fact]
    public void SplitsShowAGainOnlyWhereThereAreConfounders()
    {
        List<RunResult> crowded = [];
        foreach (int seed in Enumerable.Range(1, 12))
        {
            Assert.Equal(HeldOutOutcome.Gain, Run(Design.Small with { Seed = seed }).HeldOut);
            RunResult without = Run(Design.Small with { Seed = seed, Confounders = [] });
            Assert.NotEqual(HeldOutOutcome.Gain, without.HeldOut);
            Assert.DoesNotContain("gain held", without.Verdict);

            // Removing a pathway that crowds out the others raises the score, but is no gain.
            crowded.AddRange(
                Enumerable
                    .Range(1, 3)
                    .Select(n =>
                        Run(
                            Design.Small with
                            {
                                Seed = seed,
                                Confounders = [],
                                Sets =
                                [
                                    new("P", 14, 12 + 5 * n, 60, 1, 10, 0.005 * n)
                                    {
                                        SizeSpread = 0.5,
                                        Strength = (0.3, 1.2),
                                    },
                                ],
                            }
                        )
                    )
            );
        }

        Assert.Contains(crowded, run => run.Fit.Splits!.All(split => split.CleanScore > 1.1 * split.RawScore));
        Assert.DoesNotContain(HeldOutOutcome.Gain, crowded.Select(run => run.HeldOut));

        RunResult Run(Design design)
        {
            var study = new Study(design);
            return Model(study, Folder).Run(study.Counts, null, new RunOptions { Fit = Quick, TopPairs = 1 });
        }
    }

    [Fact]
    public void SplitsAreSeededAndDoNotChangeTheFit()
    {
        FitResult first = Fitted(TwoGroups, Quick with { Splits = 2 }).FitResult!;
        FitResult again = Fitted(TwoGroups, Quick with { Splits = 3 }).FitResult!;
        Assert.Equal(
            first.Splits!.Select(split => split.CleanScore),
            again.Splits!.Take(2).Select(split => split.CleanScore)
        );
        Assert.NotEqual(first.Splits![0].RawScore, first.Splits[1].RawScore);
        Assert.Equal((first.Splits[0].RawScore + first.Splits[1].RawScore) / 2, first.Splits.MeanRawScore);
        Assert.Equal((first.Splits[0].CleanScore + first.Splits[1].CleanScore) / 2, first.Splits.MeanCleanScore);
        Assert.Equal(Fitted(TwoGroups).FitResult!.CleanScores.All, first.CleanScores.All);
        Refused(
            () =>
                Model(Small)
                    .Fit(Small.Counts.SelectSamples(Small.Samples.Ids.Take(7)), null, Quick with { Splits = 1 }),
            "at least 8 samples"
        );
    }

    [Fact]
    public void APlantedBatchIsMatchedToItsPcAndGoneOnceItIsACovariate()
    {
        FitResult plain = Fitted(Small).FitResult!;
        FitResult adjusted = Fitted(Small, Quick with { Covariates = ["batch"] }).FitResult!;
        Association best = plain.Associations!.Where(row => row.Variable == "batch").MinBy(row => row.PValue)!;
        Assert.True(best.RSquared > 0.9 && best.AdjustedPValue < 1e-20 && plain.ConfounderPCs.Contains(best.PC));
        Assert.DoesNotContain(adjusted.Associations!, row => row.Variable == "batch");
        Assert.Equal(plain.ConfounderPCs.Count - 1, adjusted.ConfounderPCs.Count);
        Assert.True(adjusted.RawScores.Validation > plain.RawScores.Validation);
    }

    [Fact]
    public void AssociationsLeaveOutMissingValuesAndUntestableColumns()
    {
        IReadOnlyList<string> ids = Small.Samples.Ids;
        var samples = new SampleAnnotation(
            ids,
            null,
            new Dictionary<string, IReadOnlyList<string>>
            {
                ["dose"] = [.. ids.Select((_, i) => i < 10 ? "NA" : $"{i % 9},5")],
                ["two"] = [.. ids.Select((_, i) => $"{i % 2}")],
                ["pair"] = [.. ids.Select((_, i) => i % 2 == 0 ? "even" : "odd")],
                ["barcode"] = ids,
                ["constant"] = [.. ids.Select(_ => "1")],
            }
        );
        AssociationTable table = Model(Small).Fit(Small.Counts, samples, Quick).Associations!;
        Assert.Equal(["dose", "two", "pair"], table.Select(row => row.Variable).Distinct());
        Assert.Equal(70, table[0].SampleCount);
        Oracle.Close(
            Correlation.Pearson(
                Model(Small).FitPca(Small.Counts).PCs.ToMatrix().Column(0).Skip(10),
                Enumerable.Range(10, 70).Select(i => i % 9 + 0.5)
            ),
            table[0].Correlation,
            1e-10
        );

        // With two levels, the F test and the test of a correlation are one.
        Oracle.Close(table[2].PValue, table[3].PValue, 1e-9);
        Assert.Equal(Oracle.Adjust([.. table.Select(row => row.PValue)]), table.Select(row => row.AdjustedPValue));
    }
}
