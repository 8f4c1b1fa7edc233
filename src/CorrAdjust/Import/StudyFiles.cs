namespace CorrAdjustNet;

/// <summary>A row of the table of studies. Its paths are ready to be opened.</summary>
internal sealed record StudyFiles(string Name, string Data, string? Model, string? Samples, string? Group)
{
    private static readonly string[] Headings = ["study", "data", "model", "samples", "group"];

    /// <summary>Makes sure that every file is there, before any is read.</summary>
    public static StudyFiles[] Read(string path, System.Text.Encoding? encoding)
    {
        var origin = Origin.OfFile(path);
        TextTable table = TextTable.Read(path, encoding, Headings);
        var names = new Ids(table.Columns[table.Require("study", origin)], path, table.Place);
        table.Require("data", origin);
        RefuseMisspelt(table, origin);
        return [.. names.Select(Row)];

        StudyFiles Row(string name, int row) =>
            new(
                name,
                PathIn("data", row)
                    ?? throw new CorrAdjustException(
                        $"{path}, {table.Place(row)}: the study {Wording.Quote(name)} has no data. Give its file."
                    ),
                PathIn("model", row),
                PathIn("samples", row),
                Cell("group", row)
            );

        string? Cell(string heading, int row) =>
            table.Find(heading, origin) is >= 0 and int column
            && table.Columns[column][row] is not ("" or "NA") and var cell
                ? cell
                : null;

        string? PathIn(string heading, int row)
        {
            if (Cell(heading, row) is not { } cell)
                return null;

            string full = Path.Combine(Path.GetDirectoryName(path) ?? "", cell);
            return Path.Exists(full)
                ? full
                : throw new CorrAdjustException(
                    $"{path}, {table.Place(row)}, column {Wording.Quote(heading)}: there is no {Wording.Printable(full)}. "
                        + $"Give a path from the folder of this table, or a full one."
                );
        }
    }

    /// <summary>A column "models" or "sample" that went unread would silently change the result.</summary>
    private static void RefuseMisspelt(TextTable table, Origin origin)
    {
        foreach (string missing in Headings.Where(heading => table.Find(heading, origin) < 0))
        {
            if (
                Array.Find(table.Header, heading =>
                    Wording.Heading(heading).StartsWith(missing[..^1], StringComparison.Ordinal)
                    && !heading.Any(char.IsWhiteSpace)
                ) is
                { } alike
            )
            {
                throw new CorrAdjustException(
                    $"{origin} has a column {Wording.Quote(alike)}, but none {Wording.Quote(missing)}. Rename it to that, or to something else."
                );
            }
        }
    }
}
