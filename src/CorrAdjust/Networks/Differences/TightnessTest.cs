namespace CorrAdjustNet;

/// <summary>
/// Is a module tighter in one of two groups? Noisier samples lower its correlations but not its covariances, and a wider
/// spread does the reverse. So both must differ, in the same direction. Each is tested by permuting the groups' labels, with
/// a studentised statistic, which stays valid when the groups differ otherwise (Chung and Romano 2013).
/// </summary>
internal sealed class TightnessTest
{
    private const int MostPermutations = 19_999;

    // With so many as extreme as the data, the p-value is known to a tenth (Besag and Clifford 1991).
    private const int EnoughAsExtreme = 100;

    // Cleaning treats noisier samples a little differently, and paired samples would show even that.
    private const double ShareOfCovariance = 0.85;

    private readonly bool[] isInFirst;

    // Each subject's samples in either group. A sample without a subject is its own.
    private readonly (int[] First, int[] Second)[] subjects;
    private readonly int[] paired;
    private readonly int[] unpaired;

    public TightnessTest(bool[] isInFirst, Grouping? repeats)
    {
        this.isInFirst = isInFirst;
        IEnumerable<int[]> units = repeats?.Rows ?? Enumerable.Range(0, isInFirst.Length).Select(row => new[] { row });
        subjects =
        [
            .. units.Select(rows =>
                (Array.FindAll(rows, row => isInFirst[row]), Array.FindAll(rows, row => !isInFirst[row]))
            ),
        ];
        ILookup<bool, int> byPairing = Enumerable
            .Range(0, subjects.Length)
            .ToLookup(s => subjects[s] is ({ Length: > 0 }, { Length: > 0 }));
        paired = [.. byPairing[true]];
        unpaired = [.. byPairing[false]];
    }

    /// <param name="products">For each sample, the mean product of the module's pairs of standardised features.</param>
    /// <param name="squares">For each sample, the mean square of those features.</param>
    /// <param name="damping">For each sample, the share of any variance that the correction leaves in its group.</param>
    /// <param name="random">This module's own.</param>
    public double PValue(double[] products, double[] squares, double[] damping, SeededRandom random)
    {
        double correlation = products.Sum() / squares.Sum();
        double[] beyondCorrelation = [.. products.Zip(squares, (product, square) => product - correlation * square)];
        var (ofCorrelation, correlationP) = Permute(beyondCorrelation, random);
        bool isFirstTighter = ofCorrelation > 0;
        double[] handicapped =
        [
            .. products.Select(
                (product, row) => product / damping[row] * (isInFirst[row] == isFirstTighter ? ShareOfCovariance : 1)
            ),
        ];
        var (ofCovariance, covarianceP) = Permute(handicapped, random);
        return ofCorrelation * ofCovariance > 0 ? Math.Max(correlationP, covarianceP) : 1;
    }

    /// <summary>The difference of the groups' means, over its standard error with subjects as clusters. NaN is no sample.</summary>
    private static double Studentised((double First, double Second)[] cells)
    {
        var (firstSum, secondSum, firstCount, secondCount) = (0.0, 0.0, 0, 0);
        foreach (var (first, second) in cells)
        {
            if (!double.IsNaN(first))
                (firstSum, firstCount) = (firstSum + first, firstCount + 1);
            if (!double.IsNaN(second))
                (secondSum, secondCount) = (secondSum + second, secondCount + 1);
        }

        var (firstMean, secondMean) = (firstSum / firstCount, secondSum / secondCount);
        double variance = 0;
        foreach (var (first, second) in cells)
        {
            double ofFirst = double.IsNaN(first) ? 0 : (first - firstMean) / firstCount;
            double ofSecond = double.IsNaN(second) ? 0 : (second - secondMean) / secondCount;
            variance += (ofFirst - ofSecond) * (ofFirst - ofSecond);
        }

        return variance > 0 ? (firstMean - secondMean) / Math.Sqrt(variance) : 0;
    }

    private (double Statistic, double PValue) Permute(double[] values, SeededRandom random)
    {
        (double First, double Second)[] cells = Array.ConvertAll(subjects, own =>
            (MeanAt(own.First), MeanAt(own.Second))
        );
        double observed = Studentised(cells);
        double[] lone = Array.ConvertAll(unpaired, s => double.MaxNumber(cells[s].First, cells[s].Second));
        var (made, asExtreme) = (0, 0);
        for (; made < MostPermutations && asExtreme < EnoughAsExtreme; made++)
        {
            Relabel(cells, lone, random);
            asExtreme += Math.Abs(Studentised(cells)) >= Math.Abs(observed) - 1e-9 ? 1 : 0;
        }

        return (observed, (asExtreme + 1.0) / (made + 1));

        double MeanAt(int[] rows) => rows.Length == 0 ? double.NaN : rows.Average(row => values[row]);
    }

    /// <summary>A subject in both groups may swap its two sides. The others change places, each as a whole.</summary>
    private void Relabel((double First, double Second)[] cells, double[] lone, SeededRandom random)
    {
        foreach (int s in paired)
        {
            if (random.Next(2) == 0)
                cells[s] = (cells[s].Second, cells[s].First);
        }

        random.Shuffle(lone.AsSpan());
        for (int n = 0; n < unpaired.Length; n++)
            cells[unpaired[n]] = subjects[unpaired[n]].First.Length > 0 ? (lone[n], double.NaN) : (double.NaN, lone[n]);
    }
}
