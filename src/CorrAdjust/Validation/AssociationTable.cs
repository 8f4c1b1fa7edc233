namespace CorrAdjustNet;

/// <summary>
/// One PC tested against one variable: by Pearson's correlation for numbers, by one-way ANOVA for categories.
/// </summary>
public sealed class Association
{
    internal Association(
        int pc,
        string variable,
        int samples,
        double correlation,
        double rSquared,
        double pValue,
        double adjusted
    )
    {
        PC = pc;
        Variable = variable;
        SampleCount = samples;
        Correlation = correlation;
        RSquared = rSquared;
        PValue = pValue;
        AdjustedPValue = adjusted;
    }

    /// <summary>The PC, from 0.</summary>
    public int PC { get; }

    /// <summary>The column of the sample annotation.</summary>
    public string Variable { get; }

    /// <summary>The samples whose value is not missing.</summary>
    public int SampleCount { get; }

    /// <summary>Pearson's r; NaN for a categorical variable.</summary>
    public double Correlation { get; }

    /// <summary>The share of the PC's variance that the variable explains.</summary>
    public double RSquared { get; }

    /// <summary>Two-sided for a correlation.</summary>
    public double PValue { get; }

    /// <summary>Benjamini-Hochberg, over the whole table.</summary>
    public double AdjustedPValue { get; }
}

/// <summary>
/// Every candidate PC against every testable column of the sample annotation: the table <c>associations.tsv</c>.
/// </summary>
public sealed class AssociationTable : ResultTable<Association>
{
    internal AssociationTable(IEnumerable<Association> rows)
        : base(rows) { }

    /// <summary>
    /// Null if no column can be tested. Constant columns cannot, nor categories that hardly repeat, such as ids.
    /// </summary>
    internal static AssociationTable? Test(
        FeatureMatrix scores,
        SampleAnnotation? samples,
        IReadOnlyList<string> categorical
    )
    {
        if (samples is null)
            return null;
        int[] rows = samples.RowsOf(scores);
        List<Association> tests = [];
        foreach (
            SampleVariable variable in samples.ExtraColumns.Keys.Select(name => new SampleVariable(
                samples,
                samples.Table.Require(name),
                rows
            ))
        )
        {
            int[] present = variable.Present;
            bool isNumeric = variable.IsNumeric && !CovariateDesign.IsDeclaredCategorical(variable, categorical);
            Grouping levels = Grouping.Of(present.Select(i => variable.Texts[i]));
            if (present.Length < 3 || levels.Count < 2 || (!isNumeric && 2 * levels.Count > present.Length))
                continue;
            double[] numbers = Array.ConvertAll(present, i => variable.Numbers[i]);
            double[] pc = new double[present.Length];
            Vectors.Centre(numbers);
            for (int k = 0; k < scores.FeatureCount; k++)
            {
                double total = scores.Values.GatherCentred(k, present, pc);
                double r = isNumeric
                    ? Math.Clamp(Vectors.Dot(pc, numbers) / Math.Sqrt(total * Vectors.SumOfSquares(numbers)), -1, 1)
                    : double.NaN;
                double share = isNumeric
                    ? r * r
                    : Math.Min(1, levels.Rows.Sum(level => Math.Pow(level.Sum(i => pc[i]), 2) / level.Length) / total);
                if (double.IsNaN(share))
                    continue;
                double pValue = isNumeric
                    ? Significance.OfCorrelation(r, present.Length)
                    : Significance.OfVarianceExplained(share, levels.Count, present.Length);
                tests.Add(new Association(k, variable.Name, present.Length, r, share, pValue, double.NaN));
            }
        }

        double[] adjusted = Significance.Adjust([.. tests.Select(test => test.PValue)]);
        return tests.Count == 0
            ? null
            : new AssociationTable(
                tests
                    .Select(
                        (test, n) =>
                            new Association(
                                test.PC,
                                test.Variable,
                                test.SampleCount,
                                test.Correlation,
                                test.RSquared,
                                test.PValue,
                                adjusted[n]
                            )
                    )
                    .OrderBy(test => test.PC)
            );
    }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Whole("PC", this.Select(row => (int?)row.PC))
            .Text("variable", this.Select(row => row.Variable))
            .Text("test", this.Select(row => double.IsNaN(row.Correlation) ? "anova" : "correlation"))
            .Whole("samples", this.Select(row => (int?)row.SampleCount))
            .Number("correlation", this.Select(row => row.Correlation))
            .Number("rsquared", this.Select(row => row.RSquared))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue));
}
