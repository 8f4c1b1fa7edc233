using System.Globalization;

namespace CorrAdjustNet;

/// <summary>Named columns of string?, int?, long? or double; a null or a NaN is a missing value.</summary>
internal sealed class PlainTable
{
    public List<(string Name, Array Values)> Columns { get; } = [];

    public int RowCount => Columns[0].Values.Length;

    public PlainTable Text(string name, IEnumerable<string?> values) => Add(name, values.ToArray());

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
                : numbers[row].ToString(rounded ? "g4" : "g", CultureInfo.InvariantCulture),
            long[] counts when rounded => counts[row].ToString("N0", CultureInfo.InvariantCulture),
            Array other => Convert.ToString(other.GetValue(row), CultureInfo.InvariantCulture) ?? "",
        };

    public IEnumerable<object?> Row(int row) => Columns.Select(column => column.Values.GetValue(row));

    public void Write(string path) => TableFile.Write(path, (stream, separator) =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            writer.Write(TableFile.Line(Columns.Select(column => column.Name), separator));
            for (int row = 0; row < RowCount; row++)
            {
                for (int column = 0; column < Columns.Count; column++)
                {
                    writer.Write(
                        Columns[column].Values is string[]
                            ? CellText.Escape(Cell(row, column), separator)
                            : Cell(row, column)
                    );
                    writer.Write(column == Columns.Count - 1 ? '\n' : separator);
                }
            }
        });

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
