namespace CorrAdjustNet;

/// <summary>One row of a <see cref="FitTable"/>.</summary>
public sealed class FitTableRow
{
    private readonly Ids columns;

    internal FitTableRow(string label, Ids columns, double[] values)
    {
        Label = label;
        this.columns = columns;
        Values = values;
    }

    /// <summary>What the row is about, such as a level or a step.</summary>
    public string Label { get; }

    internal double[] Values { get; }

    /// <summary>The number in one of <see cref="FitTable.Columns"/>.</summary>
    public double this[string column] =>
        columns.Has(column)
            ? Values[columns.IndexOf(column)]
            : throw new KeyNotFoundException($"No column {Wording.Quote(column)}.");

    /// <summary>The label and the numbers.</summary>
    public override string ToString() =>
        $"{Label}: {string.Join(", ", columns.Zip(Values, (name, value) => Invariant($"{name} {value:g4}")))}";
}

/// <summary>How a <see cref="FitTable"/> is shown.</summary>
/// <param name="Title">Of the figure.</param>
/// <param name="Caption">For the report.</param>
/// <param name="Panels">Each panel's axis label, with the columns drawn in it.</param>
/// <param name="Chosen">The row that a search chose, which makes the figure a curve; −1 makes it bars.</param>
internal sealed record FitChart(
    string Title,
    string Caption,
    (string Axis, string[] Columns)[] Panels,
    int Chosen = -1
) { }

/// <summary>
/// A table that a method adds to a fit, such as the levels that it tried: the file <c>&lt;name&gt;.tsv</c>.
/// </summary>
public sealed class FitTable : ResultTable<FitTableRow>
{
    private readonly Ids columns;

    /// <param name="name">Of its files.</param>
    /// <param name="headings">That of the labels, then those of the numbers.</param>
    /// <param name="rows">At least one.</param>
    /// <param name="chart">Its figure.</param>
    internal FitTable(string name, string[] headings, IEnumerable<(string Label, double[] Values)> rows, FitChart chart)
        : this(name, headings[0], new Ids(headings.Skip(1), name), rows, chart) { }

    private FitTable(
        string name,
        string labelHeading,
        Ids columns,
        IEnumerable<(string Label, double[] Values)> rows,
        FitChart chart
    )
        : base(rows.Select(row => new FitTableRow(row.Label, columns, row.Values)))
    {
        Name = name;
        LabelHeading = labelHeading;
        this.columns = columns;
        Chart = chart;
    }

    /// <summary>Such as <c>levels</c>.</summary>
    public string Name { get; }

    /// <summary>The headings of the numbers.</summary>
    public IReadOnlyList<string> Columns => columns;

    internal string LabelHeading { get; }

    internal FitChart Chart { get; }

    internal override PlainTable ToTable()
    {
        PlainTable table = new PlainTable().Text(LabelHeading, this.Select(row => row.Label));
        foreach (string column in columns)
            table.Number(column, this.Select(row => row[column]));
        return table;
    }
}
