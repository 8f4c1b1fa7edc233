using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>The engine against a full sort of its own correlations, and those against double precision.</summary>
public class EngineTests
{
    private static readonly int[] Widths = [128, 256, 512];

    public static MatrixTheoryData<Size, int, CorrSign, Ties> Cases =>
        new(Enum.GetValues<Size>(), Widths, Enum.GetValues<CorrSign>(), Enum.GetValues<Ties>());

    [Theory]
    [MemberData(nameof(Cases))]
    public void GivenCorrelationsAreRankedAsAFullSortRanksThem(Size size, int bits, CorrSign sign, Ties ties)
    {
        var test = new EngineCase(size, bits, sign, seed: bits + 3 * (int)sign + (int)ties);
        int levels = ties switch
        {
            Ties.Few => 1 << 22,
            Ties.Many => 20,
            _ => 1,
        };
        float[] corrs = [.. Oracle.AllPairs(test.Index.Features.Count).Select(_ => Draw(test.Random))];
        using var source = new FlatTiles(test.Index, corrs);
        CorrelationSet[] unchanged = [CorrelationSet.Unchanged(test.Index.Layout)];
        AssertExact(
            test.Index,
            test.Execution,
            source,
            unchanged,
            [Array.ConvertAll(corrs, r => (double)r)],
            test.Margin
        );

        float Draw(Random random)
        {
            if (random.Next(40) == 0)
                return float.NaN;
            float magnitude = random.Next(levels + 1) / (float)levels;
            return random.Next(2) == 0 ? magnitude : -magnitude;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void CandidatesAreRankedAsAFullSortRanksThem(Size size, int bits, CorrSign sign, Ties ties)
    {
        var test = new EngineCase(size, bits, sign, seed: bits + 10 + 3 * (int)sign + (int)ties);
        PairIndex index = test.Index;
        Matrix<double> x = Oracle.Noise(24, index.Features.Count, bits);

        // Copied features make exact ties.
        int step = ties switch
        {
            Ties.Few => x.ColumnCount,
            Ties.Many => 3,
            _ => 1,
        };
        for (int j = 9; j < x.ColumnCount; j += step)
            x.SetColumn(j, x.Column(test.Random.Next(9)));

        // Eighteen candidates overflow the widest vector.
        int pcs = size == Size.FullTiles || ties == Ties.All || x.ColumnCount < 40 ? 2 : 18;
        using GroupResidual residual = Residual(
            index,
            Oracle.Centred(x),
            [.. Enumerable.Range(0, 24)],
            pcs,
            test.Execution,
            out _,
            out _
        );
        residual.Tiles.Store([.. index.TilesOf(PairSubset.All).Where(tile => tile % 3 == 0)]);
        GroupResidual.State state = residual.At([0.5, .. new double[pcs - 1]]);
        CorrelationSet[] sets = [.. Enumerable.Range(0, pcs).Select(Removing)];
        double[][] corrs = [.. sets.Select(set => OwnCorrelations(index, residual.Tiles, set))];
        AssertExact(index, test.Execution, residual.Tiles, sets, corrs, test.Margin);

        CorrelationSet Removing(int pc) =>
            residual.Step(state, pc, 1)
            ?? residual.Correlations(residual.At(new WeightChange(pc, 1).AppliedTo(state.Weights)));
    }

    [Theory]
    [InlineData(CorrSign.Absolute)]
    [InlineData(CorrSign.Negative)]
    public void ABracketIsNarrowAndHoldsTheCut(CorrSign sign)
    {
        var test = new EngineCase(Size.FullTiles, 256, sign, seed: 1);
        CollectionIndex collection = test.Index.Collections[0];
        float[] corrs = [.. Oracle.AllPairs(test.Index.Features.Count).Select(_ => 2 * test.Random.NextSingle() - 1)];
        using var source = new FlatTiles(test.Index, corrs);
        using var updates = new LaneUpdates(VectorWidth.Bits256, [CorrelationSet.Unchanged(test.Index.Layout).Update]);
        Bracket bracket = Brackets.Estimate(
            updates,
            source.AtSample(0),
            collection,
            test.Index.Layout,
            Brackets.UsualMargin
        )[0];

        double above = ShareReaching(bracket.High);
        double reached = ShareReaching(bracket.Low);
        Assert.InRange(collection.HighCorrFrac, above, reached);
        Oracle.Close(
            Brackets.ExpectedShare(collection.Coverage.EligiblePairs, collection.HighCorrFrac),
            reached - above,
            0.3
        );

        double ShareReaching(long rank) =>
            corrs.Count(r => Oracle.Key(sign, r) >= RankKey.KeyOf(rank)) / (double)corrs.Length;
    }

    [Fact]
    public void AMissedBracketIsWidenedUntilItHolds()
    {
        var random = new Random(1);
        var features = new FeatureAnnotation(Enumerable.Range(0, 400).Select(j => $"g{j}"));
        var index = new PairIndex(
            new PairPlan(features, [new ReferenceCollection("C", features.Ids.Chunk(20)) { Sign = CorrSign.Positive }]),
            new CorrAdjustOptions { MinPairsToScore = 1 },
            new Execution()
        );

        // Training and validation pairs lie far apart, so the sample of both misleads about each.
        double[] corrs = [.. Oracle.AllPairs(400).Select((_, pair) => (double)(random.NextSingle() / 2 - pair % 2))];
        using var source = new FlatTiles(index, Array.ConvertAll(corrs, r => (float)r));
        Assert.InRange(
            AssertExact(
                index,
                new Execution(),
                source,
                [CorrelationSet.Unchanged(index.Layout)],
                [corrs],
                Brackets.UsualMargin
            ),
            2,
            20
        );
    }

    [Theory]
    [InlineData(0.0, 1.0)]
    [InlineData(3.0, 1.0)]
    [InlineData(100.0, 1.0)]
    [InlineData(10_000.0, 1e30)]
    [InlineData(100.0, 1e-30)]
    public void CorrelationsAreWithin1e5EvenWhenAPcHoldsNearlyAllOfSomeVariances(double dominance, double scale)
    {
        // A dominance of 100 gives the first PC 99.99% of the variance of a fifth of the features.
        Matrix<double> x = Oracle.Noise(420, 150, 1) + Oracle.Noise(420, 3, 2) * Oracle.Noise(3, 150, 3);
        x =
            (x + Oracle.Noise(420, 1, 4) * Matrix<double>.Build.Dense(1, 150, (_, j) => j % 5 == 0 ? 2 * dominance : 0))
            * scale;
        x = Oracle
            .Centred(Oracle.Rows(x, Enumerable.Range(0, 390)))
            .Stack(Oracle.Centred(Oracle.Rows(x, Enumerable.Range(390, 30))));
        var features = new FeatureAnnotation(Enumerable.Range(0, 150).Select(j => $"g{j}"));
        var index = new PairIndex(
            new PairPlan(features, [new ReferenceCollection("C", features.Ids.Chunk(10))]),
            new CorrAdjustOptions { MinPairsToScore = 1 },
            new Execution()
        );
        foreach (
            int[] rows in (int[][])
                [
                    [.. Enumerable.Range(0, 390)],
                    [.. Enumerable.Range(390, 30)],
                ]
        )
        {
            using GroupResidual residual = Residual(
                index,
                x,
                rows,
                4,
                new Execution(),
                out Matrix<double> scores,
                out Matrix<double> loadings
            );
            foreach (
                double[] weights in (double[][])
                    [
                        [0, 0, 0, 0],
                        [1, 0, 0, 0],
                        [0.75, 1, 0, 0.25],
                    ]
            )
            {
                GroupResidual.State state = residual.At(weights);
                foreach (
                    WeightChange change in Enumerable
                        .Range(0, 4)
                        .Select(pc => new WeightChange(pc, weights[pc] == 1 ? 0 : 1))
                )
                {
                    CorrelationSet set = residual.Step(state, change.PC, change.Weight)
                        ?? residual.Correlations(residual.At(change.AppliedTo(weights)));
                    Matrix<double> left =
                        x
                        - scores
                            * Matrix<double>.Build.DiagonalOfDiagonalArray(change.AppliedTo(weights))
                            * loadings.Transpose();
                    Assert.InRange(
                        Oracle
                            .Correlations(Oracle.Rows(left, rows))
                            .Zip(OwnCorrelations(index, residual.Tiles, set), (a, b) =>
                                double.IsNaN(b) ? 1 : Math.Abs(a - b)
                            )
                            .Max(),
                        0,
                        1e-5
                    );
                }
            }
        }
    }

    [Fact]
    public void PairIndicesPassTwoToThe31()
    {
        Assert.Equal(Pairs.Count(70_000) - 1, Pairs.Index(69_998, 69_999, 70_000));
        Assert.Equal(2_449_965_000, Pairs.Count(70_000));
    }

    private static GroupResidual Residual(
        PairIndex index,
        Matrix<double> x,
        int[] rows,
        int pcs,
        Execution execution,
        out Matrix<double> scores,
        out Matrix<double> loadings
    )
    {
        loadings = Pca.Fit(Columns.From(x), pcs, execution).Loadings.ToMatrix().SubMatrix(0, x.ColumnCount, 0, pcs);
        scores = x * loadings;
        return new GroupResidual(
            index,
            new GroupData(Columns.From(x), rows, new bool[x.ColumnCount], 0),
            Columns.From(scores),
            Columns.From(loadings),
            new ResidualScratch(index.Layout.Slots),
            execution
        );
    }

    /// <summary>The engine's single-precision values, by its formula in scalar code.</summary>
    private static double[] OwnCorrelations(PairIndex index, GramTiles source, CorrelationSet set)
    {
        TileLayout layout = index.Layout;
        double[] corrs = new double[Pairs.Count(layout.FeatureCount)];
        float[] cells = new float[Tile.Cells];

        foreach (var (tile, (row, column)) in layout.Tiles.Index())
        {
            source.Get(tile, cells).CopyTo(cells);
            if (set.Term is { } term)
            {
                GramKernel.Multiply<float>(
                    VectorWidth.Bits128,
                    term.Panel,
                    row,
                    column,
                    layout.Bands[row].Length,
                    cells,
                    cells
                );
            }
            foreach (
                var (first, second) in layout
                    .Bands[row]
                    .SelectMany(first =>
                        layout.Bands[column].Where(second => second > first).Select(second => (first, second))
                    )
            )
            {
                int i = layout.SlotOf[first];
                int j = layout.SlotOf[second];
                float cell = cells[i % Tile.Side * Tile.Side + j % Tile.Side];
                corrs[Pairs.Index(first, second, layout.FeatureCount)] = Oracle.Updated(cell, set.Update, i, j);
            }
        }

        return corrs;
    }

    /// <summary>Returns the number of missed brackets.</summary>
    private static int AssertExact(
        PairIndex index,
        Execution execution,
        TileSource source,
        CorrelationSet[] sets,
        double[][] corrs,
        double margin
    )
    {
        int[][] masks =
        [
            .. index.Collections.Select(collection => Oracle.Mask(index.Features, collection.Membership.Collection)),
        ];
        int received = 0;
        using var counter = new TopPairCounter(index, execution) { Margin = margin };
        counter.Count(source, sets, Pairs.Subsets, (set, c, subset, counts) =>
        {
            CollectionIndex collection = index.Collections[c];
            var expected = Oracle.Counts(
                index.Features.Count,
                masks[c],
                corrs[set],
                collection.Membership.Collection,
                subset
            );
            Assert.Equal(
                expected,
                expected.Select(
                    (_, j) =>
                        (
                            counts.Hits(j),
                            counts.Drawn(j),
                            collection.Masks.Reference[(int)subset][j],
                            collection.Masks.Eligible[(int)subset][j]
                        )
                )
            );
            Oracle.Close(
                Oracle.EnrichmentScore(collection.Scored.Select(j => expected[j])),
                new Enrichment(index).Score(collection, subset, counts).Value,
                1e-9,
                1e-11
            );
            Interlocked.Increment(ref received);
        });
        Assert.Equal(3 * sets.Length * masks.Length, received);
        Assert.All(masks.Zip(index.Collections), pair =>
            Assert.Equal(pair.First, pair.Second.GetMask().Select(flag => (int)flag))
        );
        return counter.Misses;
    }
}
