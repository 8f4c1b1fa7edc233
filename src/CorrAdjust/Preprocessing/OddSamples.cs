namespace CorrAdjustNet;

/// <summary>Finds a "sample" that is really a column of lengths or scores, or a failed library.</summary>
internal static class OddSamples
{
    private const int FeaturesCompared = 500;
    private const int Fewest = 8;
    private const double TimesUsual = 3;
    private const double TimesHigh = 1.5;
    private const double CommonProfile = 0.7;

    public static void Warn(FeatureMatrix data, bool counts, Reporter reporter)
    {
        if (data.SampleCount < Fewest || data.FeatureCount < Fewest)
            return;
        Columns values = SomeFeatures(data.Values, takesLogs: counts);
        double[] typical = Medians(values);
        double[][] samples = [.. values.Transpose().Values.Chunk(values.Count)];
        double[] distances = Array.ConvertAll(samples, sample => Distance(sample, typical, ignoresDepth: counts));
        double[] likenesses = Array.ConvertAll(samples, sample => Likeness(sample, typical));

        double usualDistance = Quantile(distances, 0.5);
        double farthest = Math.Max(TimesUsual * usualDistance, TimesHigh * Quantile(distances, 0.8));

        // Ratios and centred data have no common profile for a sample to depart from.
        double usualLikeness = Quantile(likenesses, 0.2);
        double leastAlike = usualLikeness > CommonProfile ? usualLikeness / 3 : -1;
        string[] odd =
        [
            .. data.Samples.Where(
                (_, i) => (usualDistance > 0 && distances[i] > farthest) || likenesses[i] < leastAlike
            ),
        ];
        if (odd.Length == 0)
            return;
        reporter.Warn(
            WarningKind.OddSample,
            $"{data.Origin}: {Wording.Few(odd, 5)} {(odd.Length == 1 ? "is" : "are")} far unlike the other samples. "
                + $"Leave out a column that is no sample (--ignore-columns), "
                + $"or a sample that failed (--exclude-samples)."
        );
    }

    private static double Quantile(double[] values, double share) =>
        OrderStatistics.Select<double>([.. values], (int)(share * values.Length));

    private static Columns SomeFeatures(Columns values, bool takesLogs)
    {
        int stride = Math.Max(1, values.Count / FeaturesCompared);
        Columns some = values.SelectColumns([.. Enumerable.Range(0, values.Count / stride).Select(n => n * stride)]);
        for (int cell = 0; takesLogs && cell < some.Values.Length; cell++)
            some.Values[cell] = Math.Log2(1 + some.Values[cell]);
        return some;
    }

    private static double[] Medians(Columns values) =>
        [.. Enumerable.Range(0, values.Count).Select(j => Median(values[j]))];

    private static double Median(ReadOnlySpan<double> values) =>
        Gaps.Measured(values, new double[values.Length]) is { IsEmpty: false } measured
            ? OrderStatistics.Median(measured)
            : 0;

    /// <summary>The root mean square difference from the typical sample.</summary>
    private static double Distance(double[] sample, double[] typical, bool ignoresDepth)
    {
        double[] differences = [.. sample];
        Vectors.AddScaled(differences, -1, typical);
        Span<double> measured = Gaps.Measured(differences, differences);
        if (ignoresDepth && !measured.IsEmpty)
            Vectors.Centre(measured);
        return Math.Sqrt(Vectors.SumOfSquares(measured) / Math.Max(1, measured.Length));
    }

    /// <summary>The correlation with the typical sample, whose values stand in for gaps.</summary>
    private static double Likeness(double[] sample, double[] typical)
    {
        double[] own = [.. sample];
        for (int j = 0; j < own.Length; j++)
            own[j] = double.IsNaN(own[j]) ? typical[j] : own[j];
        double[] other = [.. typical];
        Vectors.Centre(own);
        Vectors.Centre(other);
        double norm = Math.Sqrt(Vectors.SumOfSquares(own) * Vectors.SumOfSquares(other));
        return norm > 0 ? Vectors.Dot(own, other) / norm : 0;
    }
}
