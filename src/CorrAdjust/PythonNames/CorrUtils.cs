using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet;

/// <summary>The method's building blocks, for use on their own.</summary>
public static class CorrUtils
{
    /// <summary>
    /// Pearson's r between all columns, in single precision and upper-triangle row order. NaN for a constant column.
    /// </summary>
    public static float[] ComputePearsonColumns(Matrix<double> data, CancellationToken cancellationToken = default)
    {
        Columns columns = Finite(data, nameof(data));
        int[] rows = [.. Enumerable.Range(0, columns.Rows)];
        bool[] constant = [.. Enumerable.Range(0, columns.Count).Select(j => columns.IsConstant(j, rows))];
        var group = new GroupData(columns, rows, constant, rows.Length);
        return AllCorrelations.Of(group, new Execution { Cancellation = cancellationToken });
    }

    /// <summary>The entries above the diagonal of a square matrix, row by row.</summary>
    public static float[] FlattenCorrs(Matrix<double> corrs)
    {
        ArgumentNullException.ThrowIfNull(corrs);
        if (corrs.RowCount != corrs.ColumnCount)
            throw new ArgumentException("The matrix must be square.", nameof(corrs));
        float[] flat = new float[Pairs.FlatLength(corrs.RowCount)];
        for (int first = 0, at = 0; first < corrs.RowCount; first++)
        {
            for (int second = first + 1; second < corrs.RowCount; second++)
                flat[at++] = (float)corrs[first, second];
        }

        return flat;
    }

    /// <summary>
    /// Two-sided p-values, as Student's t with sampleSize − 2 degrees of freedom. NaN for a NaN correlation, or a
    /// sample size below 3.
    /// </summary>
    public static double[] ComputeCorrPValues(float[] corrs, int sampleSize)
    {
        ArgumentNullException.ThrowIfNull(corrs);
        if (Array.Exists(corrs, r => Math.Abs(r) > 1.0001f))
            throw new ArgumentException("A correlation lies outside [-1, 1].", nameof(corrs));
        if (corrs.Length < 2000)
            return Array.ConvertAll(corrs, r => Significance.OfCorrelation(r, sampleSize));
        var table = new CorrelationPValues(sampleSize);
        return Array.ConvertAll(corrs, r => table.Of(r));
    }

    /// <summary>Regresses each column of the data on the regressors, with an intercept.</summary>
    public static RegressionResult RegressOutColumns(Matrix<double> data, Matrix<double> regressors)
    {
        Columns residuals = Finite(data, nameof(data));
        Columns terms = Finite(regressors, nameof(regressors));
        if (terms.Rows != residuals.Rows)
            throw new ArgumentException("The data and the regressors must have the same rows.", nameof(regressors));
        double[] rSquareds = Regression.RemoveFitted(
            residuals,
            terms,
            [.. Enumerable.Repeat(1.0, terms.Count)],
            new Execution()
        );
        return new RegressionResult(residuals.ToMatrix(), rSquareds);
    }

    /// <summary>The index after which scores stop improving; 0 if none is positive.</summary>
    /// <param name="scores">By iteration.</param>
    /// <param name="patience">Stop after this many scores in a row fail to improve on the peak.</param>
    /// <param name="minRelImprovement">The relative rise that counts as an improvement.</param>
    /// <param name="maxRelDiffFromMax">
    /// Do not stop while the peak is further than this, relatively, below the highest score.
    /// </param>
    public static int FindPeak(
        IEnumerable<double> scores,
        int patience = 2,
        double minRelImprovement = 0.05,
        double maxRelDiffFromMax = 0.5
    )
    {
        double[] all = [.. scores];
        if (all.Length == 0 || !all.All(double.IsFinite))
            throw new ArgumentException("Give at least one score, and only finite ones.", nameof(scores));
        ArgumentOutOfRangeException.ThrowIfLessThan(patience, 1);
        return Peak.Find(all, patience, minRelImprovement, maxRelDiffFromMax);
    }

    /// <summary>
    /// For each position, the hypergeometric tail P(H ≥ hits), kept at or above 2.2250738585072014e-308.
    /// </summary>
    public static double[] HypergeomPValues(long[] hits, long[] populations, long[] successes, long[] draws)
    {
        if (populations.Length != hits.Length || successes.Length != hits.Length || draws.Length != hits.Length)
            throw new ArgumentException("The four arrays must be equally long.");
        return
        [
            .. hits.Select(
                (k, i) =>
                    successes[i] >= 0 && draws[i] >= 0 && Math.Max(successes[i], draws[i]) <= populations[i]
                        ? Hypergeometric.TailOfAnySize(k, populations[i], successes[i], draws[i])
                        : throw new ArgumentException(
                            Invariant($"At position {i}, successes and draws must be from 0 to the population.")
                        )
            ),
        ];
    }

    /// <summary>The natural logarithm of n choose k.</summary>
    public static double LogBinomCoef(long n, long k) =>
        k >= 0 && k <= n
            ? Hypergeometric.LogBinomialCoefficient(n, k)
            : throw new ArgumentOutOfRangeException(nameof(k), k, "k must be from 0 to n.");

    /// <summary>Pools the counts of the scored features among those given, without pseudo-pairs.</summary>
    public static AggregatedScores ComputeAggregatedScores(IEnumerable<FeatureScore> scores)
    {
        FeatureScore[] rows = [.. scores.Where(row => row.IsScored)];
        if (rows.Length == 0)
            throw new ArgumentException("None of the features is scored.", nameof(scores));
        return new AggregatedScores(
            rows.Sum(row => (long)row.RefPairsAtK),
            rows.Sum(row => (long)row.PairsAtK),
            rows.Sum(row => (long)row.RefPairsTotal),
            rows.Sum(row => (long)row.PairsTotal)
        );
    }

    /// <summary>An annotation that puts all of the data's samples in one group.</summary>
    public static SampleAnnotation MakeDummySampAnn(FeatureMatrix data) =>
        new(data.RequireOrientation().SampleIds, data.SampleIds.Select(_ => SampleDesign.DefaultGroup));

    private static Columns Finite(Matrix<double> matrix, string name)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        var columns = Columns.From(matrix);
        return columns.Rows > 0 && Array.TrueForAll(columns.Values, double.IsFinite)
            ? columns
            : throw new ArgumentException("The matrix needs at least one row, and only finite values.", name);
    }
}
