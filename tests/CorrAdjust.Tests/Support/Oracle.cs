using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>
/// The method done the plain, slow way: every correlation in double precision, every pair listed and sorted.
/// </summary>
internal static class Oracle
{
    public static Matrix<double> Noise(int rows, int columns, int seed) =>
        Matrix<double>.Build.Random(rows, columns, new Normal(new Random(seed)));

    public static Matrix<double> Centred(Matrix<double> x) =>
        Matrix<double>.Build.DenseOfColumnVectors(x.EnumerateColumns().Select(column => column - column.Average()));

    public static Matrix<double> Rows(Matrix<double> x, IEnumerable<int> rows) =>
        Matrix<double>.Build.DenseOfRowVectors(rows.Select(x.Row));

    public static double[] Correlations(Matrix<double> x)
    {
        Matrix<double> unit = Centred(x).NormalizeColumns(2);
        Matrix<double> all = unit.TransposeThisAndMultiply(unit);
        return [.. AllPairs(x.ColumnCount).Select(pair => all[pair.First, pair.Second])];
    }

    /// <summary>The mean over all pairs of n·Σa²b², for features of unit length, less what their correlations explain.</summary>
    public static double DesignEffect(Matrix<double> x)
    {
        Matrix<double> squares = Centred(x).NormalizeColumns(2).PointwisePower(2);
        Matrix<double> products = squares.TransposeThisAndMultiply(squares);
        double effect = x.RowCount * AllPairs(x.ColumnCount).Average(pair => products[pair.First, pair.Second]);
        double related = Math.Max(0, Correlations(x).Average(r => r * r) - effect / (x.RowCount - 1));
        return Math.Max(1, effect / (1 + related));
    }

    public static IEnumerable<(int First, int Second)> AllPairs(int features) =>
        Enumerable
            .Range(0, features)
            .SelectMany(first => Enumerable.Range(first + 1, features - first - 1).Select(second => (first, second)));

    public static int[] Mask(FeatureAnnotation features, ReferenceCollection collection)
    {
        HashSet<string>[] sets =
        [
            .. Enumerable
                .Range(0, collection.SetCount)
                .Select(set => collection.Sets[set].ToArray().Select(name => collection.Sets.Names[name]).ToHashSet()),
        ];
        HashSet<int>[] setsOf =
        [
            .. features.Names.Select(name =>
                Enumerable.Range(0, sets.Length).Where(set => sets[set].Contains(name)).ToHashSet()
            ),
        ];
        return
        [
            .. AllPairs(features.Count)
                .Select(pair =>
                    setsOf[pair.First].Count == 0
                    || setsOf[pair.Second].Count == 0
                    || !(Allowed(pair.First, pair.Second) || Allowed(pair.Second, pair.First))
                        ? -1
                    : setsOf[pair.First].Overlaps(setsOf[pair.Second]) ? 1
                    : 0
                ),
        ];

        bool Allowed(int a, int b) =>
            collection.FeaturePairTypes?.Contains($"{features.Types[a]}-{features.Types[b]}") != false;
    }

    /// <summary>Per feature: k, K, n and N.</summary>
    public static (int Hits, int Drawn, int Known, int All)[] Counts(
        int features,
        int[] mask,
        double[] corrs,
        ReferenceCollection collection,
        PairSubset subset
    )
    {
        (int First, int Second)[] pairs = [.. AllPairs(features)];
        int[] eligible = [.. Enumerable.Range(0, mask.Length).Where(pair => mask[pair] >= 0)];
        int[] chosen =
        [
            .. eligible.Where(pair => subset == PairSubset.All || pair % 2 == (subset == PairSubset.Training ? 1 : 0)),
        ];
        int k = (int)((long)(eligible.Length * collection.HighCorrFrac) * chosen.Length / eligible.Length);
        HashSet<int> top =
        [
            .. chosen
                .Where(pair => !double.IsNaN(corrs[pair]))
                .OrderByDescending(pair => Key(collection.Sign, corrs[pair]))
                .Take(k),
        ];
        var counts = new (int Hits, int Drawn, int Known, int All)[features];
        foreach (int pair in chosen)
        {
            foreach (int j in (int[])[pairs[pair].First, pairs[pair].Second])
            {
                int drawn = top.Contains(pair) ? 1 : 0;
                counts[j] = (
                    counts[j].Hits + drawn * mask[pair],
                    counts[j].Drawn + drawn,
                    counts[j].Known + mask[pair],
                    counts[j].All + 1
                );
            }
        }

        return counts;
    }

    /// <summary>A cell under a rank-2 update, rounded as the engine rounds it.</summary>
    public static float Updated(float cell, float[] update, int rowSlot, int columnSlot)
    {
        int i = BandUpdate.Position(rowSlot);
        int j = BandUpdate.Position(columnSlot);
        float sum = float.MultiplyAddEstimate(-update[i + BandUpdate.W], update[j + BandUpdate.V], cell);
        sum = float.MultiplyAddEstimate(-update[i + BandUpdate.V], update[j + BandUpdate.W], sum);
        return sum * update[j + BandUpdate.D] * update[i + BandUpdate.D];
    }

    public static double Key(CorrSign sign, double r) =>
        sign == CorrSign.Absolute ? Math.Abs(r)
        : sign == CorrSign.Positive ? r
        : -r;

    public static double EnrichmentScore(IEnumerable<(int Hits, int Drawn, int Known, int All)> scored) =>
        Adjust([
                .. scored.Select(count =>
                {
                    int bonus = 5 * count.Known / count.All;
                    return Hypergeometric.TailOfAnySize(
                        count.Hits + bonus,
                        count.All + 5,
                        count.Known + bonus,
                        count.Drawn + 5
                    );
                }),
            ])
            .Average(p => -Math.Log10(p));

    public static double[] Adjust(double[] pValues)
    {
        int[] order = [.. Enumerable.Range(0, pValues.Length).OrderByDescending(i => pValues[i])];
        double[] adjusted = new double[pValues.Length];
        for (int n = 0; n < order.Length; n++)
        {
            adjusted[order[n]] = Math.Min(
                n == 0 ? 1 : adjusted[order[n - 1]],
                pValues[order[n]] * order.Length / (order.Length - n)
            );
        }
        return adjusted;
    }

    /// <summary>In exact integers.</summary>
    public static double Tail(long k, long population, long successes, long draws)
    {
        BigInteger ways = 0;
        long first = Math.Max(k, Math.Max(0, draws - (population - successes)));
        if (first > Math.Min(draws, successes))
            return Hypergeometric.Floor;
        BigInteger term = Choose(successes, first) * Choose(population - successes, draws - first);
        BigInteger all = Choose(population, draws);
        for (long x = first; x <= Math.Min(draws, successes); x++)
        {
            ways += term;
            term =
                term * (successes - x) * (draws - x) / ((BigInteger)(x + 1) * (population - successes - draws + x + 1));
        }

        int shift = (int)(all.GetBitLength() - ways.GetBitLength()) + 64;
        return Math.Max(Hypergeometric.Floor, Math.ScaleB((double)((ways << shift) / all), -shift));
    }

    public static BigInteger Choose(long n, long k)
    {
        BigInteger ways = 1;
        for (long i = 1; i <= Math.Min(k, n - k); i++)
            ways = ways * (n - i + 1) / i;
        return ways;
    }

    public static void Close(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(
            Math.Abs(expected - actual) <= Math.Max(absolute, relative * Math.Abs(expected)) || expected.Equals(actual),
            $"Expected {expected:R}, got {actual:R}."
        );

    public static void Close(Matrix<double> expected, Matrix<double> actual, double absolute) =>
        Assert.InRange(
            (expected - actual).Enumerate().Max(value => double.IsNaN(value) ? double.MaxValue : Math.Abs(value)),
            0,
            absolute
        );
}
