namespace CorrAdjustNet;

/// <summary>Finds where a sample sheet has the data's samples.</summary>
internal static class SheetIds
{
    /// <summary>The sheet with a row for each sample, and its column of ids. That is null if nothing matches.</summary>
    public static (TextTable Table, int? IdColumn) Find(TextTable table, Origin origin, Ids samples, Reporter reporter)
    {
        int[] exact = Array.ConvertAll(table.Columns, column => column.Where(samples.Has).Distinct().Count());
        int inHeader = table.Header.Distinct().Count(samples.Has);
        if (inHeader > Math.Max(1, exact.Max()))
        {
            reporter.Note($"{origin} has its samples in columns, so it is transposed.");
            return (Transposed(table), 0);
        }

        int[] found =
            exact.Max() == samples.Count ? exact : Array.ConvertAll(table.Columns, column => Matches(column, samples));
        int[] best = [.. Enumerable.Range(0, found.Length).Where(column => found[column] == found.Max())];
        int[] declared = Array.FindAll(best, column => KnownHeadings.IsSampleId(table.Header[column]));
        int ids = declared.FirstOrDefault(best[0]);

        // A few numbers of a trait may equal numeric ids by chance.
        if (found[ids] == 0 || (ids > 0 && 2 * found[ids] < Math.Min(samples.Count, table.Columns[ids].Length)))
            return (table, null);
        if (declared.Length == 0)
            RequireOneMeaning(table, origin, best, samples);
        if (samples.Has(table.Header[ids]) && !table.Columns[ids].Contains(table.Header[ids]))
        {
            throw new CorrAdjustException(
                $"{origin}: its first row is the sample {Wording.Quote(table.Header[ids])}, so it has no header. "
                    + $"Add a first row that names the columns, such as \"sample\" and \"group\"."
            );
        }
        if (ids > 0 && declared.Length == 0)
            reporter.Note($"{origin}: the samples' ids are in the column {Wording.Quote(table.Header[ids])}.");
        return (table, ids);
    }

    /// <summary>A label that recurs, such as "control", starts many ids and is none.</summary>
    private static int Matches(string[] column, Ids samples)
    {
        string[] present = Array.FindAll(column, cell => cell.Length > 0);
        var ids = new Ids(present.Distinct(), "");
        int matches = SamplePaths.Resolve(samples, ids).Where(ids.Has).Distinct().Count();
        return 2 * ids.Count > present.Length || samples.Any(ids.Has) ? matches : 0;
    }

    private static void RequireOneMeaning(TextTable table, Origin origin, int[] columns, Ids samples)
    {
        string[] first = table.Columns[columns[0]];
        if (
            columns.Any(column =>
                table.Columns[column].Where((cell, row) => samples.Has(cell) && cell != first[row]).Any()
            )
        )
        {
            throw new CorrAdjustException(
                $"{origin}: the columns {Wording.Few(columns.Select(column => table.Header[column]))} each hold the samples' ids, in different rows. "
                    + $"Name the right one ({Option("WithIdColumn")})."
            );
        }
    }

    private static TextTable Transposed(TextTable table)
    {
        IEnumerable<TextColumn> variables = table
            .Columns[0]
            .Select((name, row) => new TextColumn(name, [.. table.Columns.Skip(1).Select(column => column[row])]));
        return TextTable.Of([new(table.Header[0], table.Header[1..]), .. variables]) with
        {
            HasTypedNumbers = table.HasTypedNumbers,
        };
    }
}
