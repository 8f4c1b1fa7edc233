namespace CorrAdjustNet;

/// <summary>
/// Reduces a large matrix in two stages (Bischof, Lang and Sun 2000): by matrix products to a band, which fits in the
/// cache, and from there to tridiagonal form.
/// </summary>
internal sealed class BandReduction : IReduction
{
    private const int Width = BandMatrix.Width;

    // Row r keeps its reflector to the left of the band, and in the band's first place.
    private readonly double[][] lower;
    private readonly BandMatrix band;

    /// <param name="lower">Row i holds columns 0 to i. It is overwritten.</param>
    /// <param name="execution">How to run.</param>
    /// <param name="advance">Is told the share done.</param>
    public BandReduction(double[][] lower, Execution execution, Action<double>? advance)
    {
        this.lower = lower;
        var progress = new Progression(3, advance);
        band = new BandMatrix(lower.Length);
        ReduceToBand(execution, progress.Next(2));
        Tridiagonal = band.Reduce(progress.Next(1), execution.Cancellation);
    }

    public Tridiagonal Tridiagonal { get; }

    public void TurnBack(Columns vectors, int start, int end)
    {
        band.TurnBack(vectors, start, end);
        for (int row = Width + 1; row < lower.Length; row++)
        {
            for (int k = start; k < end; k++)
            {
                Reflector.Apply(ReflectorOf(row), vectors[k]);
            }
        }
    }

    private Span<double> ReflectorOf(int row) => lower[row].AsSpan(0, row - Width + 1);

    private void ReduceToBand(Execution execution, Action<double> advance)
    {
        using var reflection = new BlockReflection(lower, Width, execution);
        int size = lower.Length;
        for (; size > Width + 1; size -= Width)
        {
            int rest = size - Width;
            for (int row = size - 1; row >= rest; row--)
            {
                band.SetRow(row, lower[row]);
                reflection.Set(size - 1 - row, row > Width ? Eliminate(row, firstOfBlock: rest) : []);
            }

            reflection.ApplyToLeading(rest);
            advance(1 - Math.Pow((double)rest / lower.Length, 3));
        }

        for (int row = 0; row < size; row++)
        {
            band.SetRow(row, lower[row]);
        }
    }

    /// <summary>Clears the row to the left of the band, and reflects the earlier rows of its block alike.</summary>
    private Span<double> Eliminate(int row, int firstOfBlock)
    {
        Span<double> u = ReflectorOf(row);
        band.Row(row, row - Width)[0] = Reflector.Make(u);
        for (int other = firstOfBlock; other < row; other++)
        {
            Reflector.Apply(u, lower[other]);
        }

        return u;
    }
}
