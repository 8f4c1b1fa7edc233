using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>The engine against a full sort of its own correlations, and those against double precision.</summary>
public class EngineTests
{
    private static readonly double[] Fractions = [0, 0.01, 0.05, 0.3, 0.9, 1];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 36)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void GivenCorrelationsAreRankedAsAFullSortRanksThem(int seed)
    {
        var random = new Random(seed);
        (PairIndex index, Execution execution) = RandomIndex(seed, random);
        int levels = (seed / 3 % 3) switch
        {
            0 => 1 << 22,
            1 => 20,
            _ => 1,
        };
        float[] corrs =
        [
            .. Oracle
                .AllPairs(index.Features.Count)
                .Select(_ =>
                    random.Next(40) == 0
                        ? float.NaN
                        : random.Next(levels + 1) / (float)levels * (random.Next(2) * 2 - 1)
                ),
        ];
        using var source = new FlatTiles(index, corrs);
        AssertExact(
            index,
            execution,
            source,
            [CorrelationSet.Unchanged(index.Layout)],
            [Array.ConvertAll(corrs, r => (double)r)],
            seed % 4 == 3 ? 0 : Brackets.UsualMargin
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void CandidatesAreRankedAsAFullSortRanksThem(int seed)
    {
        var random = new Random(seed);
        (PairIndex index, Execution execution) = RandomIndex(seed, random);
        Matrix<double> x = Oracle.Noise(24, index.Features.Count, seed);

        // Copied features make exact ties.
        for (int j = 1; j < x.ColumnCount; j += 3)
            x.SetColumn(j, x.Column(random.Next(Math.Min(j, 9))));
        int pcs =
            x.ColumnCount < 40 ? 3
            : x.ColumnCount < 200 ? 18
            : 5;
        using GroupResidual residual = Residual(
            index,
            Oracle.Centred(x),
            [.. Enumerable.Range(0, 24)],
            pcs,
            execution,
            out _,
            out _
        );
        residual.Tiles.Keep([.. index.TilesOf(PairSubset.All).Where(tile => tile % 3 == 0)]);
        GroupResidual.State state = residual.At([0.5, .. new double[pcs - 1]]);
        CorrelationSet[] sets =
        [
            .. Enumerable
                .Range(0, pcs)
                .Select(pc =>
                    residual.Step(state, pc, 1)
                    ?? residual.Correlations(residual.At(new WeightChange(pc, 1).AppliedTo(state.Weights)))
                ),
        ];
        AssertExact(
            index,
            execution,
            residual.Tiles,
            sets,
            [.. sets.Select(set => OwnCorrelations(index, residual.Tiles, set))],
            seed % 4 == 3 ? 0 : Brackets.UsualMargin
        );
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

    /// <summary>
    /// Every sign, width and thread count, two or three types, repeated names, and K from 1 to all pairs.
    /// </summary>
    private static (PairIndex, Execution) RandomIndex(int seed, Random random)
    {
        int count = seed % 9 == 8 ? random.Next(560, 640) : random.Next(14, 160);
        string[] names = [.. Enumerable.Range(0, count).Select(j => $"g{(j % 11 == 10 ? j - 7 : j)}")];
        var features = new FeatureAnnotation(
            names.Select((_, j) => $"id{j}"),
            names,
            names.Select(
                (_, j) =>
                    j < 3
                        ? "abc"[j..(j + 1)]
                        : random.Next(9) switch
                        {
                            0 => "c",
                            < 4 => "b",
                            _ => "a",
                        }
            )
        );
        var execution = new Execution { Width = (VectorWidth)(seed % 3), Threads = 1 + seed / 18 };
        ReferenceCollection[] collections =
        [
            .. new string[]?[] { null, ["a-b", "c-a"], ["a-a"] }
                .Take(1 + seed % 5 % 3)
                .Select(
                    (types, c) =>
                    {
                        string[][] sets =
                        [
                            .. names.Chunk(5).Where((_, n) => n < 3 || random.Next(6) > 0),
                            .. Enumerable.Range(0, 4).Select(_ => random.GetItems(names, 1 + count / 6)),
                        ];
                        int eligible = Oracle
                            .Mask(features, new ReferenceCollection("all", sets) { FeaturePairTypes = types })
                            .Count(flag => flag >= 0);
                        return new ReferenceCollection($"C{c}", sets)
                        {
                            Sign = (CorrSign)random.Next(3),
                            FeaturePairTypes = types,
                            HighCorrFrac = Math.Max(3.5 / eligible, Fractions[(seed / 2 + c) % 6]),
                        };
                    }
                ),
        ];
        return (
            new PairIndex(
                new PairPlan(features, collections),
                new CorrAdjustOptions { MinPairsToScore = 1 },
                execution
            ),
            execution
        );
    }

    /// <summary>The engine's single-precision values, by its formula in scalar code.</summary>
    private static double[] OwnCorrelations(PairIndex index, GramTiles source, CorrelationSet set)
    {
        TileLayout layout = index.Layout;
        double[] corrs = new double[Pairs.Count(layout.FeatureCount)];
        float[] cells = new float[Tile.Cells];
        float[] u = set.Update;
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
                int i = BandUpdate.Position(layout.SlotOf[first]);
                int j = BandUpdate.Position(layout.SlotOf[second]);
                float c = cells[layout.SlotOf[first] % Tile.Side * Tile.Side + layout.SlotOf[second] % Tile.Side];
                corrs[Pairs.Index(first, second, layout.FeatureCount)] =
                    float.MultiplyAddEstimate(
                        -u[i + BandUpdate.V],
                        u[j],
                        float.MultiplyAddEstimate(-u[i], u[j + BandUpdate.V], c)
                    )
                    * u[j + BandUpdate.D]
                    * u[i + BandUpdate.D];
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
                Enrichment.Score(index, collection, subset, counts).Value,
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
