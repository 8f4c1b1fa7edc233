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

    internal Association Adjusted(double adjusted) =>
        new(PC, Variable, SampleCount, Correlation, RSquared, PValue, adjusted);
}

/// <summary>
/// Every candidate PC against every testable column of the sample annotation: the table <c>associations.tsv</c>.
/// </summary>
public sealed class AssociationTable : ResultTable<Association>
{
    internal static readonly Section Section = new("associations", 1);

    internal AssociationTable(IEnumerable<Association> rows)
        : base(rows) { }

    /// <summary>
    /// Null if no column can be tested. Constant columns cannot, nor categories that hardly repeat, such as ids.
    /// </summary>
    internal static AssociationTable? Test(
        Columns scores,
        FeatureMatrix data,
        SampleAnnotation? samples,
        IReadOnlyList<string> categorical
    )
    {
        if (samples is null)
            return null;
        int[] rows = samples.RowsOf(data);
        Association[] tests =
        [
            .. samples
                .ExtraColumns.Keys.Select(name => new SampleVariable(samples, samples.Table.Require(name), rows))
                .SelectMany(variable =>
                    Test(scores, variable, isNumeric: variable.IsNumeric && !variable.IsAmong(categorical))
                ),
        ];
        if (tests.Length == 0)
            return null;

        double[] adjusted = BenjaminiHochberg.Adjust(Array.ConvertAll(tests, test => test.PValue));
        return new AssociationTable(tests.Select((test, n) => test.Adjusted(adjusted[n])).OrderBy(test => test.PC));
    }

    internal static AssociationTable Read(ModelReader file, int candidates) =>
        new(
            file.List(() =>
                new Association(
                    pc: file.Index(candidates),
                    variable: file.Text(),
                    samples: file.ReadInt32(),
                    correlation: file.ReadDouble(),
                    rSquared: file.ReadDouble(),
                    pValue: file.ReadDouble(),
                    adjusted: file.ReadDouble()
                )
            )
        );

    internal void Write(ModelWriter file) => file.List(this, row =>
        {
            file.Write(row.PC);
            file.Text(row.Variable);
            file.Write(row.SampleCount);
            file.Write(row.Correlation);
            file.Write(row.RSquared);
            file.Write(row.PValue);
            file.Write(row.AdjustedPValue);
        });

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

    /// <summary>One variable against each column of scores, without adjustment.</summary>
    private static IEnumerable<Association> Test(Columns scores, SampleVariable variable, bool isNumeric)
    {
        int[] present = variable.Present;
        int count = present.Length;
        Grouping levels = Grouping.Of(present.Select(i => variable.Texts[i]));
        bool hardlyRepeats = !isNumeric && 2 * levels.Count > count;
        if (count < 3 || levels.Count < 2 || hardlyRepeats)
            yield break;

        double[] numbers = Array.ConvertAll(present, i => variable.Numbers[i]);
        Vectors.Centre(numbers);
        double[] pc = new double[count];
        for (int k = 0; k < scores.Count; k++)
        {
            double total = scores.GatherCentred(k, present, pc);
            if (isNumeric)
            {
                double r = Math.Clamp(
                    Vectors.Dot(pc, numbers) / Math.Sqrt(total * Vectors.SumOfSquares(numbers)),
                    -1,
                    1
                );
                if (!double.IsNaN(r))
                    yield return Result(k, r, r * r, Significance.OfCorrelation(r, count));
                continue;
            }

            double between = levels.Rows.Sum(level => Math.Pow(level.Sum(i => pc[i]), 2) / level.Length);
            double share = Math.Min(1, between / total);
            if (!double.IsNaN(share))
                yield return Result(k, double.NaN, share, Significance.OfVarianceExplained(share, levels.Count, count));
        }

        Association Result(int k, double r, double share, double pValue) =>
            new(k, variable.Name, count, r, share, pValue, double.NaN);
    }
}
