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

    /// <summary>
    /// In small groups Fisher's z has heavier tails than the normal. Student's t with twice Welch's degrees of freedom
    /// covers them, as far out as millions of tests reach.
    /// </summary>
    public double DegreesOfFreedom
    {
        get
        {
            double[] variances = [1 / (first.SampleSize - 3), 1 / (second.SampleSize - 3)];
            return 2 * Math.Pow(variances.Sum(), 2) / variances.Sum(variance => Math.Pow(variance, 3));
        }
    }

    /// <summary>Two-sided.</summary>
    public double PValueOf(double statistic) => Significance.OfT(statistic, DegreesOfFreedom);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        Span<float> firstOdds = stackalloc float[Tile.Cells];
        Span<float> firstVariances = stackalloc float[Tile.Cells];
        Span<float> secondVariances = stackalloc float[Tile.Cells];
        a.Fill(tile, firstOdds, firstVariances);
        b.Fill(tile, scratch, secondVariances);
        for (int cell = 0; cell < layout.RowsOf(tile) * Tile.Side; cell += Vector<float>.Count)
        {
            Vector<float> difference = 0.5f * Vector.Log(Load(firstOdds, cell) / Load(scratch, cell));
            Vector<float> variance = Load(firstVariances, cell) + Load(secondVariances, cell);
            (difference / Vector.SquareRoot(variance)).CopyTo(scratch[cell..]);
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

        private readonly TileLayout layout;
        private readonly GroupData group;
        private readonly Gaps? gaps;
        private readonly GramTiles correlations;
        private readonly GramTiles fourthMoments;

        // Ranks that agree by chance would give an infinite z. They count as if two neighbours had swapped.
        private readonly float strongest;

        public RankedGroup(TileLayout layout, GroupData data, Execution execution)
        {
            this.layout = layout;
            group = data with { Kind = CorrelationKind.Spearman };
            gaps = group.Gaps?.Among(group.Rows);
            correlations = GramTiles.OfCorrelations(layout, [], group, execution);
            fourthMoments = new GramTiles(layout, [], group.Depth, FillSquares, execution);
            strongest = (float)Math.Min(StrongestCorrelation, 1 - 12 / (Math.Pow(group.Depth, 3) - group.Depth));
        }

        /// <summary>Writes (1 + r) / (1 − r), half of whose logarithm is z, and the variance of z. A NaN stays one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(int tile, Span<float> odds, Span<float> variances)
        {
            // Neither is stored, so both land in the room that they are given.
            correlations.Get(tile, odds);
            fourthMoments.Get(tile, variances);
            Vector<float> one = Vector<float>.One;
            Span<float> ofNormalValues = stackalloc float[Tile.Side];
            var (rows, columns) = layout.FeaturesOf(tile);
            for (int row = 0; row < layout.RowsOf(tile); row++)
            {
                FillVariances(rows[row], columns, ofNormalValues);
                for (int column = 0; column < Tile.Side; column += Vector<float>.Count)
                {
                    int cell = row * Tile.Side + column;
                    Vector<float> r = Vector.Clamp(Load(odds, cell), -strongest * one, strongest * one);

                    // Bonett and Wright's (2000) factor for ranks.
                    Vector<float> forRanks = one + 0.5f * r * r;

                    // n·Σa²b² is about 1 + 0.8r² for ranks of normal values, and more if the same samples are extreme in both.
                    Vector<float> forNoisySamples = Vector.Max(
                        one,
                        group.Depth * Load(variances, cell) / (one + 0.8f * r * r)
                    );
                    (Load(ofNormalValues, column) * forRanks * forNoisySamples).CopyTo(variances[cell..]);
                    ((one + r) / (one - r)).CopyTo(odds[cell..]);
                }
            }
        }

        public void Dispose()
        {
            correlations.Dispose();
            fourthMoments.Dispose();
        }

        private static float VarianceAt(double size) => size > 3 ? (float)(1 / (size - 3)) : float.NaN;

        private void FillSquares(int feature, Span<double> column)
        {
            group.Standardize(feature, column);
            foreach (ref double value in column)
                value *= value;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FillVariances(int feature, int[] partners, Span<float> variances)
        {
            variances.Fill(VarianceAt(group.SampleSize));
            for (int n = 0; gaps is not null && n < partners.Length; n++)
                variances[n] = VarianceAt(group.SampleSize - gaps.InEither(feature, partners[n]));
        }
    }
}
