namespace CorrAdjustNet;

/// <summary>The weighted mean of several independent studies' correlations, on Fisher's scale.</summary>
internal sealed class PooledCorrelations(AlignedGroup[] studies, double[] weights) : Correlations
{
    // Fisher's z has no variance to speak of with three samples. Such a study counts as all but unknown.
    private const double LeastFreedom = 0.1;

    private readonly PairSampleSize[] sizes = Array.ConvertAll(studies, study => new PairSampleSize(study.Group));
    private readonly float[] narrowWeights = Array.ConvertAll(weights, weight => (float)weight);

    public override bool[] Undefined { get; } =
    [
        .. Enumerable
            .Range(0, studies[0].Own.Length)
            .Select(feature => studies.Count(study => study.Has(feature)) < FisherMean.FewestStudies),
    ];

    public override CorrelationKind Kind => studies[0].Group.Kind;

    public override double SampleSize => SizeOfMean(study => studies[study].Group.SampleSize);

    public override double SampleSizeOf(Link link) => SizeOfMean(study => SampleSizeIn(study, link));

    public override double PValueOf(float correlation, Link link) =>
        Significance.OfCorrelation(correlation, SampleSizeOf(link));

    public override CorrelationTiles Tiles(TileLayout layout, Execution execution) =>
        new PooledTiles(
            [.. studies.Select(study => GramTiles.OfCorrelations(layout, [], study, execution))],
            narrowWeights
        );

    public override ResampledPairs Resampled(int count, int seed, Execution execution)
    {
        return new PooledResamples([.. studies.Select(Resample)], narrowWeights);

        ResampledPairs Resample(AlignedGroup study, int number) =>
            new ResampledGroup(
                study,
                Undefined.Length,
                Resamples.Of(study.Group, count, SeededRandom.For(seed, RandomPurpose.Resampling, number)),
                execution
            );
    }

    /// <summary>By study: the pairs' correlations there, or NaN.</summary>
    public float[][] InEachStudy(Link[] links, Execution execution)
    {
        var layout = TileLayout.OfAllPairs(Undefined.Length);
        return Array.ConvertAll(studies, study =>
        {
            using var source = GramTiles.OfCorrelations(layout, [], study, execution);
            return Array.ConvertAll(source.At(links, execution), r => Math.Clamp(r, -1, 1));
        });
    }

    /// <summary>Higgins and Thompson's (2002) I²: the share of the studies' disagreement that chance does not explain.</summary>
    public double Heterogeneity(Link link, float[] byStudy)
    {
        var (count, total, sum, squares) = (0, 0.0, 0.0, 0.0);
        for (int study = 0; study < studies.Length; study++)
        {
            if (float.IsNaN(byStudy[study]))
                continue;

            double z = Math.Atanh(Math.Clamp(byStudy[study], -FisherMean.Strongest, FisherMean.Strongest));
            double precision = PrecisionAt(SampleSizeIn(study, link));
            count++;
            total += precision;
            sum += precision * z;
            squares += precision * z * z;
        }

        double cochransQ = squares - sum * sum / total;
        return cochransQ > count - 1 ? 1 - (count - 1) / cochransQ : 0;
    }

    private static double PrecisionAt(double sampleSize) => Math.Max(LeastFreedom, sampleSize - 3);

    private double SampleSizeIn(int study, Link link) =>
        studies[study].Has(link.Feature) && studies[study].Has(link.Partner)
            ? sizes[study].Of(studies[study].Own[link.Feature], studies[study].Own[link.Partner])
            : double.NaN;

    /// <summary>The size of one study whose z would vary as much as the weighted mean does.</summary>
    private double SizeOfMean(Func<int, double> sizeIn)
    {
        double total = 0;
        double variance = 0;
        for (int study = 0; study < studies.Length; study++)
        {
            double size = sizeIn(study);
            if (double.IsNaN(size))
                continue;

            total += weights[study];
            variance += weights[study] * weights[study] / PrecisionAt(size);
        }

        return total > 0 ? 3 + total * total / variance : 0;
    }
}
