namespace CorrAdjustNet;

/// <summary>How two features' correlation is measured. A fit always uses Pearson's.</summary>
public enum CorrelationKind
{
    /// <summary>Pearson's r.</summary>
    Pearson,

    /// <summary>
    /// Spearman's: Pearson's r of the ranks. Tied values share their mean rank. Once something is removed, a feature that
    /// had one value in over a third of the samples enters as for Pearson's.
    /// </summary>
    Spearman,

    /// <summary>
    /// The biweight midcorrelation, as WGCNA's bicor has it by default (Langfelder and Horvath 2012). A feature whose
    /// median absolute deviation is 0, before or after cleaning, enters as for Pearson's.
    /// </summary>
    Bicor,
}

/// <summary>Each kind of correlation is the cosine between two features' deviations.</summary>
internal static class CorrelationKinds
{
    // A value this many median absolute deviations from the median has no weight.
    private const double BiweightReach = 9;

    /// <summary>To follow "the" in a sentence.</summary>
    public static string InWords(this CorrelationKind kind) =>
        kind == CorrelationKind.Bicor ? "biweight midcorrelation" : $"{kind} correlation";

    /// <summary>
    /// The kind for a feature that had one value, usually 0, in this share of the samples before something was removed.
    /// Those samples now differ only by what was removed, so ranks or weights among them would bring it back.
    /// </summary>
    public static CorrelationKind ForTies(this CorrelationKind kind, float brokenShare) =>
        brokenShare > (kind == CorrelationKind.Bicor ? 0.5f : 1f / 3) ? CorrelationKind.Pearson : kind;

    /// <summary>Replaces values that are not all equal by their deviations, scaled to unit length.</summary>
    public static void Standardize(this CorrelationKind kind, Span<double> values)
    {
        if (kind == CorrelationKind.Spearman)
            Ranks.Replace(values);
        if (kind != CorrelationKind.Bicor || !TryBiweight(values))
            Vectors.Centre(values);
        Vectors.Scale(values, 1 / Math.Sqrt(Vectors.SumOfSquares(values)));
    }

    private static bool TryBiweight(Span<double> values)
    {
        double[] scratch = [.. values];
        double median = OrderStatistics.Median(scratch);
        for (int i = 0; i < values.Length; i++)
            scratch[i] = Math.Abs(values[i] - median);
        double reach = BiweightReach * OrderStatistics.Median(scratch);
        if (reach == 0)
            return false;

        for (int i = 0; i < values.Length; i++)
        {
            double deviation = values[i] - median;
            double share = deviation / reach;
            double nearness = Math.Max(0, 1 - share * share);
            values[i] = deviation * nearness * nearness;
        }

        return true;
    }
}
