namespace CorrAdjustNet;

/// <summary>Rows sorted into named groups, in the order the rows first show them.</summary>
internal sealed record Grouping(string[] Names, int[][] Rows, int[] GroupOf)
{
    public int Count => Names.Length;

    public Grouping Select(int[] rows) => Of(rows.Select(row => Names[GroupOf[row]]));

    /// <summary>The rows of each of these groups within each of the other's.</summary>
    public int[][] Within(Grouping other) =>
        [.. Rows.SelectMany(rows => rows.GroupBy(row => other.GroupOf[row], (_, cell) => cell.ToArray()))];

    public static Grouping Of(IEnumerable<string> labels)
    {
        OrderedDictionary<string, List<int>> groups = [];
        List<int> groupOf = [];
        foreach (string label in labels)
        {
            if (!groups.TryGetValue(label, out List<int>? rows, out int group))
            {
                group = groups.Count;
                rows = [];
                groups[label] = rows;
            }
            rows.Add(groupOf.Count);
            groupOf.Add(group);
        }

        return new Grouping([.. groups.Keys], [.. groups.Values.Select(rows => rows.ToArray())], [.. groupOf]);
    }
}
