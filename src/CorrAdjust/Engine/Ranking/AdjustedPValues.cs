using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Benjamini-Hochberg adjusted p-values for any number of pairs, in fixed memory. Pairs are counted into fine bins of a
/// strength, such as |z|, and those of a bin count as tied with its weakest. That is exact for a pair alone in its bin,
/// and otherwise less than 0.1% too high.
/// </summary>
internal sealed class AdjustedPValues
{
    private const int Bins = 1 << 21;

    // Beyond this strength, a p-value is 0 in double precision.
    private const double Strongest = 39;

    // Neighbouring bins share a cache line, and so a stripe.
    private const int Stripes = 64;
    private const int BinsTogether = 16;
    private const int HeldPerStripe = 2048;

    private readonly double[] byBin;
    private readonly long[] counts;
    private readonly float[] weakest;

    private AdjustedPValues(long[] counts, float[] weakest, Func<double, double> pValueOf)
    {
        this.counts = counts;
        this.weakest = weakest;
        Tested = counts.Sum();
        byBin = new double[Bins];
        long rank = Tested;
        double least = 1;
        for (int bin = 0; bin < Bins; bin++)
        {
            if (counts[bin] > 0)
                least = Math.Min(least, BenjaminiHochberg.Bound(pValueOf(weakest[bin]), rank, Tested));
            byBin[bin] = least;
            rank -= counts[bin];
        }
    }

    /// <summary>The number of pairs that have a p-value.</summary>
    public long Tested { get; }

    public static long BytesNeeded(Execution execution) =>
        20L * Bins + (long)execution.Threads * Stripes * HeldPerStripe * sizeof(float);

    /// <param name="layout">The family of pairs.</param>
    /// <param name="strengths">Their magnitudes are the strengths; NaN where there is no test.</param>
    /// <param name="pValueOf">It falls with the strength, about as the normal tail does.</param>
    /// <param name="execution">How to run.</param>
    /// <param name="advance">Is told the share done.</param>
    /// <param name="alongside">Further reducers of the same pass.</param>
    public static AdjustedPValues Count(
        TileLayout layout,
        TileSource strengths,
        Func<double, double> pValueOf,
        Execution execution,
        Action<double>? advance = null,
        params ITileReducer[] alongside
    )
    {
        var counter = new Counter(layout, execution.Threads);
        TilePass.Run(strengths, TilePass.Over(layout), [counter, .. alongside], execution, advance);
        var (counts, weakest) = counter.Finish();
        return new AdjustedPValues(counts, weakest, pValueOf);
    }

    /// <summary>
    /// The least strength with an adjusted p-value of at most the level, and the pairs that reach it.
    /// </summary>
    public (float Strength, long Pairs) Passing(double level)
    {
        long pairs = Tested;
        for (int bin = 0; bin < Bins; bin++)
        {
            if (counts[bin] > 0 && byBin[bin] <= level)
                return (weakest[bin], pairs);
            pairs -= counts[bin];
        }

        return (float.PositiveInfinity, 0);
    }

    public double At(float strength) => float.IsNaN(strength) ? double.NaN : byBin[BinOf(Math.Abs(strength))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinOf(float strength) => (int)double.MinNative(strength * (Bins / Strongest), Bins - 1);

    /// <summary>The workers share the bins. Each holds strengths back until it has many for one stripe of them.</summary>
    private sealed class Counter(TileLayout layout, int workers) : ITileReducer
    {
        private readonly long[] counts = new long[Bins];
        private readonly float[] weakest = new float[Bins];
        private readonly Lock[] gates = [.. Enumerable.Range(0, Stripes).Select(_ => new Lock())];

        // By worker, then stripe.
        private readonly float[][] held = Jagged.New<float>(workers, Stripes * HeldPerStripe);
        private readonly int[][] heldCounts = Jagged.New<int>(workers, Stripes);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Reduce(in TileVisit visit)
        {
            var (rows, columns) = layout.FeaturesOf(visit.Tile);
            float[] own = held[visit.Worker];
            int[] filled = heldCounts[visit.Worker];
            for (int row = 0; row < rows.Length; row++)
            {
                for (int column = columns.Length - 1; column >= 0 && columns[column] > rows[row]; column--)
                {
                    float strength = MathF.Abs(visit.Values[row * Tile.Side + column]);
                    if (float.IsNaN(strength))
                        continue;

                    int stripe = (int)((uint)BinOf(strength) / BinsTogether % Stripes);
                    own[stripe * HeldPerStripe + filled[stripe]++] = strength;
                    if (filled[stripe] == HeldPerStripe)
                        Release(visit.Worker, stripe);
                }
            }
        }

        public (long[] Counts, float[] Weakest) Finish()
        {
            for (int worker = 0; worker < workers; worker++)
            {
                for (int stripe = 0; stripe < Stripes; stripe++)
                    Release(worker, stripe);
            }

            return (counts, weakest);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Release(int worker, int stripe)
        {
            lock (gates[stripe])
            {
                foreach (float strength in held[worker].AsSpan(stripe * HeldPerStripe, heldCounts[worker][stripe]))
                {
                    int bin = BinOf(strength);
                    weakest[bin] = counts[bin] == 0 ? strength : float.MinNative(weakest[bin], strength);
                    counts[bin]++;
                }
            }

            heldCounts[worker][stripe] = 0;
        }
    }
}
