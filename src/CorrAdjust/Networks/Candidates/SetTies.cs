using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Guilt by association, as in EGAD (Ballouz et al. 2017). A feature's tie to a set is its mean correlation with the members,
/// which is its product with the mean of their vectors. So no matrix of correlations is needed.
/// </summary>
internal sealed class SetTies
{
    public const int Folds = 3;

    private const int SetsAtOnce = 128;

    private readonly bool[] undefined;
    private readonly Execution execution;
    private readonly Columns vectors;
    private readonly double[] popularity;

    public SetTies(GroupData group, Execution execution)
    {
        undefined = group.Undefined;
        this.execution = execution;
        vectors = new Columns(group.Depth, group.Data.Count);
        vectors.ForEach(execution, feature => group.Standardize(feature, vectors[feature]));
        popularity = To([.. Enumerable.Range(0, undefined.Length)]);
    }

    public static long Bytes(int features, int samples) => 8L * features * (2 * samples + 2 * Folds * SetsAtOnce);

    /// <summary>Deals a set's genes into folds. A gene's features stay together, since they would give each other away.</summary>
    public static int[][] Deal(int[][] genes, SeededRandom random)
    {
        int[][] shuffled = [.. genes];
        random.Shuffle(shuffled.AsSpan());
        return
        [
            .. shuffled
                .Index()
                .GroupBy(
                    gene => gene.Index % Folds,
                    (_, own) => own.SelectMany(gene => gene.Item).Distinct().ToArray()
                ),
        ];
    }

    /// <summary>By feature; NaN for one that has no correlations.</summary>
    public double[] To(int[] members)
    {
        var centre = new Columns(vectors.Rows, 1);
        WriteCentre(members, centre[0]);
        return vectors.TransposeTimes(centre, execution).Values;
    }

    /// <summary>Hides each fold of each set in turn, and sees how high the other members rank it among all other features.</summary>
    public (double Auroc, double OfPopularity)[] Recover(int[][][] sets, Action<double> advance)
    {
        List<(double, double)> results = [];
        foreach (int[][][] batch in sets.Chunk(SetsAtOnce))
        {
            var centres = new Columns(vectors.Rows, Folds * batch.Length);
            execution.For(batch.Length, set =>
            {
                foreach (var (fold, hidden) in batch[set].Index())
                    WriteCentre(batch[set].SelectMany(own => own).Except(hidden), centres[Folds * set + fold]);
            });
            Columns ties = MatrixProduct.OfTransposed(vectors, centres, execution);
            results.AddRange(execution.Map([.. batch.Index()], set => Assess(set.Item, ties, Folds * set.Index)));
            advance((double)results.Count / sets.Length);
        }

        return [.. results];
    }

    /// <summary>The chance that a hidden member beats an outsider. A tie counts as half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Auroc(ReadOnlySpan<double> scores, int[] hidden, bool[] isIgnored)
    {
        double[] ascending = new double[hidden.Length];
        for (int n = 0; n < hidden.Length; n++)
            ascending[n] = scores[hidden[n]];
        Array.Sort(ascending);

        long halves = 0;
        long outsiders = 0;
        for (int feature = 0; feature < scores.Length; feature++)
        {
            if (isIgnored[feature])
                continue;

            int below = OrderStatistics.CountBelow(ascending, scores[feature]);
            int notAbove = below;
            while (notAbove < ascending.Length && ascending[notAbove] == scores[feature])
                notAbove++;
            halves += 2 * ascending.Length - below - notAbove;
            outsiders++;
        }

        return halves / (2.0 * outsiders * hidden.Length);
    }

    private (double Auroc, double OfPopularity) Assess(int[][] folds, Columns ties, int firstColumn)
    {
        if (folds.Length < 2)
            return (double.NaN, double.NaN);

        int[] members = [.. folds.SelectMany(fold => fold)];
        bool[] isIgnored = [.. undefined];
        Array.ForEach(members, member => isIgnored[member] = true);
        double sum = folds
            .Select((hidden, fold) => hidden.Length * Auroc(ties[firstColumn + fold], hidden, isIgnored))
            .Sum();
        return (sum / members.Length, Auroc(popularity, members, isIgnored));
    }

    private void WriteCentre(IEnumerable<int> members, Span<double> centre)
    {
        int[] defined = [.. members.Where(member => !undefined[member])];
        foreach (int member in defined)
            Vectors.AddScaled(centre, 1.0 / defined.Length, vectors[member]);
    }
}
