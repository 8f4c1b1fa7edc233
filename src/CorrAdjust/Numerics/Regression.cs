namespace CorrAdjustNet;

internal static class Regression
{
    /// <summary>
    /// Regresses each column on the regressors, with an intercept, and subtracts in place the mean and each fitted term
    /// times its weight. Returns the share of each column's variance removed; 0 for a constant column.
    /// </summary>
    public static double[] RemoveFitted(
        Columns data,
        Columns regressors,
        IReadOnlyList<double> weights,
        Execution execution
    )
    {
        Columns centred = regressors.Copy();
        for (int k = 0; k < centred.Count; k++)
            Vectors.Centre(centred[k]);
        var basis = new Basis(centred);
        double[] removed = new double[data.Count];
        data.ForEach(execution, j =>
        {
            Span<double> column = data[j];
            if (!column.ContainsAnyExcept(column[0]))
            {
                column.Clear();
                return;
            }

            Vectors.Centre(column);
            double before = Vectors.SumOfSquares(column);
            double[] coefficients = basis.Solve(column);
            for (int k = 0; k < centred.Count; k++)
                Vectors.AddScaled(column, -weights[k] * coefficients[k], centred[k]);
            removed[j] = ShareRemoved(before, column);
        });
        return removed;
    }

    /// <summary>
    /// Subtracts Σ weightₖ·scoresₖ·loadingsₖᵀ in place. Returns the share of each column's sum of squares removed.
    /// </summary>
    public static double[] RemoveProjected(
        Columns data,
        Columns scores,
        Columns loadings,
        IReadOnlyList<double> weights,
        Execution execution
    )
    {
        double[] removed = new double[data.Count];
        data.ForEach(execution, j =>
        {
            double before = Vectors.SumOfSquares(data[j]);
            for (int k = 0; k < scores.Count; k++)
                Vectors.AddScaled(data[j], -weights[k] * loadings[k][j], scores[k]);
            removed[j] = ShareRemoved(before, data[j]);
        });
        return removed;
    }

    /// <summary>data −= design · coefficients.</summary>
    public static void SubtractTerms(Columns data, Columns design, Columns coefficients, Execution execution) =>
        data.ForEach(execution, j =>
        {
            for (int term = 0; term < design.Count; term++)
                Vectors.AddScaled(data[j], -coefficients[j][term], design[term]);
        });

    private static double ShareRemoved(double before, ReadOnlySpan<double> after) =>
        before > 0 ? 1 - Vectors.SumOfSquares(after) / before : 0;
}
