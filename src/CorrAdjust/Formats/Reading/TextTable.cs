namespace CorrAdjustNet;

/// <summary>A table of text, such as an annotation, with the line each row came from.</summary>
internal sealed record TextTable(string[] Header, string[][] Columns, int[]? Lines)
{
    public static TextTable Read(string path, Func<string, bool> isHeading) =>
        InputFile.ReadText(path, null, stream => Read(new LineReader(stream, path), isHeading));

    public static TextTable Read(LineReader lines, Func<string, bool> isHeading)
    {
        var reader = new TableReader(lines, isHeading);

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
                columns[c].Add(reader.Name(reader.Dialect.Indent + c));
            numbers.Add(reader.LineNumber);
        }

        return numbers.Count > 0
            ? new TextTable(reader.Header, [.. columns.Select(column => column.ToArray())], [.. numbers])
            : throw new CorrAdjustException(
                $"{lines.Path} has a header but no rows. Check that it was saved or copied in full."
            );
    }

    public string Place(int row) => Lines is null ? Invariant($"row {row + 1}") : Invariant($"line {Lines[row]}");
}
