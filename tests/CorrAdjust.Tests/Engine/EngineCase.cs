namespace CorrAdjustNet.Tests;

/// <summary>How many features a test of the engine has.</summary>
public enum Size
{
    /// <summary>No band is near full.</summary>
    FewFeatures,

    /// <summary>Each of the four classes of the main type fills a band, and starts another.</summary>
    FullTiles,
}

/// <summary>How many correlations are equal.</summary>
public enum Ties
{
    Few,
    Many,
    All,
}

/// <summary>
/// Random features and collections for the engine. Size, width and sign are given; the seed decides the rest.
/// </summary>
internal sealed class EngineCase
{
    private static readonly double[] Fractions = [0, 0.01, 0.05, 0.3, 0.9, 1];
    private static readonly string[]?[] PairTypes = [null, ["a-b", "c-a"], ["a-a"]];

    public EngineCase(Size size, int bits, CorrSign sign, int seed)
    {
        Random = new Random(seed);
        Execution = new Execution { Width = WidthOf(bits), Threads = Random.Next(1, 3) };
        Margin = Random.Next(4) == 0 ? 0 : Brackets.UsualMargin;

        bool isFull = size == Size.FullTiles;
        int count = isFull ? Random.Next(590, 610) : Random.Next(14, 160);
        string[] names = [.. Enumerable.Range(0, count).Select(j => $"g{(j % 11 == 10 ? j - 7 : j)}")];
        var features = new FeatureAnnotation(
            names.Select((_, j) => $"id{j}"),
            names,
            names.Select((_, j) => TypeOf(j))
        );
        ReferenceCollection[] collections = [.. PairTypes.Take(Random.Next(1, isFull ? 3 : 4)).Select(NewCollection)];
        Index = new PairIndex(
            new PairPlan(features, collections),
            new CorrAdjustOptions { MinPairsToScore = 1 },
            Execution
        );
        Assert.Equal(isFull, Index.Layout.Bands.Count(band => band.Length == Tile.Side) >= 4);

        string TypeOf(int j) =>
            j < 3
                ? "abc"[j..(j + 1)]
                : Random.Next(isFull ? 90 : 5) switch
                {
                    0 => "c",
                    < 3 => "b",
                    _ => "a",
                };

        ReferenceCollection NewCollection(string[]? types, int number)
        {
            IEnumerable<string[]> small = names.Chunk(5).Where((_, n) => n < 3 || Random.Next(isFull ? 40 : 6) > 0);
            string[][] sets = [.. small, .. Enumerable.Range(0, 4).Select(_ => Random.GetItems(names, 1 + count / 6))];
            int eligible = Oracle
                .Mask(features, new ReferenceCollection("all", sets) { FeaturePairTypes = types })
                .Count(flag => flag >= 0);

            // The first collection of a full case always has top pairs in every row. Otherwise K runs from 1 to all
            // pairs.
            double fraction = isFull && number == 0 ? 0.05 : Fractions[Random.Next(Fractions.Length)];
            return new ReferenceCollection($"C{number}", sets)
            {
                Sign = number == 0 ? sign : (CorrSign)Random.Next(3),
                FeaturePairTypes = types,
                HighCorrFrac = Math.Max(3.5 / eligible, fraction),
            };
        }
    }

    public Random Random { get; }

    public Execution Execution { get; }

    /// <summary>Sometimes 0, which forces misses.</summary>
    public double Margin { get; }

    public PairIndex Index { get; }

    public static VectorWidth WidthOf(int bits) => Enum.Parse<VectorWidth>($"Bits{bits}");
}
