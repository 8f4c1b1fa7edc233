namespace CorrAdjustNet;

/// <summary>
/// How many independent samples a pair's correlation rests on, when subjects have several. With b the share of a
/// feature's variance that lies between subjects, and w = 1 − b, unrelated features have
/// var r = b₁·b₂ / (degrees of freedom between) + w₁·w₂ / (degrees of freedom within).
/// </summary>
internal sealed class SubjectEffect
{
    private const int MostFeatures = 1000;
    private readonly double[] betweenShares;
    private readonly double betweenDegrees;
    private readonly double withinDegrees;
    private readonly double mostSamples;

    private SubjectEffect(GroupData group, int[][] subjects, Execution execution)
    {
        betweenShares = new double[group.Data.Count];
        execution.ForBlocks(group.Data.Count, Columns.Block, (start, end) =>
        {
            double[] between = new double[subjects.Length];
            double[] within = new double[group.Depth];
            for (int j = start; j < end; j++)
                betweenShares[j] = group.Undefined[j] ? 0 : Split(j, between, within);
        });

        int[] features = Array.FindAll(Spaced.Indices(group.Data.Count, MostFeatures), j => !group.Undefined[j]);
        var betweenParts = new Columns(subjects.Length, features.Length);
        var withinParts = new Columns(group.Depth, features.Length);
        foreach (var (n, feature) in features.Index())
            Split(feature, betweenParts[n], withinParts[n]);

        // The degrees of freedom that a correction has spent are charged in proportion.
        double unspent = (group.SampleSize - 1) / (group.Depth - 1);
        mostSamples = group.SampleSize;
        betweenDegrees = BetweenDegrees(betweenParts, group.IsAdjusted);
        withinDegrees =
            Math.Min(group.Depth - subjects.Length, Degrees(withinParts, subjects)) * (group.IsAdjusted ? unspent : 1);

        double Split(int feature, Span<double> between, Span<double> within)
        {
            group.Standardize(feature, within);
            foreach (var (s, rows) in subjects.Index())
            {
                double mean = 0;
                foreach (int row in rows)
                    mean += within[row] / rows.Length;
                foreach (int row in rows)
                    within[row] -= mean;
                between[s] = mean * Math.Sqrt(rows.Length);
            }
            return Math.Min(1, Vectors.SumOfSquares(between));
        }
    }

    /// <summary>That of two features which vary only between subjects, or else only within.</summary>
    public double FewestSamples =>
        Math.Min(mostSamples, 1 + (betweenShares.Max() < 0.2 ? withinDegrees : betweenDegrees));

    public static GroupData AddTo(GroupData group, Execution execution) =>
        group.Subjects is { } subjects
            ? group with
            {
                SubjectEffect = new SubjectEffect(group, subjects.Rows, execution),
            }
            : group;

    public double SampleSize(int first, int second)
    {
        double between = betweenShares[first] * betweenShares[second];
        double within = (1 - betweenShares[first]) * (1 - betweenShares[second]);
        return Math.Min(mostSamples, 1 + 1 / (between / betweenDegrees + within / withinDegrees));
    }

    /// <summary>
    /// Subjects with more samples weigh more. A correction also empties directions among the subjects, which only their
    /// likeness to each other shows. True co-expression adds to that likeness, so this errs on the safe side.
    /// </summary>
    private static double BetweenDegrees(Columns parts, bool isAdjusted)
    {
        int[] all = [.. Enumerable.Range(0, parts.Rows)];
        double byWeights =
            Degrees(parts, Array.ConvertAll(all, subject => new[] { subject })) * (all.Length - 1) / all.Length;
        return Math.Max(1, isAdjusted ? Math.Min(byWeights, Degrees(parts, [all])) : byWeights);
    }

    /// <summary>
    /// Satterthwaite's (tr C)² / Σ C², for the rows' Gram matrix C within each block.
    /// A time course has fewer than its samples.
    /// </summary>
    private static double Degrees(Columns parts, int[][] blocks)
    {
        Columns byRow = parts.Transpose();
        double trace = 0;
        double squares = 0;
        foreach (int[] block in blocks)
        {
            foreach (int row in block)
            {
                trace += Vectors.SumOfSquares(byRow[row]);
                squares += block.Sum(other => Math.Pow(Vectors.Dot(byRow[row], byRow[other]), 2));
            }
        }
        return squares > 0 ? trace * trace / squares : 1;
    }
}
