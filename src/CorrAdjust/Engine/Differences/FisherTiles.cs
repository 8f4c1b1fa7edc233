using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CorrAdjustNet;

/// <summary>
/// For each pair, the difference between two groups' Fisher's z, over its standard error. NaN where a correlation is
/// undefined, or rests on three samples or fewer.
/// </summary>
internal sealed class FisherTiles(TileLayout layout, GroupData first, GroupData second, Execution execution)
    : TileSource
{
    // Nearer to ±1, the rounding of single precision would pass for a difference.
    public const float StrongestCorrelation = 0.9999f;

    private readonly Gaps? firstGaps = first.Gaps?.Among(first.Rows);
    private readonly Gaps? secondGaps = second.Gaps?.Among(second.Rows);

    // Var(z) = (1 + Inflation · r²) / (n − 3). The half is Bonett and Wright's (2000), for Spearman's correlation.
    private readonly float inflation = first.Kind == CorrelationKind.Pearson ? 0 : 0.5f;

    public GramTiles First { get; } = GramTiles.OfCorrelations(layout, [], first, execution);

    public GramTiles Second { get; } = GramTiles.OfCorrelations(layout, [], second, execution);

    /// <summary>Two-sided.</summary>
    public static double PValueOf(double statistic) => SpecialFunctions.Erfc(Math.Abs(statistic) / Math.Sqrt(2));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<float> Get(int tile, Span<float> scratch)
    {
        ReadOnlySpan<float> ofFirst = First.Get(tile, scratch);
        ReadOnlySpan<float> ofSecond = Second.Get(tile, stackalloc float[Tile.Cells]);
        Span<float> firstVariances = stackalloc float[Tile.Side];
        Span<float> secondVariances = stackalloc float[Tile.Side];
        var (rows, columns) = layout.FeaturesOf(tile);
        for (int row = layout.RowsOf(tile) - 1; row >= 0; row--)
        {
            FillVariances(first.SampleSize, firstGaps, rows[row], columns, firstVariances);
            FillVariances(second.SampleSize, secondGaps, rows[row], columns, secondVariances);
            for (int column = 0; column < Tile.Side; column += Vector<float>.Count)
            {
                int cell = row * Tile.Side + column;
                Vector<float> a = Limited(ofFirst[cell..]);
                Vector<float> b = Limited(ofSecond[cell..]);
                Vector<float> variance = Inflated(firstVariances[column..], a) + Inflated(secondVariances[column..], b);
                (DifferenceOfZ(a, b) / Vector.SquareRoot(variance)).CopyTo(scratch[cell..]);
            }
        }

        return scratch;
    }

    public override void Dispose()
    {
        First.Dispose();
        Second.Dispose();
        base.Dispose();
    }

    /// <summary>atanh a − atanh b, with one logarithm. A NaN stays one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> DifferenceOfZ(Vector<float> a, Vector<float> b)
    {
        Vector<float> one = Vector<float>.One;
        return 0.5f * Vector.Log((one + a) * (one - b) / ((one - a) * (one + b)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Limited(ReadOnlySpan<float> correlations) =>
        Vector.Clamp(
            Vector.Create(correlations),
            Vector.Create(-StrongestCorrelation),
            Vector.Create(StrongestCorrelation)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillVariances(double sampleSize, Gaps? gaps, int feature, int[] partners, Span<float> variances)
    {
        variances.Fill(VarianceAt(sampleSize));
        for (int n = 0; gaps is not null && n < partners.Length; n++)
            variances[n] = VarianceAt(sampleSize - gaps.InEither(feature, partners[n]));

        static float VarianceAt(double size) => size > 3 ? (float)(1 / (size - 3)) : float.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Inflated(ReadOnlySpan<float> variances, Vector<float> r) =>
        Vector.Create(variances) * (Vector<float>.One + inflation * r * r);
}
