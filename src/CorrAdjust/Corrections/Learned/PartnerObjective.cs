using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// What learning raises, and its slope in each correlation of a minibatch. It is neighbourhood components analysis
/// (Goldberger et al. 2004), corrected for popular features.
/// </summary>
/// <remarks>
/// Each feature picks a partner from the other side, with odds exp(Sharpness · key / rms r). Let h be the mean weight
/// of the pair that it picks, f the mean weight of all its pairs, and c what h would be if each pair weighed only what
/// its two features' totals predict. The objective is the mean over features of ln((h + f) / (c + f)), each times the
/// fourth root of its total weight over the mean on its side: a feature with few known partners is a noisy teacher.
/// </remarks>
internal sealed class PartnerObjective
{
    /// <summary>Lower favours broad pathways, and higher favours tight complexes.</summary>
    public const float Sharpness = 0.8f;

    /// <summary>Keeps a feature without a known partner from dividing by zero.</summary>
    public const float LeastFloor = 1e-6f;

    // Beyond this, sums of odds would overflow.
    private const float LargestExponent = 60;
    private const int Lanes = 8;

    // A fixed split keeps the order of sums, and so the result, the same for any thread count.
    private const int RowsPerJob = 16;

    private readonly Minibatch minibatch;
    private readonly float[] corrs;
    private readonly float[] slopes;
    private readonly RankKey key;
    private readonly Side rows;
    private readonly Side columns;
    private readonly Execution execution;

    private PartnerObjective(Minibatch minibatch, float[] corrs, float[] slopes, Execution execution)
    {
        this.execution = execution;
        this.minibatch = minibatch;
        this.corrs = corrs;
        this.slopes = slopes;
        key = minibatch.Sign.Key();
        rows = new Side(minibatch.Rows.Length);
        columns = new Side(minibatch.Columns.Length);
    }

    /// <summary>The sums by column lie one after another.</summary>
    private delegate void RowVisit(int row, Span<float> sums);

    /// <summary>Each feature's term of the objective: the rows' first, then the columns'.</summary>
    public static float[] Terms(Minibatch minibatch, float[] corrs, float[] scratch, Execution execution)
    {
        var objective = new PartnerObjective(minibatch, corrs, scratch, execution);
        objective.Evaluate();
        return [.. objective.rows.Term, .. objective.columns.Term];
    }

    /// <summary>
    /// Writes the slope in each correlation. Returns Σ slope · r for each feature, in the same order.
    /// </summary>
    public static float[] Differentiate(Minibatch minibatch, float[] corrs, float[] slopes, Execution execution) =>
        new PartnerObjective(minibatch, corrs, slopes, execution).Differentiate();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> At(ReadOnlySpan<float> values, int start) => Vector256.Create(values[start..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector256<float> values, Span<float> sums, int start) =>
        (values + At(sums, start)).CopyTo(sums[start..]);

    /// <summary>False if the minibatch has no known pair, or no correlation.</summary>
    private bool Evaluate()
    {
        SumRows(AddTotals, columns.Weight, columns.Square);
        float totalWeight = rows.Weight.Sum();
        float totalSquare = rows.Square.Sum();
        if (totalWeight == 0 || totalSquare == 0)
            return false;

        float steepness = Sharpness / MathF.Sqrt(totalSquare / (rows.Count * columns.Count));
        SumRows((row, sums) => AddOdds(row, steepness, sums), columns.Odds, columns.Known, columns.Popular);

        float scale = steepness / (rows.Count + columns.Count);
        rows.FindFactors(columns.Count, totalWeight, scale);
        columns.FindFactors(rows.Count, totalWeight, scale);
        return true;
    }

    private float[] Differentiate()
    {
        if (!Evaluate())
        {
            Array.Clear(slopes);
            return new float[rows.Count + columns.Count];
        }

        float totalWeight = rows.Weight.Sum();
        SumRows((row, sums) => OddsToSlopes(row, totalWeight, sums), columns.Pull);

        // The rms moves with every r, so that scaling them all changes nothing.
        float throughRms = rows.Pull.Sum() / rows.Square.Sum();
        SumRows((row, _) => AddCorrs(row, -throughRms));
        return [.. PullsOf(rows), .. PullsOf(columns)];

        IEnumerable<float> PullsOf(Side side) =>
            side.Pull.Zip(side.Square, (pull, square) => pull - throughRms * square);
    }

    /// <summary>Visits every row. Each job adds to sums of its own by column, which then go into the totals.</summary>
    private void SumRows(RowVisit visit, params float[][] totals)
    {
        int jobs = (rows.Count + RowsPerJob - 1) / RowsPerJob;
        int perJob = totals.Length * columns.Count;
        float[] byJob = ArrayPool<float>.Shared.Rent(jobs * perJob);
        execution.ForBlocks(rows.Count, RowsPerJob, VisitRows);
        for (int part = 0; part < jobs * totals.Length; part++)
            Vectors.Add(totals[part % totals.Length], byJob.AsSpan(part * columns.Count, columns.Count));
        ArrayPool<float>.Shared.Return(byJob);

        void VisitRows(int start, int end)
        {
            Span<float> sums = byJob.AsSpan(start / RowsPerJob * perJob, perJob);
            sums.Clear();
            for (int row = start; row < end; row++)
                visit(row, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCorrs(int row, float factor)
    {
        for (int cell = row * columns.Count; cell < (row + 1) * columns.Count; cell += Lanes)
        {
            Add(factor * At(corrs, cell), slopes, cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTotals(int row, Span<float> sums)
    {
        Span<float> weights = sums[..columns.Count];
        Span<float> squares = sums[columns.Count..];
        Vector256<float> weightSum = default;
        Vector256<float> squareSum = default;
        for (int column = 0; column < columns.Count; column += Lanes)
        {
            int cell = row * columns.Count + column;
            Vector256<float> weight = At(minibatch.Weights, cell);
            Vector256<float> square = At(corrs, cell) * At(corrs, cell);
            weightSum += weight;
            squareSum += square;
            Add(weight, weights, column);
            Add(square, squares, column);
        }

        rows.Weight[row] = Vector256.Sum(weightSum);
        rows.Square[row] = Vector256.Sum(squareSum);
    }

    /// <summary>Leaves the odds where the slopes will be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOdds(int row, float steepness, Span<float> sums)
    {
        Span<float> allOdds = sums[..columns.Count];
        Span<float> knownOdds = sums[columns.Count..];
        Span<float> popularOdds = sums[(2 * columns.Count)..];
        Vector256<float> oddsSum = default;
        Vector256<float> knownSum = default;
        Vector256<float> popularSum = default;
        for (int column = 0; column < columns.Count; column += Lanes)
        {
            int cell = row * columns.Count + column;
            Vector256<float> exponent = Vector256.ClampNative(
                steepness * KeysOf(At(corrs, cell)),
                Vector256.Create(-LargestExponent),
                Vector256.Create(LargestExponent)
            );
            Vector256<float> odds = Vectors.Exp(exponent);
            Vector256<float> known = odds * At(minibatch.Weights, cell);
            odds.CopyTo(slopes, cell);

            oddsSum += odds;
            knownSum += known;
            popularSum += odds * At(columns.Weight, column);
            Add(odds, allOdds, column);
            Add(known, knownOdds, column);
            Add(odds * rows.Weight[row], popularOdds, column);
        }

        rows.Odds[row] = Vector256.Sum(oddsSum);
        rows.Known[row] = Vector256.Sum(knownSum);
        rows.Popular[row] = Vector256.Sum(popularSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OddsToSlopes(int row, float totalWeight, Span<float> pulls)
    {
        Vector256<float> pullSum = default;
        float rowShare = rows.Weight[row] / totalWeight;
        for (int column = 0; column < columns.Count; column += Lanes)
        {
            int cell = row * columns.Count + column;
            Vector256<float> predicted = rowShare * At(columns.Weight, column);
            Vector256<float> gain = At(minibatch.Weights, cell) * Both(rows.OfKnown, columns.OfKnown, row, column);
            Vector256<float> loss = predicted * Both(rows.OfPredicted, columns.OfPredicted, row, column);
            Vector256<float> byKey =
                At(slopes, cell) * (gain - loss - Both(rows.Baseline, columns.Baseline, row, column));

            // A key differs from its r only in the sign bit.
            Vector256<float> r = At(corrs, cell);
            Vector256<float> slope = byKey ^ (KeysOf(r) ^ r);
            slope.CopyTo(slopes, cell);
            pullSum += slope * r;
            Add(slope * r, pulls, column);
        }

        rows.Pull[row] = Vector256.Sum(pullSum);

        // Each pair is among the choices of both its features.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Both(float[] ofRows, float[] ofColumns, int row, int column) =>
            Vector256.Create(ofRows[row]) + At(ofColumns, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> KeysOf(Vector256<float> r) =>
        (r & Vector256.Create(key.AndMask)) ^ Vector256.Create(key.XorMask);

    /// <summary>Sums over each feature's pairs, for one side of the minibatch.</summary>
    private sealed class Side(int count)
    {
        public int Count => count;

        public float[] Weight { get; } = new float[count];

        /// <summary>Σ r².</summary>
        public float[] Square { get; } = new float[count];

        public float[] Odds { get; } = new float[count];

        /// <summary>Σ odds · the pair's weight.</summary>
        public float[] Known { get; } = new float[count];

        /// <summary>Σ odds · the partner's total weight.</summary>
        public float[] Popular { get; } = new float[count];

        /// <summary>Σ slope · r.</summary>
        public float[] Pull { get; } = new float[count];

        public float[] Term { get; } = new float[count];

        // A feature's part in a slope is odds · (weight · OfKnown − predicted weight · OfPredicted − Baseline).
        public float[] OfKnown { get; } = new float[count];

        public float[] OfPredicted { get; } = new float[count];

        public float[] Baseline { get; } = new float[count];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void FindFactors(int partners, float totalWeight, float scale)
        {
            for (int n = 0; n < count; n++)
            {
                float h = Known[n] / Odds[n];
                float c = Weight[n] / totalWeight * (Popular[n] / Odds[n]);
                float f = Math.Max(LeastFloor, Weight[n] / partners);
                float say = MathF.Sqrt(MathF.Sqrt(Weight[n] * count / totalWeight));
                Term[n] = say * MathF.Log((h + f) / (c + f));
                OfKnown[n] = scale * say / Odds[n] / (h + f);
                OfPredicted[n] = scale * say / Odds[n] / (c + f);
                Baseline[n] = h * OfKnown[n] - c * OfPredicted[n];
            }
        }
    }
}
