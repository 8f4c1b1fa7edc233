namespace CorrAdjustNet;

/// <summary>What a table's own text says of its rows: that they are decoys, or that it is no matrix at all.</summary>
internal static class TableLayout
{
    private const int FewestLevels = 4;
    private static readonly string[] DecoyPrefixes = ["REV__", "CON__", "rev_", "contam_", "DECOY_"];

    public static bool MarksDecoys(string heading) =>
        ((string[])["reverse", "decoy", "contaminant", "onlyidentifiedbysite"]).Any(Wording.Heading(heading).Contains);

    /// <summary>Search engines add reversed sequences and known contaminants, and mark them by a column or in the id.</summary>
    public static NumericTable WithoutDecoys(NumericTable table, string path)
    {
        TextColumn[] marks = Array.FindAll(table.Rows.Descriptions, column => MarksDecoys(column.Heading));
        int[] kept = [.. Enumerable.Range(0, table.Rows.Count).Where(row => !IsDecoy(row))];
        if (kept.Length == table.Rows.Count || 2 * kept.Length < table.Rows.Count && marks.Length == 0)
            return table;
        return table
            .SelectRows(kept)
            .Noting(
                $"{path}: left out {Wording.Count(table.Rows.Count - kept.Length, "row")} that it marks as decoys or contaminants."
            );

        bool IsDecoy(int row) =>
            marks.Any(column => column.Texts[row].ToUpperInvariant() is "+" or "TRUE" or "YES" or "1")
            || (
                table.Rows.Count > 5 * table.Columns.Count
                && DecoyPrefixes.Any(prefix => table.Rows.Ids[row].StartsWith(prefix, StringComparison.Ordinal))
            );
    }

    /// <summary>A long table has a row for each combination of a sample and a feature.</summary>
    public static void RefuseLong(NumericTable table, string path)
    {
        TableSide rows = table.Rows;
        int ids = rows.Ids.Distinct().Count();
        if (ids < FewestLevels || ids > rows.Count / FewestLevels)
            return;
        foreach (TextColumn other in rows.Descriptions)
        {
            long levels = other.Texts.Distinct().Count();
            bool areCrossed =
                2L * rows.Count >= ids * levels && rows.Ids.Zip(other.Texts).Distinct().Count() >= 0.9 * rows.Count;
            if (areCrossed && table.Columns.Count < Math.Max(ids, levels))
            {
                throw new CorrAdjustException(
                    $"{path} is a long table, with a row for each combination of {Wording.Quote(rows.Heading)} and {Wording.Quote(other.Heading)}. "
                        + $"Pivot it to a row for each feature and a column for each sample, as pivot_wider in R or pivot in pandas do."
                );
            }
        }
    }
}
