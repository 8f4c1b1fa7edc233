namespace CorrAdjustNet;

/// <summary>The first principal component of a module's standardised features (Langfelder and Horvath 2007).</summary>
/// <param name="Values">By sample of the group, with variance 1, and signed to rise with the features' mean.</param>
/// <param name="VarianceExplained">Its share of the standardised features' variance.</param>
/// <param name="Correlations">Each member's with it, of the group's kind.</param>
internal sealed record Eigengene(double[] Values, double VarianceExplained, double[] Correlations)
{
    public static Eigengene Of(int[] members, GroupData group, Execution execution)
    {
        Columns standardised = Standardised(members, group with { Kind = CorrelationKind.Pearson });
        bool isWide = standardised.Rows <= standardised.Count;
        var eigen = new SymmetricEigen(GramMatrix.Lower(standardised, ofRows: isWide, execution), execution);
        Columns leading = eigen.LeadingVectors(1, execution);
        double[] values = isWide ? leading.Values : standardised.Times(leading, execution).Values;

        double agreement = Products(standardised, values).Sum();
        double deviation = Math.Sqrt(Vectors.SumOfSquares(values) / (values.Length - 1));
        Vectors.Scale(values, Math.CopySign(1 / deviation, agreement));

        double[] direction = [.. values];
        group.Kind.Standardize(direction);
        Columns ofKind = group.Kind == CorrelationKind.Pearson ? standardised : Standardised(members, group);
        double[] correlations = Array.ConvertAll(Products(ofKind, direction), r => Math.Clamp(r, -1, 1));
        return new Eigengene(values, eigen.Values[0] / members.Length, correlations);
    }

    /// <summary>
    /// The module in other data, with variance 1: the sum of its standardised features, each weighted by its correlation
    /// with the eigengene.
    /// </summary>
    public double[] ActivityIn(int[] members, GroupData other)
    {
        Columns standardised = Standardised(members, other with { Kind = CorrelationKind.Pearson });
        double[] activity = new double[other.Depth];
        for (int n = 0; n < members.Length; n++)
            Vectors.AddScaled(activity, Correlations[n], standardised[n]);
        Vectors.Scale(activity, 1 / Math.Sqrt(Vectors.SumOfSquares(activity) / (activity.Length - 1)));
        return activity;
    }

    private static Columns Standardised(int[] members, GroupData group)
    {
        var columns = new Columns(group.Depth, members.Length);
        for (int n = 0; n < members.Length; n++)
            group.Standardize(members[n], columns[n]);
        return columns;
    }

    private static double[] Products(Columns columns, double[] vector) =>
        [.. Enumerable.Range(0, columns.Count).Select(n => Vectors.Dot(columns[n], vector))];
}
