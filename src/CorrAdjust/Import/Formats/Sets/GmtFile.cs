using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Reads gene sets: on each line a name, a description, then the members.</summary>
internal static class GmtFile
{
    public static NameSets Read(RowReader rows)
    {
        var sets = new NameSets.Builder();
        while (SetFile.Next(rows, sets.MemberCount))
        {
            if (rows.Count == 1 && sets.MemberCount > 0 && rows[0] is not ['#' or '!', ..])
            {
                throw rows.Error(
                    $"{Wording.Quote(rows.Text(0))} stands alone, but a GMT line has a set name, "
                        + $"a description and members, separated by tabs. Correct the line or remove it."
                );
            }
            AddMembers(rows, sets);
        }

        return sets.MemberCount > 0
            ? sets.Build()
            : throw new CorrAdjustException(
                $"{rows.Path} has no gene sets. "
                    + $"Each line needs a set name, a description (which may be empty) and members, "
                    + $"separated by tabs."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMembers(RowReader row, NameSets.Builder sets)
    {
        for (int cell = 2; cell < row.Count; cell++)
        {
            // Enrichr writes a weight after each name: GENE,1.0.
            ReadOnlySpan<char> name = row[cell];
            int comma = name.LastIndexOf(',');
            if (comma > 0 && NumberReader.LooksNumeric(name[(comma + 1)..]))
                name = name[..comma];
            if (name is ['\'', ..])
                sets.Add(CellText.Unescape(name.ToString()));
            else if (!name.IsEmpty)
                sets.Add(name);
        }

        sets.EndSet(sets.NeedsLabel ? row.Text(0) : "");
    }
}
