namespace CorrAdjustNet.Tests;

/// <summary>The chances and the lifts, with an x for each feature and every pair listed.</summary>
internal sealed class LiftOracle
{
    private readonly ReferenceCollection collection;
    private readonly Pair[] pairs;
    private readonly double[] x;

    public LiftOracle(FeatureAnnotation features, ReferenceCollection collection)
    {
        this.collection = collection;
        int[] mask = Oracle.Mask(features, collection);
        pairs =
        [
            .. Oracle
                .AllPairs(features.Count)
                .Select((pair, n) => new Pair(n, pair.First, pair.Second, mask[n]))
                .Where(pair => pair.Flag >= 0),
        ];
        Partners = SumByFeature(features.Count, pair => pair.Flag);
        x = Array.ConvertAll(Partners, partners => partners / Math.Sqrt(Partners.Sum()));
        for (int round = 0; round < 400; round++)
        {
            double[] expected = SumByFeature(features.Count, Chance);
            x = [.. x.Select((old, j) => old == 0 ? 0 : old * Math.Sqrt(Partners[j] / expected[j]))];
        }
    }

    public double[] Partners { get; }

    public double[] SumByFeature(int features, Func<Pair, double> value)
    {
        double[] sums = new double[features];
        foreach (Pair pair in pairs)
        {
            sums[pair.First] += value(pair);
            sums[pair.Second] += value(pair);
        }

        return sums;
    }

    public double Lift(double[] corrs) => LiftOf(Top(corrs));

    /// <summary>By really leaving out each feature's top pairs.</summary>
    public double JackknifeError(double[] corrs)
    {
        Pair[] top = Top(corrs);
        return Math.Sqrt(
            x.Select((_, j) => Math.Pow(LiftOf(top) - LiftOf([.. top.Where(pair => !pair.Has(j))]), 2)).Sum()
        );
    }

    public double NeighbourLift(double[] corrs)
    {
        Pair[] ranked = Ranked(corrs);
        return LiftOf([.. x.SelectMany((_, j) => ranked.Where(pair => pair.Has(j)).Take(10))]);
    }

    private double Chance(Pair pair) => 1 - 1 / (1 + x[pair.First] * x[pair.Second]);

    private double LiftOf(Pair[] chosen) => chosen.Sum(pair => pair.Flag) / chosen.Sum(Chance);

    private Pair[] Top(double[] corrs) => [.. Ranked(corrs).Take((int)(pairs.Length * collection.HighCorrFrac))];

    private Pair[] Ranked(double[] corrs) =>
        [
            .. pairs
                .Where(pair => !double.IsNaN(corrs[pair.Index]))
                .OrderByDescending(pair => Oracle.Key(collection.Sign, corrs[pair.Index])),
        ];

    internal sealed record Pair(int Index, int First, int Second, int Flag)
    {
        public bool Has(int feature) => First == feature || Second == feature;
    }
}
