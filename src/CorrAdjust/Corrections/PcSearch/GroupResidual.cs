using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The arrays of one pass's states and updates, which are valid until they are taken back.</summary>
internal sealed class ResidualScratch(int slots)
{
    public Recycler<double> Rows { get; } = new(slots);

    public Recycler<float> Updates { get; } = new(3 * slots);

    public void TakeBackAll()
    {
        Rows.TakeBackAll();
        Updates.TakeBackAll();
    }
}

/// <summary>
/// One group's correlations after removing any share of each candidate PC.
/// </summary>
/// <remarks>
/// With Q an orthonormal basis of the PCs' scores in the group, every such residual is B + Q·F, where B is orthogonal
/// to Q and never changes. Its Gram matrix is BᵀB + FᵀF: a sum, so single precision loses nothing to cancellation.
/// Candidates are rank-2 updates of the current sum; one that would take most of some feature's variance gets its own F
/// instead.
/// </remarks>
internal sealed class GroupResidual : IDisposable
{
    // An update magnifies rounding by the fall in variance; this limit keeps correlations within the tested 1e-5.
    private const double LargestFall = 12;
    private readonly int slots;

    // F before any removal, and each PC's loadings: rows by slot.
    private readonly double[][] factors;
    private readonly double[][] loadings;

    // Each PC's unit-length scores, in the basis Q.
    private readonly double[][] coordinates;
    private readonly double[] baseDiagonal;
    private readonly double[] zeros;
    private readonly ResidualScratch scratch;

    /// <param name="index">The pairs.</param>
    /// <param name="group">Centred within the group.</param>
    /// <param name="scores">All samples × candidate PCs.</param>
    /// <param name="pcLoadings">Features × PCs.</param>
    /// <param name="scratch">Holds the states and updates.</param>
    /// <param name="execution">How to run.</param>
    public GroupResidual(
        PairIndex index,
        GroupData group,
        Columns scores,
        Columns pcLoadings,
        ResidualScratch scratch,
        Execution execution
    )
    {
        slots = index.Layout.Slots;
        zeros = new double[index.Layout.Slots];
        this.scratch = scratch;
        Columns inGroup = scores.SelectRows(group.Rows);
        double[] lengths =
        [
            .. Enumerable.Range(0, scores.Count).Select(k => Math.Sqrt(Vectors.SumOfSquares(inGroup[k]))),
        ];
        for (int k = 0; k < scores.Count; k++)
            Vectors.Scale(inGroup[k], lengths[k] > 0 ? 1 / lengths[k] : 0);
        var basis = new Basis(inGroup);
        coordinates = [.. lengths.Select((_, k) => basis.Coordinates(k).ToArray())];
        factors = Jagged.New<double>(basis.Rank, slots);
        loadings = Jagged.New<double>(scores.Count, slots);
        baseDiagonal = new double[slots];
        Tiles = new GramTiles(index.Layout, index.Samples, group.Rows.Length, Split, execution);

        // Leaves the features' parts of B in the block, and notes their parts of F.
        void Split(int[] features, Memory<double> block)
        {
            foreach (var (n, feature) in features.Index())
            {
                Scale(feature, block.Span.Slice(n * group.Depth, group.Depth));
            }

            Columns along = basis.RemoveFromEach(block, features.Length, execution with { Threads = 1 });
            foreach (var (n, feature) in features.Index())
            {
                int slot = index.Layout.SlotOf[feature];
                baseDiagonal[slot] = Vectors.SumOfSquares(block.Span.Slice(n * group.Depth, group.Depth));
                for (int r = 0; r < basis.Rank; r++)
                {
                    factors[r][slot] = along[n][r];
                }
            }
        }

        void Scale(int feature, Span<double> column)
        {
            int slot = index.Layout.SlotOf[feature];
            group.Data.Gather(feature, group.Rows, column);
            double removable = 0;
            for (int k = 0; k < lengths.Length; k++)
            {
                loadings[k][slot] = pcLoadings[k][feature] * lengths[k];
                removable += loadings[k][slot] * loadings[k][slot];
            }

            // Each feature is scaled to about unit length, so that data on any scale suits single precision.
            double size = Math.Max(removable, Vectors.SumOfSquares(column));
            double scale = group.Undefined[feature] || size == 0 ? 0 : 1 / Math.Sqrt(size);
            Vectors.Scale(column, scale);
            for (int k = 0; k < lengths.Length; k++)
                loadings[k][slot] *= scale;
        }
    }

    /// <summary>BᵀB.</summary>
    public GramTiles Tiles { get; }

    /// <summary>The residual that is left after removing weights[k] of each PC k.</summary>
    public State At(double[] weights)
    {
        double[][] rows = [.. factors.Select(scratch.Rows.CopyOf)];
        double[] diagonal = scratch.Rows.CopyOf(baseDiagonal);
        for (int r = 0; r < rows.Length; r++)
        {
            for (int k = 0; k < weights.Length; k++)
            {
                double amount = weights[k] * coordinates[k][r];
                if (amount != 0)
                    Vectors.AddScaled(rows[r], -amount, loadings[k]);
            }

            AddSquares(diagonal, rows[r]);
        }

        double[][] kept = Array.FindAll(rows, row => Matters(row, diagonal));
        return new State(weights, rows, diagonal, kept.Length > 0 ? new LowRankTerm(kept) : null);
    }

    public CorrelationSet Correlations(State state) => new(state.Term, Update(state.Diagonal, zeros, zeros)!);

    /// <summary>
    /// The correlations after one weight changes, as an update of the state; null if that would lose precision.
    /// </summary>
    public CorrelationSet? Step(State state, int pc, double weight)
    {
        double change = weight - state.Weights[pc];
        double[] w = scratch.Rows.CopyOf(zeros);
        for (int r = 0; r < state.Rows.Length; r++)
            Vectors.AddScaled(w, change * coordinates[pc][r], state.Rows[r]);
        Vectors.AddScaled(w, -change * change * Vectors.SumOfSquares(coordinates[pc]) / 2, loadings[pc]);
        return Update(state.Diagonal, w, loadings[pc]) is { } update ? new CorrelationSet(state.Term, update) : null;
    }

    public void Dispose() => Tiles.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSquares(double[] sums, double[] row)
    {
        for (int slot = 0; slot < sums.Length; slot++)
            sums[slot] += row[slot] * row[slot];
    }

    /// <summary>With one group, a removed PC's row is zero to rounding, and need not be multiplied out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Matters(double[] row, double[] diagonal)
    {
        for (int slot = 0; slot < row.Length; slot++)
        {
            if (row[slot] * row[slot] > 1e-18 * diagonal[slot] && diagonal[slot] > Columns.Rounding)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[]? Update(double[] diagonal, double[] w, double[] v)
    {
        float[] update = scratch.Updates.Borrow();
        for (int slot = 0; slot < diagonal.Length; slot++)
        {
            double after = diagonal[slot] - 2 * w[slot] * v[slot];
            if (after * LargestFall < diagonal[slot] && diagonal[slot] > Columns.Rounding)
                return null;
            int at = BandUpdate.Position(slot);
            update[at + BandUpdate.W] = (float)w[slot];
            update[at + BandUpdate.V] = (float)v[slot];
            update[at + BandUpdate.D] = after > Columns.Rounding ? (float)(1 / Math.Sqrt(after)) : float.NaN;
        }

        return update;
    }

    /// <param name="Weights">The share removed of each PC.</param>
    /// <param name="Rows">F, by slot.</param>
    /// <param name="Diagonal">Each slot's sum of squares.</param>
    /// <param name="Term">FᵀF. Its user disposes of it.</param>
    internal sealed record State(double[] Weights, double[][] Rows, double[] Diagonal, LowRankTerm? Term);
}
