using System.Globalization;
using Microsoft.Data.Analysis;

namespace CorrAdjustNet;

/// <summary>Named columns of string?, int?, long? or double; a null or a NaN is a missing value.</summary>
internal sealed class PlainTable
{
    public List<(string Name, Array Values)> Columns { get; } = [];

    public int RowCount => Columns[0].Values.Length;

    public PlainTable Text(string name, IEnumerable<string?> values) => Add(name, values.ToArray());

    /// <summary>A heading that is taken gets a suffix.</summary>
    public PlainTable Texts(IReadOnlyDictionary<string, IReadOnlyList<string>> further)
    {
        foreach (var (heading, values) in further)
            Text(Columns.Exists(column => column.Name == heading) ? heading + "_2" : heading, values);
        return this;
    }

    public PlainTable Whole(string name, IEnumerable<int?> values) => Add(name, values.ToArray());

    public PlainTable Long(string name, IEnumerable<long> values) => Add(name, values.ToArray());

    public PlainTable Number(string name, IEnumerable<double> values) => Add(name, values.ToArray());

    /// <summary>
    /// Numbers of single precision and at most 1, such as correlations, without the digits that mean nothing.
    /// </summary>
    public PlainTable Singles(string name, IEnumerable<float> values) =>
        Number(name, values.Select(value => Math.Round(value, 7)));

    /// <summary>A cell as text; numbers in full, or to four digits for people to read.</summary>
    public string Cell(int row, int column, bool rounded = false) =>
        Columns[column].Values switch
        {
            double[] numbers => double.IsNaN(numbers[row])
                ? ""
                : (rounded ? numbers[row] + 0.0 : numbers[row]).ToString(
                    rounded ? "g4" : "g",
                    CultureInfo.InvariantCulture
                ),
            long[] counts when rounded => counts[row].ToString("N0", CultureInfo.InvariantCulture),
            string?[] texts => texts[row] ?? "",
            int?[] numbers => numbers[row]?.ToString(CultureInfo.InvariantCulture) ?? "",
            Array other => Convert.ToString(other.GetValue(row), CultureInfo.InvariantCulture) ?? "",
        };

    public IEnumerable<object?> Row(int row) => Columns.Select(column => column.Values.GetValue(row));

    public DataFrame ToDataFrame() =>
        new(
            Columns.Select(
                DataFrameColumn (column) =>
                    column.Values switch
                    {
                        double[] numbers => new DoubleDataFrameColumn(
                            column.Name,
                            numbers.Select(number => double.IsNaN(number) ? (double?)null : number)
                        ),
                        int?[] numbers => new Int32DataFrameColumn(column.Name, numbers),
                        long[] numbers => new Int64DataFrameColumn(column.Name, numbers),
                        Array texts => new StringDataFrameColumn(column.Name, (string[])texts),
                    }
            )
        );

    private PlainTable Add(string name, Array values)
    {
        Columns.Add((name, values));
        return this;
    }

    public PlainTable Renamed(Func<string, string> rename)
    {
        var renamed = new PlainTable();
        foreach (var (name, values) in Columns)
            renamed.Add(rename(name), values);
        return renamed;
    }
}
