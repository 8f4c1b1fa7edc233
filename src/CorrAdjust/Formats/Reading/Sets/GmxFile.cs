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

    public static NameSets Read(LineReader lines, Row row)
    {
        List<List<string>>? columns = null;
        string[] labels = [];
        bool isPastDescriptions = false;
        long members = 0;
        while (lines.Next())
        {
            row.Split(lines.Line);
            SetFile.CheckSize(lines, row, members);
            if (columns is null)
            {
                if (row.Used == 0 || SetFile.IsComment(row))
                    continue;
                labels = row.Texts(0, row.Used);
                columns = [.. labels.Select(_ => new List<string>())];
                continue;
            }

            if (row.Used > columns.Count)
            {
                throw lines.Error(
                    $"there are more members than the {columns.Count:N0} set names in the first row. "
                        + $"Give each column a name."
                );
            }
            for (int set = 0; isPastDescriptions && set < row.Used; set++)
            {
                if (!row[set].IsEmpty)
                    columns[set].Add(row.Text(set));
            }

            members += row.Used;
            isPastDescriptions = true;
        }

        return NameSets.Of(columns ?? [], labels) is { Count: > 0 } sets
            ? sets
            : throw new CorrAdjustException(
                $"{lines.Path} has no gene sets. A GMX file has a row of names, a row of descriptions, then members."
            );
    }
}
