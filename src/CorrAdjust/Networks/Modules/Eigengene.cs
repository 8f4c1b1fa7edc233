namespace CorrAdjustNet;

/// <summary>The first principal component of a module's standardised features (Langfelder and Horvath 2007).</summary>
/// <param name="Values">By sample of the group, with variance 1, and signed to rise with the features' mean.</param>
/// <param name="VarianceExplained">Its share of the standardised features' variance.</param>
/// <param name="Correlations">Each member's with it, of the group's kind; NaN for one that the group lacks.</param>
internal sealed record Eigengene(double[] Values, double VarianceExplained, double[] Correlations)
{
    public static Eigengene Of(int[] module, AlignedGroup study, Execution execution)
    {
        GroupData group = study.Group;
        int[] members = [.. module.Where(study.Has).Select(feature => study.Own[feature])];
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
        var products = new Queue<double>(Products(ofKind, direction));
        double[] correlations = Array.ConvertAll(module, feature =>
            study.Has(feature) ? Math.Clamp(products.Dequeue(), -1, 1) : double.NaN
        );
        return new Eigengene(values, eigen.Values[0] / members.Length, correlations);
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
