namespace CorrAdjustNet;

/// <summary>A column of text, with an entry for each id on one side of a table.</summary>
internal sealed record TextColumn(string Heading, string[] Texts);

/// <summary>A table of text, such as an annotation, with the line each row came from.</summary>
internal sealed record TextTable(string[] Header, string[][] Columns, int[]? Lines)
{
    /// <summary>Whether its numbers were stored as numbers, so that their decimal mark is a point.</summary>
    public bool HasTypedNumbers { get; init; }

    public static TextTable Read(TableSource source, Dialect dialect)
    {
        var reader = new TableReader(source, dialect);

        List<string>[] columns = [.. reader.Header.Select(_ => new List<string>())];
        List<int> numbers = [];
        while (reader.Next())
        {
            if (numbers.Count == Limits.IdsPerAxis)
            {
                throw reader.Error(
                    $"more than the limit of {Limits.IdsPerAxis:N0} rows. Keep only the rows that the data needs."
                );
            }
            for (int c = 0; c < columns.Length; c++)
                columns[c].Add(reader.Name(c));
            numbers.Add(reader.Line);
        }

        return numbers.Count > 0
            ? new TextTable(reader.Header, [.. columns.Select(column => column.ToArray())], [.. numbers])
            {
                HasTypedNumbers = source is Workbook,
            }
            : throw new CorrAdjustException(
                $"{source.Path} has a header but no rows. Check that it was saved or copied in full."
            );
    }

    public static TextTable Of(TextColumn[] columns) =>
        new([.. columns.Select(column => column.Heading)], [.. columns.Select(column => column.Texts)], null);

    public string Place(int row) => Lines is null ? Invariant($"row {row + 1}") : Invariant($"line {Lines[row]}");
}
