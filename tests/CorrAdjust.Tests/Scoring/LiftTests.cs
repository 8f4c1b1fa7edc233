using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class LiftTests : Sandbox
{
    public static MatrixTheoryData<Size, CorrSign, bool> Cases =>
        new(Enum.GetValues<Size>(), Enum.GetValues<CorrSign>(), [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void BothLiftsMatchAPlainOracle(Size size, CorrSign sign, bool ties)
    {
        var test = new EngineCase(size, 256, sign, seed: 40 + (int)sign + (ties ? 3 : 0));
        int features = test.Index.Features.Count;
        Matrix<double> x = Oracle.Noise(12, features, 1);
        for (int j = 20; ties && j < features; j++)
            x.SetColumn(j, x.Column(test.Random.Next(20)));
        bool[] undefined = [.. Enumerable.Range(0, features).Select(j => j == 7)];
        var group = new GroupData(Columns.From(x), [.. Enumerable.Range(0, 12)], undefined, 12);
        double[] corrs = Unclamped(group, test.Execution);

        using var scorer = new GroupScorer(test.Index, test.Execution);
        Judgement[] judgements = scorer.Judge(group, withNeighbours: true);

        // Without a margin, brackets miss.
        using var missing = new GroupScorer(test.Index, test.Execution, margin: 0);
        Assert.Equal(
            judgements.Select(each => each.Top.Expected),
            missing.Judge(group).Select(each => each.Top.Expected)
        );
        foreach (var (collection, judgement) in test.Index.Collections.Zip(judgements))
        {
            var oracle = new LiftOracle(test.Index.Features, collection.Membership.Collection);
            Oracle.Close(oracle.Lift(corrs), judgement.Top.Lift, 1e-6);
            Oracle.Close(oracle.NeighbourLift(corrs), judgement.NeighbourLift, 1e-6);
        }
    }

    [Fact]
    public void EachFeaturesChancesSumToItsPartnersEvenIfItHasNoneOrAll()
    {
        // Feature 0 shares a set with every other but the last, which is alone in its own.
        var features = new FeatureAnnotation(Enumerable.Range(0, 40).Select(j => $"g{j}"));
        IEnumerable<string[]> spokes = features
            .Ids.Skip(1)
            .SkipLast(1)
            .Chunk(3)
            .Select(names => names.Prepend("g0").ToArray());
        var collection = new ReferenceCollection("C", [.. spokes, ["g39"], ["g1", "g7", "g9", "g20"]])
        {
            HighCorrFrac = 0.1,
        };
        Chances chances = IndexOf(features, collection).Collections[0].Chances(new Execution());

        var oracle = new LiftOracle(features, collection);
        double[] sums = oracle.SumByFeature(40, pair => chances.Of(pair.First, pair.Second));
        Assert.Equal((38, 0), (oracle.Partners[0], oracle.Partners[39]));
        Assert.All(oracle.Partners.Zip(sums), pair => Oracle.Close(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void TheErrorOfALiftIsTheJackknifesOverFeatures()
    {
        GroupData group = Whole(Small.Counts.Log2());
        using var scorer = new GroupScorer(IndexOf(Small.Features, Small.Collections[0]), new Execution());
        double expected = new LiftOracle(Small.Features, Small.Collections[0]).JackknifeError(
            Unclamped(group, new Execution())
        );

        // Ours is the first-order term of leaving a feature out.
        Oracle.Close(expected, scorer.Judge(group)[0].Top.Estimate().StandardError, 0.05);
    }

    [Fact]
    public void FoldsShareNoNameAndTogetherCoverEveryFeature()
    {
        PairIndex index = new EngineCase(Size.FullTiles, 256, CorrSign.Absolute, seed: 1).Index;
        var splitter = new FeatureSplitter(index, 3, new SeededRandom(1));
        string[][] unseen =
        [
            .. Enumerable.Range(0, 3).Select(fold => Covered(splitter.Only(index, fold, new Execution()))),
        ];
        Assert.Equal(Covered(index).Order(), unseen.SelectMany(names => names).Order());
        PairIndex seen = splitter.Without(index, 0, new Execution());
        Assert.Equal(unseen[1].Concat(unseen[2]).Order(), Covered(seen).Order());

        // Splitting again brings no hidden feature back.
        Assert.Empty(
            Covered(new FeatureSplitter(seen, 2, new SeededRandom(2)).Only(seen, 0, new Execution()))
                .Intersect(unseen[0])
        );

        static string[] Covered(PairIndex index) =>
            [.. index.Features.Names.Where((_, j) => index.Collections[0].Membership.Covered[j]).Distinct()];
    }

    private static GroupData Whole(FeatureMatrix data) =>
        new(data.Values, [.. Enumerable.Range(0, data.SampleCount)], new bool[data.FeatureCount], data.SampleCount);

    private static PairIndex IndexOf(FeatureAnnotation features, ReferenceCollection collection) =>
        new(new PairPlan(features, [collection]), new CorrAdjustOptions { MinPairsToScore = 1 }, new Execution());

    /// <summary>The engine's own single-precision values, whose ties the oracle must see too.</summary>
    private static double[] Unclamped(GroupData group, Execution execution)
    {
        var layout = TileLayout.OfAllPairs(group.Data.Count);
        using var source = GramTiles.OfCorrelations(layout, [], group, execution);
        float[][] tiles = [.. layout.Tiles.Select((_, tile) => source.Get(tile, new float[Tile.Cells]).ToArray())];
        return [.. Oracle.AllPairs(group.Data.Count).Select(pair => (double)CellOf(pair.First, pair.Second))];

        float CellOf(int first, int second) =>
            tiles[Array.IndexOf(layout.Tiles, (first / Tile.Side, second / Tile.Side))][
                first % Tile.Side * Tile.Side + second % Tile.Side
            ];
    }
}
