namespace CorrAdjustNet;

/// <summary>
/// A large group's correlations at several levels. They differ only in the leading directions, so the products of the
/// rest, which are nearly all the work, are computed once.
/// </summary>
internal sealed class LevelsTogether : IDisposable
{
    private readonly ShrunkGroup group;
    private readonly TileLayout layout;

    public LevelsTogether(ShrunkGroup group, int[] levels, PairIndex index, Execution execution)
    {
        this.group = group;
        layout = index.Layout;
        Rest = new GramTiles(layout, index.Samples, group.Depth - Leading, CopyRest, execution);
        Sets = execution.Map(levels, At);

        void CopyRest(int feature, Span<double> column) => group.Coordinates[feature][Leading..].CopyTo(column);
    }

    public GramTiles Rest { get; }

    /// <summary>By level.</summary>
    public CorrelationSet[] Sets { get; }

    private int Leading => group.Spectrum.Rank;

    public static long BytesNeeded(PairPlan plan, int levels, Execution execution)
    {
        int slots = plan.Layout.Slots;
        long perLevel =
            LowRankTerm.Bytes(slots, Spectrum.Leading)
            + new CountingCost(plan, execution).OfSetsSharingATerm(1, halves: 2);
        return levels * perLevel + 8L * execution.Threads * slots * Spectrum.Leading;
    }

    public void Dispose()
    {
        Rest.Dispose();
        Array.ForEach(Sets, set => set.Term?.Dispose());
    }

    /// <summary>Correlations ignore a common factor, so the rest can keep a gain of 1.</summary>
    private CorrelationSet At(int level)
    {
        double[] gains = group.Spectrum.Gains(level);
        Vectors.Scale(gains, 1 / group.Spectrum.RestGain(level));
        double[][] rows = Jagged.New<double>(Leading, layout.Slots);
        float[] update = new float[layout.Bands.Length * BandUpdate.Length];
        for (int slot = 0; slot < layout.Slots; slot++)
        {
            update[BandUpdate.Position(slot) + BandUpdate.D] = float.NaN;
        }

        foreach (int feature in layout.Bands.SelectMany(band => band).Where(feature => !group.IsUndefined(feature)))
        {
            int slot = layout.SlotOf[feature];
            ReadOnlySpan<double> coordinates = group.Coordinates[feature];
            double squares = Vectors.SumOfSquares(coordinates[Leading..]);
            for (int k = 0; k < Leading; k++)
            {
                rows[k][slot] = gains[k] * coordinates[k];
                squares += rows[k][slot] * rows[k][slot];
            }

            update[BandUpdate.Position(slot) + BandUpdate.D] = (float)(1 / Math.Sqrt(squares));
        }

        return new CorrelationSet(new LowRankTerm(rows), update);
    }
}
