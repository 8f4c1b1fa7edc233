namespace CorrAdjustNet.Tests;

public class CorrScorerTests : Sandbox
{
    private static readonly FeatureAnnotation Six = new(["a", "b", "c", "d", "e", "f"]);
    private static readonly CorrAdjustOptions Loose = new() { MinPairsToScore = 1 };

    [Fact]
    public void ALineIsASetAndALoneMemberIsCovered()
    {
        var sets = new ReferenceCollection("C", Save("S\t\tb\tb\tc\r\n\r\nS\tx\td\r\nT\tx\te\tnobody\tf\r\n"))
        {
            HighCorrFrac = 0.5,
        };
        CollectionIndex index = new CorrScorer(Six, [sets], Loose).Data["C"];
        Assert.Equal([-1, -1, -1, -1, -1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1], index.GetMask());
        Assert.Equal([-1, -1, -1, -1, -1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1], index.GetTrainValMask());
        Assert.Equal([0, 1, 1, 0, 1, 1], index.GetFeaturesTotalPos(PairSubset.All));
        Assert.Equal([0, 3, 3, 4, 3, 3], index.GetFeaturesTotalNeg(PairSubset.All));
        Assert.Equal((5, 2), (index.GetHighCorrPairs(PairSubset.All), index.GetHighCorrPairs(PairSubset.Training)));
    }

    [Fact]
    public void TheFullOutputRanksEveryEligiblePair()
    {
        var scorer = new CorrScorer(TwoGroups.Features, TwoGroups.Collections, Loose);
        float[] corrs = CorrUtils.ComputePearsonColumns(TwoGroups.Counts.Log2().ToMatrix());
        CorrScores full = scorer.ComputeCorrScores(corrs, fullOutput: true)["Targets"];
        int[] mask = Oracle.Mask(TwoGroups.Features, TwoGroups.Collections[1]);
        int[] order = [.. Enumerable.Range(0, mask.Length).Where(pair => mask[pair] >= 0).OrderBy(pair => corrs[pair])];
        Assert.Equal(
            order.Select(pair => (corrs[pair], mask[pair], 1 - pair % 2)),
            full.RankedCorrs.Select((r, n) => (r, (int)full.RankedMask[n], (int)full.RankedTrainValMask[n]))
        );

        FeatureScore row = full.GetFeatureScores(PairSubset.Validation)[3];
        double f = (double)row.RefPairsTotal / row.PairsTotal;
        double right = (row.RefPairsAtK + 5 * f) / f;
        double wrong = (row.PairsAtK - row.RefPairsAtK + 5 * (1 - f)) / (1 - f);
        Oracle.Close(right / (row.PairsAtK + 5), row.Enrichment, 1e-12);
        Oracle.Close(right / (right + wrong), row.BalancedPrecision, 1e-12);
        Oracle.Close(
            full.GetFeatureScores(PairSubset.All)
                .Where(each => each.IsScored)
                .Average(each => -Math.Log10(each.AdjustedPValue)),
            full.Scores.All,
            1e-12
        );
        Assert.Throws<InvalidOperationException>(() => scorer.ComputeCorrScores(corrs)["Targets"].RankedCorrs);
        Assert.Throws<ArgumentException>(() => scorer.ComputeCorrScores(corrs[1..]));
    }

    [Fact]
    public void AggregatedScoresPoolTheScoredFeatures()
    {
        AggregatedScores pooled = CorrUtils.ComputeAggregatedScores([
            new("a", "a", 3, 4, 10, 50, 0.1, 0.1),
            new("b", "b", 1, 6, 10, 50, 0.1, 0.1),
            new("c", "c", 9, 9, 9, 9, double.NaN, double.NaN),
        ]);
        Oracle.Close(2, pooled.Enrichment, 1e-12);
        Oracle.Close(4.0 * 80 / (4 * 80 + 6 * 20), pooled.BalancedPrecision, 1e-12);
        Oracle.Close(Oracle.Tail(4, 100, 20, 10), pooled.PValue, 1e-9);
    }

    [Fact]
    public void BalancedPrecisionWithAZeroDenominatorIsAHalf()
    {
        var scorer = new CorrScorer(
            Six,
            [new ReferenceCollection("C", Six.Ids.Chunk(3)) { HighCorrFrac = 0.5 }],
            Loose with
            {
                Metric = ScoreMetric.BalancedPrecisionAtK,
            }
        );
        Assert.Equal(0.5, scorer.ComputeCorrScores([.. Enumerable.Repeat(float.NaN, 15)])["C"].Scores.Training);
    }

    [Fact]
    public void CollectionsThatCannotBeScoredAreRefusedByCause()
    {
        Refused(() => new CorrScorer(Six, [new ReferenceCollection("C", Six.Ids.Chunk(3))], Loose), "high_corr_frac");
        Refused(
            () => new CorrScorer(Six, [new ReferenceCollection("C", Six.Ids.Chunk(1))], Loose),
            "no reference pair"
        );
        Refused(
            () => new CorrScorer(Six, [new ReferenceCollection("C", Six.Ids.Chunk(6))], Loose),
            "no non-reference pair"
        );
        Refused(
            () =>
                new CorrScorer(Six, [new ReferenceCollection("C", Six.Ids.Chunk(3))], new() { MinPairsToScore = 1000 }),
            "no feature to score",
            "--min-pairs"
        );
        Refused(
            () =>
                new CorrScorer(
                    Six,
                    [
                        new ReferenceCollection(
                            "C",
                            [
                                ["A", "B", "C"],
                            ]
                        ),
                    ]
                ),
            "matches no feature",
            "differ in case"
        );
        Refused(
            () =>
                new CorrScorer(
                    Six,
                    [
                        new ReferenceCollection(
                            "C",
                            [
                                ["7157", "1956"],
                            ]
                        ),
                    ]
                ),
            "Entrez"
        );
        Refused(
            () =>
                new CorrScorer(
                    Six,
                    [
                        new ReferenceCollection(
                            "C",
                            [
                                ["a", "b"],
                            ]
                        )
                        {
                            FeaturePairTypes = ["miRNA-mRNA"],
                        },
                    ]
                ),
            "no feature has the type \"miRNA\""
        );
        Refused(
            () =>
                new ReferenceCollection(
                    "mean",
                    [
                        ["a"],
                    ]
                ),
            "reserved"
        );
    }

    [Fact]
    public void ShufflingKeepsTypesAndLeavesTheCallersTableAlone()
    {
        string[] before = [.. TwoGroups.Features.Names];
        IReadOnlyList<string> shuffled = new CorrScorer(
            TwoGroups.Features,
            TwoGroups.Collections,
            Loose with
            {
                ShuffleFeatureNames = true,
                ShuffleFeatureTypes = ["mRNA"],
            }
        ).FeatureNames;
        Assert.Equal(before, TwoGroups.Features.Names);
        Assert.Equal(before[..40], shuffled.Take(40));
        Assert.NotEqual(before, shuffled);
        Assert.Equal(before.Order(), shuffled.Order());

        // The permutation for a seed is a promise, so it is pinned.
        Assert.Equal("fcaebd", string.Concat(Six.ShuffleNames(new SeededRandom(17), null).Names));
    }
}
