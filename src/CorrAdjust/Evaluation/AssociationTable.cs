namespace CorrAdjustNet;

/// <summary>
/// One PC tested against one variable: by Pearson's correlation for numbers or two levels, and otherwise by one-way ANOVA.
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

    /// <summary>Pearson's r; NaN for a variable of more than two categories.</summary>
    public double Correlation { get; }

    /// <summary>Of two levels, the one that counts as 1 in the correlation: the later in the alphabet. Otherwise null.</summary>
    public string? PositiveLevel => Levels?[1];

    /// <summary>Of two levels, the one whose samples have the higher mean. Otherwise null.</summary>
    public string? HigherIn => Levels?[Correlation > 0 ? 1 : 0];

    /// <summary>The share of the PC's variance that the variable explains.</summary>
    public double RSquared { get; }

    /// <summary>Two-sided for a correlation.</summary>
    public double PValue { get; }

    /// <summary>Benjamini-Hochberg, over the whole table.</summary>
    public double AdjustedPValue { get; }

    /// <summary>"between subjects" or "within subjects", if subjects have several samples. Otherwise null.</summary>
    public string? Compared { get; private init; }

    internal string[]? Levels { get; init; }

    internal Association Adjusted(double adjusted) =>
        new(PC, Variable, SampleCount, Correlation, RSquared, PValue, adjusted)
        {
            Levels = Levels,
            Compared = Compared,
        };

    internal Association Described(int pc, int samples, string[]? levels, string compared) =>
        new(pc, Variable, samples, Correlation, RSquared, PValue, AdjustedPValue)
        {
            Levels = levels,
            Compared = compared,
        };

    /// <summary>The PC, the variable and the test.</summary>
    public override string ToString() =>
        Invariant($"PC {PC}, {Variable}: R² {RSquared:0.00}, padj {AdjustedPValue:g2}");
}

/// <summary>
/// Every candidate PC against every testable column of the sample annotation: the table <c>associations.tsv</c>.
/// </summary>
public sealed class AssociationTable : ResultTable<Association>
{
    internal AssociationTable(IEnumerable<Association> rows)
        : base(rows) { }

    /// <summary>Null if there is nothing to test.</summary>
    internal static AssociationTable? Test(Columns scores, TestableVariable[] variables)
    {
        Association[] tests =
        [
            .. variables
                .SelectMany(variable =>
                    Enumerable
                        .Range(0, scores.Count)
                        .Where(pc => !double.IsNaN(scores[pc][0]))
                        .Select(pc => variable.Test(scores, pc))
                )
                .OfType<Association>(),
        ];
        return tests.Length == 0 ? null : Adjusting(tests);
    }

    /// <summary>Adjusts the p-values over all of these tests.</summary>
    internal static AssociationTable Adjusting(Association[] tests)
    {
        double[] adjusted = BenjaminiHochberg.Adjust(Array.ConvertAll(tests, test => test.PValue));
        return new AssociationTable(tests.Select((test, n) => test.Adjusted(adjusted[n])).OrderBy(test => test.PC));
    }

    internal override PlainTable ToTable() => WithTests(new PlainTable().Whole("PC", this.Select(row => (int?)row.PC)));

    internal PlainTable WithTests(PlainTable labels) =>
        labels
            .Text("variable", this.Select(row => row.Variable))
            .Text("test", this.Select(row => double.IsNaN(row.Correlation) ? "anova" : "correlation"))
            .Whole("samples", this.Select(row => (int?)row.SampleCount))
            .Number("correlation", this.Select(row => row.Correlation))
            .Number("rsquared", this.Select(row => row.RSquared))
            .Number("pvalue", this.Select(row => row.PValue))
            .Number("padj", this.Select(row => row.AdjustedPValue))
            .Text("positive_level", this.Select(row => row.PositiveLevel))
            .Text("higher_in", this.Select(row => row.HigherIn))
            .Text("compared", this.Select(row => row.Compared));
}
