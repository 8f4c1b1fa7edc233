namespace CorrAdjustNet;

/// <summary>Chooses each assay's features that vary most within the groups, on the log scale.</summary>
internal static class MostVariable
{
    private const int MostAnchors = 2000;

    /// <summary>The columns that are left out, and the assays with the anchors of their size factors.</summary>
    /// <param name="data">With logged counts as counts.</param>
    /// <param name="assays">With only the features that the other filters have kept.</param>
    /// <param name="groups">Of the samples.</param>
    /// <param name="options">With the number to keep.</param>
    public static (int[] Dropped, Assay[] Assays) Choose(
        FeatureMatrix data,
        Assay[] assays,
        Grouping groups,
        CorrAdjustOptions options
    )
    {
        if (options.MostVariable is not { } count)
            return ([], assays);

        Execution execution = options.ToExecution(default);
        Assay[] fitted = Array.ConvertAll(assays, assay => assay.FittedTo(data, null, options.SizeFactors, execution));
        Columns logs = Assay.ToLogs(data, null, fitted, execution).Logs.Values;
        int[] dropped = [.. assays.SelectMany(assay => assay.Features.OrderByDescending(Variance).Skip(count))];
        return (dropped, Array.ConvertAll(fitted, WithAnchors));

        double Variance(int feature)
        {
            var (squares, measured) = (0.0, 0);
            foreach (int[] rows in groups.Rows)
            {
                double[] values = new double[rows.Length];
                logs.Gather(feature, rows, values);
                Span<double> own = Gaps.Measured(values, values);
                Vectors.Centre(own);
                squares += Vectors.SumOfSquares(own);
                measured += own.Length;
            }

            return squares / measured;
        }

        // The most variable genes rise and fall in programmes, which would pass for depth.
        Assay WithAnchors(Assay assay)
        {
            if (assay.Normalizer is not { } normalizer || assay.Features.Length <= count)
                return assay;
            string[] usable = [.. normalizer.AllFeatures.Where((_, n) => !double.IsNaN(normalizer.GeoMeans[n]))];
            return assay with
            {
                Anchors = Array.ConvertAll(Spaced.Indices(usable.Length, MostAnchors), n => usable[n]),
            };
        }
    }
}
