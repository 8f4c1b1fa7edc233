using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Compares each sample with the typical one, to find a failed library or a column that is no sample.</summary>
internal static class SampleQualityCheck
{
    private const int FeaturesCompared = 500;
    private const int Fewest = 8;
    private const double TimesUsual = 3;
    private const double TimesHigh = 1.5;
    private const double CommonProfile = 0.7;

    public static SampleQualityTable Run(FeatureMatrix data, Assay main, Grouping groups, Reporter reporter)
    {
        Columns values = SomeFeatures(data.Values, main);
        double[] typical = Medians(values);
        double[][] samples = [.. values.Transpose().Values.Chunk(values.Count)];
        double[] distances = Array.ConvertAll(samples, sample =>
            Distance(sample, typical, ignoresDepth: main.Scaling.IsCounts)
        );
        double[] likenesses = Array.ConvertAll(samples, sample => Likeness(sample, typical));
        double usualDistance = Quantile(distances, 0.5);
        double farthest = Math.Max(TimesUsual * usualDistance, TimesHigh * Quantile(distances, 0.8));

        // Ratios and centred data have no common profile for a sample to depart from.
        double usualLikeness = Quantile(likenesses, 0.2);
        double leastAlike = usualLikeness > CommonProfile ? usualLikeness / 3 : -1;
        bool canJudge = data.SampleCount >= Fewest && data.FeatureCount >= Fewest;
        var (totals, zeros, gaps) = Tally(data.Values);
        var table = new SampleQualityTable(
            data.Samples.Select(
                (id, i) =>
                    new SampleQuality
                    {
                        SampleId = id,
                        Group = groups.Names[groups.GroupOf[i]],
                        Total = totals[i],
                        ShareZero = zeros[i] / data.FeatureCount,
                        ShareMissing = gaps[i] / data.FeatureCount,
                        Correlation = likenesses[i],
                        Distance = distances[i] / usualDistance,
                        IsFlagged =
                            canJudge && ((usualDistance > 0 && distances[i] > farthest) || likenesses[i] < leastAlike),
                    }
            )
        );
        WarnOfFlagged(table, data.Origin, reporter);
        return table;
    }

    private static void WarnOfFlagged(SampleQualityTable table, Origin origin, Reporter reporter)
    {
        string[] odd = [.. table.Where(row => row.IsFlagged).Select(row => row.SampleId)];
        if (odd.Length == 0)
            return;
        reporter.Warn(
            WarningKind.OddSample,
            $"{origin}: {Wording.Few(odd, 5)} {(odd.Length == 1 ? "is" : "are")} far unlike the other samples; "
                + $"the fit's sample_qc.tsv has a row for each sample. "
                + $"Leave out a column that is no sample ({Option("IgnoreColumns")}), "
                + $"or a sample that failed ({Option("ExcludeSamples")})."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Totals, double[] Zeros, double[] Gaps) Tally(Columns values)
    {
        var (totals, zeros, gaps) = (new double[values.Rows], new double[values.Rows], new double[values.Rows]);
        for (int j = 0; j < values.Count; j++)
        {
            ReadOnlySpan<double> column = values[j];
            for (int i = 0; i < column.Length; i++)
            {
                if (double.IsNaN(column[i]))
                    gaps[i]++;
                else
                    totals[i] += column[i];
                zeros[i] += column[i] == 0 ? 1 : 0;
            }
        }
        return (totals, zeros, gaps);
    }

    private static double Quantile(double[] values, double share) =>
        OrderStatistics.Select<double>([.. values], (int)(share * values.Length));

    /// <summary>On a log scale. Depth is no fault, and is left out of the distance instead.</summary>
    private static Columns SomeFeatures(Columns values, Assay assay)
    {
        Columns some = values.SelectColumns(
            Array.ConvertAll(Spaced.Indices(assay.Features.Length, FeaturesCompared), n => assay.Features[n])
        );
        return assay.Scaling.ToLogs(some, new Execution { Threads = 1 });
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
