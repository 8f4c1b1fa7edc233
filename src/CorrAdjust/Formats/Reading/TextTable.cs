namespace CorrAdjustNet;

/// <summary>A table of text, such as an annotation, with the line each row came from.</summary>
internal sealed record TextTable(string[] Header, string[][] Columns, int[]? Lines)
{
    public static TextTable Read(string path, Func<string, bool> isHeading) => InputFile.ReadText(path, null, stream =>
        {
            var reader = new TableReader(new LineReader(stream, path), isHeading);
            List<string>[] columns = [.. reader.Header.Select(_ => new List<string>())];
            List<int> lines = [];
            while (reader.Next())
            {
                if (lines.Count == Limits.IdsPerAxis)
                {
                    throw reader.Error(
                        $"more than the limit of {Limits.IdsPerAxis:N0} rows. Keep only the rows that the data needs."
                    );
                }
                for (int c = 0; c < columns.Length; c++)
                    columns[c].Add(reader.Name(reader.Dialect.Indent + c));
                lines.Add(reader.LineNumber);
            }

            return lines.Count > 0
                ? new TextTable(reader.Header, [.. columns.Select(column => column.ToArray())], [.. lines])
                : throw new CorrAdjustException(
                    $"{path} has a header but no rows. Check that it was saved or copied in full."
                );
        });

    public string Place(int row) => Lines is null ? Invariant($"row {row + 1}") : Invariant($"line {Lines[row]}");
}
