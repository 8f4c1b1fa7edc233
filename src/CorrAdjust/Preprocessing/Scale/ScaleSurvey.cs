namespace CorrAdjustNet;

/// <summary>
/// Recognises the scale of a table from its values. Every rule rests on shares and quantiles, so that a few stray cells
/// decide nothing.
/// </summary>
internal sealed class ScaleSurvey
{
    public const int FeaturesSurveyed = 1000;
    private const int SamplesSurveyed = 200;

    // No logarithm of a measurement reaches this.
    private const double BeyondLogs = 100;

    // The 99.9th percentile over the 90th: below 4 for logarithms of real studies, and above 12 before they are taken.
    private const double LongTail = 6;

    // Whole numbers up to this may be scores or genotypes.
    private const double HighestScore = 10;

    // Estimated counts, as from RSEM or salmon, are whole wherever no read is ambiguous.
    private const double WholeShareOfCounts = 0.25;

    // The level of the 90th percentile of samples over that of the 10th. Normalised studies stay below 1.5.
    private const double UnequalDepths = 1.7;

    // About where TPM and CPM have their 99.9th percentile.
    private const double TopOfTpm = 10_000;

    private readonly Columns some;
    private readonly double[] positive;
    private readonly double[] negative;

    public ScaleSurvey(Columns values, int[] features)
    {
        some = values
            .SelectColumns(Array.ConvertAll(Spaced.Indices(features.Length, FeaturesSurveyed), n => features[n]))
            .SelectRows(Spaced.Indices(values.Rows, SamplesSurveyed));
        positive = Array.FindAll(some.Values, value => value > 0);
        negative = Array.FindAll(some.Values, value => value < 0);
        Logarithm? logarithm = Logarithm.Of(some.Values);
        DataScale scale = logarithm is null ? Recognise() : DataScale.LoggedCounts;
        double pseudocount = scale switch
        {
            DataScale.Linear => Pseudocount,
            DataScale.Log => ApparentDepth.Pseudocount(some, scale),
            _ => 1,
        };
        Scaling = new Scaling(scale, pseudocount) { Logarithm = logarithm };
    }

    /// <summary>What the values suggest.</summary>
    public Scaling Scaling { get; }

    /// <summary>Whether the values are centred or are log ratios, so that they cannot be amounts.</summary>
    public bool IsSigned => positive.Length == 0 || 3 * negative.Length > positive.Length || HasLongNegativeTail;

    /// <summary>1, unless adding that would flatten most features, or be much less than a read.</summary>
    public double Pseudocount
    {
        get
        {
            bool hasSmallValues = positive.Length > 0 && Top < TopOfTpm / 10 && Quantile(positive, 0.5) < 4;
            return hasSmallValues
                ? Math.Pow(10, Math.Floor(Math.Log10(Top / TopOfTpm)))
                : ApparentDepth.Pseudocount(some, DataScale.Linear);
        }
    }

    /// <summary>Whether no logarithm of a measurement would be so large.</summary>
    public bool IsBeyondLogs => positive.Length > 0 && Top > BeyondLogs;

    private double WholeShare => positive.Count(double.IsInteger) / (double)positive.Length;

    /// <summary>Whole percentages, as of methylation, come near their bound. Counts have a long tail.</summary>
    private bool ArePercentages => Top is > HighestScore and <= 100 && Top < 2 * Quantile(positive, 0.9) && Top > 50;

    /// <summary>Stray reads are mostly 0, and not bounded by 2.</summary>
    private bool AreGenotypes => Top <= 2 && 5 * positive.Length > some.Values.Length;

    private double Top => Quantile(positive, 0.999);

    /// <summary>Subtracting a background leaves some negative amounts, but only small ones.</summary>
    private bool HasLongNegativeTail => 100 * negative.Length > positive.Length && -Quantile(negative, 0.1) > Top / 10;

    /// <summary>Whether these could be the weaker features of a table on the other's scale.</summary>
    public bool CouldBePartOf(ScaleSurvey other) =>
        positive.Length + negative.Length == 0
        || other.Scaling.Scale switch
        {
            DataScale.Counts => !IsSigned && !ArePercentages && !AreGenotypes && WholeShare >= WholeShareOfCounts,
            DataScale.Linear => negative.Length == 0
                && Scaling.Scale != DataScale.Counts
                && !ArePercentages
                && 100 * some.Values.AsSpan().Count(0) > some.Values.Length,
            DataScale.LoggedCounts => Scaling.Logarithm is not null || other.Scaling.Logarithm!.Explains(some.Values),
            _ => Scaling.Scale == DataScale.Log || (Scaling.Scale == DataScale.Linear && !IsBeyondLogs),
        };

    private static double Quantile(double[] values, double share) =>
        OrderStatistics.Select<double>(values, (int)(share * (values.Length - 1)));

    private DataScale Recognise()
    {
        if (IsSigned)
            return DataScale.Log;
        bool hasBackground = 100 * negative.Length > positive.Length;
        if (WholeShare > 0.99 && Top > HighestScore && !hasBackground && !ArePercentages)
            return DataScale.Counts;
        if (Top <= BeyondLogs)
            return Top > LongTail * Quantile(positive, 0.9) ? DataScale.Linear : DataScale.Log;
        bool isUnnormalised = WholeShare >= WholeShareOfCounts || SpreadOfDepths() > UnequalDepths;
        return isUnnormalised && !hasBackground ? DataScale.Counts : DataScale.Linear;
    }

    /// <summary>By the features that are positive in every sample.</summary>
    private double SpreadOfDepths()
    {
        double[][] logs =
        [
            .. some
                .Values.Chunk(some.Rows)
                .Where(feature => feature.All(value => value > 0))
                .Select(feature => Array.ConvertAll(feature, value => Math.Log(value))),
        ];
        if (logs.Length < 20)
            return 1;
        foreach (double[] feature in logs)
            Vectors.Centre(feature);
        double[] levels = [.. Enumerable.Range(0, some.Rows).Select(LevelOf)];
        return Math.Exp(Quantile(levels, 0.9) - Quantile(levels, 0.1));

        double LevelOf(int sample) => Quantile(Array.ConvertAll(logs, feature => feature[sample]), 0.5);
    }
}
