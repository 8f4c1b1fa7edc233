namespace CorrAdjustNet;

/// <summary>A GMT file turned on its side: a row of set names, a row of descriptions, then the members.</summary>
internal static class GmxFile
{
    /// <summary>
    /// Set names do not recur as members. In a GMX that holds for the first row, and in a GMT for the first column.
    /// </summary>
    public static bool Recognise(string path, string[][] head)
    {
        if (Path.GetFileName(path).Split('.').Skip(1).Contains("gmx", StringComparer.OrdinalIgnoreCase))
            return true;
        if (head.Length < 3 || head.Any(line => line.Length > head[0].Length))
            return false;

        HashSet<string> members = [.. head.Skip(2).SelectMany(line => line.Skip(2))];
        if (head[0].Length < 3 || head[0].Any(members.Contains))
            return false;
        return head.Skip(2).Any(line => line[0].Length == 0 || members.Contains(line[0]));
    }

    public static NameSets Read(RowReader rows)
    {
        string[] labels = SetFile.Next(rows, 0) ? rows.ToRow().Cells : [];
        List<string>[] columns = Array.ConvertAll(labels, _ => new List<string>());

        // The row of descriptions may be empty.
        rows.Next();
        for (long members = 0; SetFile.Next(rows, members); members += rows.Used)
        {
            if (rows.Used > labels.Length)
            {
                throw rows.Error(
                    $"there are more members than the {labels.Length:N0} set names in the first row. Give each column a name."
                );
            }

            foreach (var (set, member) in rows.ToRow().Cells.Index())
                columns[set].Add(member);
        }

        return NameSets.Of(columns, labels) is { Count: > 0 } sets
            ? sets
            : throw new CorrAdjustException(
                $"{rows.Path} has no gene sets. A GMX file has a row of names, a row of descriptions, then members."
            );
    }
}
