namespace CorrAdjustNet;

/// <summary>Annotations repeat an id for each transcript, or each lane.</summary>
internal static class RepeatedRows
{
    /// <summary>The distinct values that are not missing.</summary>
    public static string Join(IEnumerable<string> cells) =>
        string.Join(Spellings.Also, cells.Where(cell => !NumberReader.IsMissing(cell)).Distinct());

    /// <summary>One row for each id, and the cells in which an id's rows disagree.</summary>
    public static (TextTable Table, HashSet<(int Column, int Row)> Conflicts) Merge(
        TextTable table,
        int idColumn,
        bool skipsEmptyIds
    )
    {
        string[] ids = table.Columns[idColumn];
        int[][] groups = [.. Grouping.Of(ids).Rows.Where(rows => !skipsEmptyIds || ids[rows[0]].Length > 0)];
        HashSet<(int, int)> conflicts = [];
        if (groups.Length == ids.Length || groups.Length == 0)
            return (table, conflicts);

        string[][] columns =
        [
            .. table.Columns.Select(
                (cells, column) => groups.Select((rows, row) => Merged(cells, rows, (column, row))).ToArray()
            ),
        ];
        int[]? lines = table.Lines is null ? null : Array.ConvertAll(groups, rows => table.Lines[rows[0]]);
        return (new TextTable(table.Header, columns, lines), conflicts);

        string Merged(string[] cells, int[] rows, (int, int) place)
        {
            if (Array.TrueForAll(rows, row => cells[row] == cells[rows[0]]))
                return cells[rows[0]];
            string[] present =
            [
                .. rows.Select(row => cells[row]).Where(cell => !NumberReader.IsMissing(cell)).Distinct(),
            ];
            if (present.Length > 1)
                conflicts.Add(place);
            return Join(present);
        }
    }
}
