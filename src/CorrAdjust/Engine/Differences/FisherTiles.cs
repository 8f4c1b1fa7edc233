using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// For each pair, the difference between two groups' Fisher's z of Spearman's correlation, over its standard error. NaN
/// where a correlation is undefined, or rests on three samples or fewer.
/// </summary>
internal sealed class FisherTiles(TileLayout layout, GroupData first, GroupData second, Execution execution)
    : TileSource
{
    private readonly RankedGroup a = new(layout, first, execution);
    private readonly RankedGroup b = new(layout, second, execution);

    /// <summary>For subjects that are in both groups.</summary>
    public PairedSubjects? Paired { get; init; }

    /// <summary>
    /// In small groups Fisher's z has heavier tails than the normal. Student's t with twice Welch's degrees of freedom
    /// covers them, as far out as millions of tests reach.
    /// </summary>
    public double DegreesOfFreedom
    {
        get
        {
            double[] variances = [1 / (a.FewestSamples - 3), 1 / (b.FewestSamples - 3)];
            return 2 * Math.Pow(variances.Sum(), 2) / variances.Sum(variance => Math.Pow(variance, 3));
        }
    }

    /// <summary>Two-sided.</summary>
    public double PValueOf(double statistic) => Significance.OfT(statistic, DegreesOfFreedom);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        ReadOnlySpan<float> firstCorrelations = a.Correlations.Get(tile, scratch);
        ReadOnlySpan<float> secondCorrelations = b.Correlations.Get(tile, stackalloc float[Tile.Cells]);
        ReadOnlySpan<float> firstMoments = a.FourthMoments.Get(tile, stackalloc float[Tile.Cells]);
        ReadOnlySpan<float> secondMoments = b.FourthMoments.Get(tile, stackalloc float[Tile.Cells]);
        Span<float> firstVariances = stackalloc float[Tile.Side];
        Span<float> secondVariances = stackalloc float[Tile.Side];
        float share = (float)first.Depth / (first.Depth + second.Depth);
        Vector<float> one = Vector<float>.One;
        var (rows, columns) = layout.FeaturesOf(tile);
        for (int row = 0; row < layout.RowsOf(tile); row++)
        {
            a.FillVariances(rows[row], columns, firstVariances);
            b.FillVariances(rows[row], columns, secondVariances);
            Paired?.Widen(rows[row], columns, firstVariances, secondVariances);
            for (int column = 0; column < Tile.Side; column += Vector<float>.Count)
            {
                int cell = row * Tile.Side + column;
                Vector<float> r1 = a.Limited(Load(firstCorrelations, cell));
                Vector<float> r2 = b.Limited(Load(secondCorrelations, cell));

                // atanh r₁ − atanh r₂, with one logarithm. A NaN stays one.
                Vector<float> difference = 0.5f * Vector.Log((one + r1) * (one - r2) / ((one - r1) * (one + r2)));

                // With Bonett and Wright's (2000) factor for ranks.
                Vector<float> variance =
                    Load(firstVariances, column) * (one + 0.5f * r1 * r1)
                    + Load(secondVariances, column) * (one + 0.5f * r2 * r2);

                // n·Σa²b² is about 1 + 0.8r² for ranks of normal values, and more if the same samples are extreme in both.
                // It is taken over both groups, which are one population if there is no difference.
                Vector<float> r = share * r1 + (1 - share) * r2;
                Vector<float> moment =
                    share * first.Depth * Load(firstMoments, cell)
                    + (1 - share) * second.Depth * Load(secondMoments, cell);
                Vector<float> forNoisySamples = Vector.Max(one, moment / (one + 0.8f * r * r));
                (difference / Vector.SquareRoot(variance * forNoisySamples)).CopyTo(scratch[cell..]);
            }
        }
        return scratch;
    }

    public override void Dispose()
    {
        a.Dispose();
        b.Dispose();
        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(ReadOnlySpan<float> values, int cell) => Vector.Create(values[cell..]);

    /// <summary>One group's side of the test.</summary>
    private sealed class RankedGroup : IDisposable
    {
        // Nearer to ±1, the rounding of single precision would pass for a difference.
        private const double StrongestCorrelation = 0.9999;

        private readonly GroupData group;
        private readonly PairSampleSize sizes;

        // Ranks that agree by chance would give an infinite z. They count as if two neighbours had swapped.
        private readonly float strongest;

        public RankedGroup(TileLayout layout, GroupData data, Execution execution)
        {
            group = SubjectEffect.AddTo(data with { Kind = CorrelationKind.Spearman }, execution);
            sizes = new PairSampleSize(group);
            Correlations = GramTiles.OfCorrelations(layout, [], group, execution);
            FourthMoments = new GramTiles(layout, [], group.Depth, FillSquares, execution);
            strongest = (float)Math.Min(StrongestCorrelation, 1 - 12 / (Math.Pow(group.Depth, 3) - group.Depth));
        }

        public double FewestSamples => sizes.IsWhole ? sizes.Fewest : Math.Max(4, sizes.Fewest);

        public GramTiles Correlations { get; }

        public GramTiles FourthMoments { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Limited(Vector<float> r) =>
            Vector.Clamp(r, Vector.Create(-strongest), Vector.Create(strongest));

        public void Dispose()
        {
            Correlations.Dispose();
            FourthMoments.Dispose();
        }

        private static float VarianceAt(double size) => size > 3 ? (float)(1 / (size - 3)) : float.NaN;

        private void FillSquares(int feature, Span<double> column)
        {
            group.Standardize(feature, column);
            foreach (ref double value in column)
                value *= value;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void FillVariances(int feature, int[] partners, Span<float> variances)
        {
            variances.Fill(VarianceAt(sizes.Greatest));
            for (int n = 0; !sizes.IsUniform && n < partners.Length; n++)
                variances[n] = VarianceAt(sizes.Measured(feature, partners[n])) * sizes.Inflation(feature, partners[n]);
        }
    }
}
