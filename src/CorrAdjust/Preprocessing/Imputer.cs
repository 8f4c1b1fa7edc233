namespace CorrAdjustNet;

/// <summary>
/// Fills gaps by regularised iterative PCA (Josse and Husson 2012). A gap gets only what the leading PCs predict, so
/// little is left of it once those are removed.
/// </summary>
/// <param name="Scales">Each feature's standard deviation about its group's mean and the covariates.</param>
/// <param name="Loadings">Features × components, each times the root of the share of it that is not noise.</param>
internal sealed record Imputer(double[] Scales, Columns Loadings)
{
    public const int MostComponents = 50;
    private const int FittingRounds = 10;
    private const int SettlingRounds = 25;

    /// <summary>Fills the gaps of the training data in place.</summary>
    /// <param name="values">Winsorized, and neither centred nor freed of covariates.</param>
    /// <param name="gaps">Null if there are none; later data may still have some.</param>
    /// <param name="known">The groups and covariates.</param>
    /// <param name="execution">The threads.</param>
    public static Imputer Fit(Columns values, Gaps? gaps, Basis known, Execution execution)
    {
        if (gaps is not null)
            FillWithMeans(values, gaps, execution);
        var residuals = new Columns(values.Rows, values.Count);
        Imputer imputer = Learn();
        for (int round = 0; gaps is not null && round < FittingRounds + SettlingRounds; round++)
        {
            imputer.Predict(residuals, gaps, execution, (row, j, predicted) =>
                values[j][row] += imputer.Scales[j] * (predicted - residuals[j][row])
            );

            // The last rounds hold the loadings still, so that the training data ends as Fill would leave it.
            if (round < FittingRounds)
                imputer = Learn();
            else
                Standardize(imputer.Scales);
        }

        return imputer;

        Imputer Learn()
        {
            double[] scales = Standardize(null);
            return new Imputer(scales, ShrunkLoadings(residuals, values.Rows - known.Rank, execution));
        }

        double[] Standardize(double[]? fixedScales)
        {
            double[] scales = fixedScales ?? new double[values.Count];
            values.ForEach(execution, j =>
            {
                values[j].CopyTo(residuals[j]);
                known.Remove(residuals[j], new double[known.Rank]);
                if (fixedScales is null)
                    scales[j] = ScaleOf(residuals[j], gaps?.Rows[j] ?? [], Vectors.SumOfSquares(values[j]));
                Vectors.Scale(residuals[j], Inverse(scales[j]));
            });
            return scales;
        }
    }

    /// <summary>Fills the gaps of centred data in place, each sample on its own.</summary>
    public void Fill(Columns centred, Gaps gaps, Execution execution)
    {
        Columns standard = centred.ScaleColumns(Array.ConvertAll(Scales, Inverse));
        ForEachGap(gaps, execution, (row, j) => standard[j][row] = 0);
        for (int round = 0; round < SettlingRounds; round++)
            Predict(standard, gaps, execution, (row, j, predicted) => standard[j][row] = predicted);
        ForEachGap(gaps, execution, (row, j) => centred[j][row] = Scales[j] * standard[j][row]);
    }

    private static double Inverse(double scale) => scale > 0 ? 1 / scale : 0;

    private static void ForEachGap(Gaps gaps, Execution execution, Action<int, int> visit) =>
        execution.ForBlocks(gaps.Rows.Length, Columns.Block, (start, end) =>
        {
            for (int j = start; j < end; j++)
            {
                foreach (int row in gaps.Rows[j])
                    visit(row, j);
            }
        });

    private static void FillWithMeans(Columns values, Gaps gaps, Execution execution)
    {
        ForEachGap(gaps, execution, (row, j) => values[j][row] = 0);
        double[] means =
        [
            .. gaps.Rows.Select((missing, j) => values[j].ToArray().Sum() / Math.Max(1, values.Rows - missing.Length)),
        ];
        ForEachGap(gaps, execution, (row, j) => values[j][row] = means[j]);
    }

    /// <summary>Over the measured values; 0 if nothing but rounding is left of them.</summary>
    private static double ScaleOf(ReadOnlySpan<double> residuals, int[] missing, double sumOfSquaresBefore)
    {
        double sumOfSquares = Vectors.SumOfSquares(residuals);
        foreach (int row in missing)
            sumOfSquares -= residuals[row] * residuals[row];
        int measured = residuals.Length - missing.Length;
        return measured > 0 && sumOfSquares > Columns.Rounding * sumOfSquaresBefore
            ? Math.Sqrt(sumOfSquares / measured)
            : 0;
    }

    /// <summary>The components that are left out say how much of each one kept is noise.</summary>
    private static Columns ShrunkLoadings(Columns standard, int freedom, Execution execution)
    {
        Pca pca = Pca.Fit(standard, MostComponents, execution);
        int directions = Math.Min(freedom, pca.Rank);
        int components = Math.Min(MostComponents, directions / 3);
        if (components == 0)
            return new Columns(standard.Count, 0);
        double noise = pca.Variances[components..directions].Average();
        double[] weights = Array.ConvertAll(pca.Variances[..components], variance =>
            Math.Sqrt(Math.Max(0, 1 - noise / variance))
        );
        return pca.Loadings.SelectColumns([.. Enumerable.Range(0, components)]).ScaleColumns(weights);
    }

    private void Predict(Columns standard, Gaps gaps, Execution execution, Action<int, int, double> take)
    {
        Columns scores = standard.Times(Loadings, execution).Transpose();
        Columns byFeature = Loadings.Transpose();
        ForEachGap(gaps, execution, (row, j) => take(row, j, Vectors.Dot(scores[row], byFeature[j])));
    }
}
