namespace CorrAdjustNet;

/// <summary>Features may arrive with repeated or empty ids. Samples may not.</summary>
internal static class RepeatedIds
{
    /// <summary>A guess, which a model checks once it knows which side the samples are on.</summary>
    public static bool RowsMayBeFeatures(NumericTable table)
    {
        string heading = table.Rows.Heading;
        bool namesGenes = KnownHeadings.IsFeatureId(heading) && Wording.Heading(heading) is not ("id" or "name");
        bool isLonger = table.Rows.Count > table.Columns.Count && !KnownHeadings.IsSampleId(heading);
        return table.FeaturesInRows ?? (namesGenes || isLonger);
    }

    public static bool ColumnsMayBeFeatures(NumericTable table) =>
        table.FeaturesInRows is { } inRows
            ? !inRows
            : table.Columns.Count > table.Rows.Count || KnownHeadings.IsSampleId(table.Rows.Heading);

    /// <summary>A repeat becomes TP53#2, and an empty id unnamed#1.</summary>
    public static ImportedSide MakeDistinct(TableSide side, string path, bool mayBeFeatures)
    {
        string? flaw = FirstFlaw(side, path);
        if (flaw is null)
            return new ImportedSide(new Ids(side.Ids, path), side, null);
        if (!mayBeFeatures)
            throw new CorrAdjustException($"{flaw}");

        HashSet<string> given = [.. side.Ids];
        Dictionary<string, int> seen = [];
        return new ImportedSide(new Ids(side.Ids.Select(Distinguish), path), side, flaw);

        string Distinguish(string id)
        {
            string stem = id.Length > 0 ? id : "unnamed";
            while (true)
            {
                int count = seen[stem] = seen.GetValueOrDefault(stem) + 1;
                string distinct = count == 1 && id.Length > 0 ? id : Invariant($"{stem}#{count}");
                if (distinct == id || !given.Contains(distinct))
                    return distinct;
            }
        }
    }

    public static IEnumerable<string> Notes(ImportedSide side, string path)
    {
        string[] renamed = side.Flaw is null ? [] : [.. side.Ids.Where((id, n) => id != side.Given.Ids[n])];
        if (renamed.Length > 0)
        {
            yield return $"{path}: {Wording.Count(renamed.Length, "feature")} with a repeated or empty id stay separate, "
                + $"as {Wording.Few(renamed, 5)}. {Option("Duplicates", DuplicateFeatures.Sum)} merges repeats.";
        }
    }

    /// <summary>Merges the features that share an id. Those without one stay separate.</summary>
    public static NumericTable Merge(NumericTable table, string path, DuplicateFeatures how)
    {
        if (how == DuplicateFeatures.Separate)
            return table;
        bool rowsRepeat = table.Rows.Ids.Distinct().Count() < table.Rows.Count;
        bool inRows = RowsMayBeFeatures(table) && (rowsRepeat || !ColumnsMayBeFeatures(table));

        TableSide side = inRows ? table.Rows : table.Columns;
        int[][] sharers = Grouping.Of(side.Ids.Select((id, n) => id.Length > 0 ? id : Invariant($"\0{n}"))).Rows;
        if (sharers.Length == side.Count || !(inRows || ColumnsMayBeFeatures(table)))
            return table;

        int[] kept = Array.ConvertAll(sharers, group => how == DuplicateFeatures.Sum ? group[0] : group.MaxBy(MeanOf));
        int samples = inRows ? table.Columns.Count : table.Rows.Count;
        foreach (int[] group in sharers.Where(group => how == DuplicateFeatures.Sum && group.Length > 1))
        {
            for (int sample = 0; sample < samples; sample++)
            {
                double[] measured = [.. group.Select(feature => Cell(feature, sample)).Where(double.IsFinite)];
                Cell(group[0], sample) = measured.Length > 0 ? measured.Sum() : double.NaN;
            }
        }

        IEnumerable<string> merged = sharers.Where(group => group.Length > 1).Select(group => side.Ids[group[0]]);
        string done = how == DuplicateFeatures.Sum ? "summed" : "kept the highest of";

        // The orientation is now final, so a model refuses the table if these were samples after all.
        table = table with { FeaturesInRows = inRows };
        return (inRows ? table.SelectRows(kept) : table.SelectColumns(kept)).Noting(
            $"{path}: {done} the features that share an id: {Wording.Few(merged, 5)}."
        );

        ref double Cell(int feature, int sample) =>
            ref inRows ? ref table.Values[feature][sample] : ref table.Values[sample][feature];

        double MeanOf(int feature) =>
            Enumerable
                .Range(0, inRows ? table.Columns.Count : table.Rows.Count)
                .Select(sample => Cell(feature, sample))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NegativeInfinity)
                .Average();
    }

    private static string? FirstFlaw(TableSide side, string path)
    {
        Dictionary<string, int> first = new(side.Count);
        for (int n = 0; n < side.Count; n++)
        {
            string id = side.Ids[n];
            if (id.Length == 0)
                return $"{path}, {side.Place(n)}: the id is empty. Give it one, or remove the {side.Unit}.";
            if (!first.TryAdd(id, n))
            {
                return $"{path}, {side.Place(n)}: the id {Wording.Quote(id)} is repeated; "
                    + $"it is also at {side.Place(first[id])}. "
                    + $"Give each sample its own id. If these are features, say so with {Option("Orientation")}.";
            }
        }

        return null;
    }
}
