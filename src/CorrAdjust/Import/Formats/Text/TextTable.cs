namespace CorrAdjustNet;

/// <summary>A column of text, with an entry for each id on one side of a table.</summary>
internal sealed record TextColumn(string Heading, string[] Texts);

/// <summary>A table of text, such as an annotation, with the line each row came from.</summary>
internal sealed record TextTable(string[] Header, string[][] Columns, int[]? Lines)
{
    /// <summary>Whether its numbers were stored as numbers, so that their decimal mark is a point.</summary>
    public bool HasTypedNumbers { get; init; }

    /// <summary>A file with a header, which these headings help to find.</summary>
    public static TextTable Read(string path, System.Text.Encoding? encoding, params string[] headings) =>
        InputFile.Read(path, file =>
        {
            TableSource source = TableSource.Of(file, path, sheet: null, encoding, sheetOption: "");
            return Read(
                source,
                Dialect.Sniff(source, cell => headings.Select(Wording.Heading).Contains(Wording.Heading(cell)))
            );
        });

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

    /// <summary>−1 if absent.</summary>
    public int Find(string heading, Origin origin)
    {
        int exact = Array.IndexOf(Header, heading);
        if (
            exact >= 0
            && Array.LastIndexOf(Header, heading) is int last
            && !Columns[exact].SequenceEqual(Columns[last])
        )
        {
            throw new CorrAdjustException(
                $"{origin}: the heading {Wording.Quote(heading)} is repeated. Rename or remove one of the columns."
            );
        }

        if (exact >= 0 || Wording.Heading(heading).Length == 0)
            return exact;
        int[] alike =
        [
            .. Enumerable.Range(0, Header.Length).Where(c => Wording.Heading(Header[c]) == Wording.Heading(heading)),
        ];
        return alike.Length <= 1
            ? alike.FirstOrDefault(-1)
            : throw new CorrAdjustException(
                $"{origin}: {Wording.Few(alike.Select(c => Header[c]))} could each be the column "
                    + $"{Wording.Quote(heading)}. Rename all but one."
            );
    }

    public int Require(string heading, Origin origin) =>
        Find(heading, origin) is >= 0 and int column
            ? column
            : throw new CorrAdjustException(
                $"{origin} has no column {Wording.Quote(heading)}. Its columns are {Wording.Few(Header, 12)}."
            );

    public string Place(int row) => Lines is null ? Invariant($"row {row + 1}") : Invariant($"line {Lines[row]}");
}
