namespace CorrAdjustNet;

/// <summary>What neighbours and modules are drawn from: one group of samples, or several studies pooled.</summary>
internal abstract class Correlations
{
    /// <summary>By feature: whether it has no correlations.</summary>
    public abstract bool[] Undefined { get; }

    public abstract CorrelationKind Kind { get; }

    /// <summary>What a pair rests on if nothing is missing and no subject repeats.</summary>
    public abstract double SampleSize { get; }

    public abstract double SampleSizeOf(Link link);

    public abstract double PValueOf(float correlation, Link link);

    /// <summary>NaN unless the p-values have been adjusted over all pairs.</summary>
    public virtual double Adjusted(double pValue) => double.NaN;

    public abstract CorrelationTiles Tiles(TileLayout layout, Execution execution);

    public abstract ResampledPairs Resampled(int count, int seed, Execution execution);

    /// <summary>The 95% interval by Fisher's z, with Bonett and Wright's (2000) factor for ranks.</summary>
    public (float Low, float High) IntervalOf(float correlation, Link link)
    {
        double size = SampleSizeOf(link);
        if (size <= 3)
            return (-1, 1);

        double forRanks = Kind == CorrelationKind.Spearman ? 1 + correlation * correlation / 2 : 1;
        double reach = Significance.NormalAt95 * Math.Sqrt(forRanks / (size - 3));
        double z = Math.Atanh(correlation);
        return ((float)Math.Tanh(z - reach), (float)Math.Tanh(z + reach));
    }
}

/// <summary>The correlations within one group of samples.</summary>
internal sealed class GroupCorrelations(GroupData group) : Correlations
{
    private readonly PairPValues pValues = new(group);
    private readonly PairSampleSize sizes = new(group);

    public override bool[] Undefined => group.Undefined;

    public override CorrelationKind Kind => group.Kind;

    public override double SampleSize => group.SampleSize;

    public override double SampleSizeOf(Link link) => sizes.Of(link.First, link.Second);

    public override double PValueOf(float correlation, Link link) => pValues.Of(correlation, link.First, link.Second);

    public override double Adjusted(double pValue) => pValues.Adjusted(pValue);

    public override CorrelationTiles Tiles(TileLayout layout, Execution execution) =>
        GramTiles.OfCorrelations(layout, [], group, execution);

    public override ResampledPairs Resampled(int count, int seed, Execution execution) =>
        new ResampledGroup(
            group,
            Undefined.Length,
            Resamples.Of(group, count, SeededRandom.For(seed, RandomPurpose.Resampling, 0)),
            execution
        );

    public void AdjustOver(TileLayout family, Execution execution)
    {
        using CorrelationTiles source = Tiles(family, execution);
        pValues.AdjustOver(family, source, execution);
    }
}
