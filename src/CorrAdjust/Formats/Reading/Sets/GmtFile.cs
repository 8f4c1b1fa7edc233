using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Reads gene sets: on each line a name, a description, then the members.</summary>
internal static class GmtFile
{
    public static NameSets Read(LineReader lines, Row row)
    {
        var sets = new NameSets.Builder();
        while (lines.Next())
        {
            row.Split(lines.Line);
            if (row.Count == 1 && row.Used == 1 && sets.MemberCount > 0 && !Dialect.IsComment(row[0]))
            {
                throw lines.Error(
                    $"{Wording.Quote(row.Text(0))} stands alone, but a GMT line has a set name, "
                        + $"a description and members, separated by tabs. Correct the line or remove it."
                );
            }
            SetFile.CheckSize(lines, row, sets.MemberCount);
            if (!SetFile.IsComment(row))
                AddMembers(row, sets);
        }

        return sets.MemberCount > 0
            ? sets.Build()
            : throw new CorrAdjustException(
                $"{lines.Path} has no gene sets. "
                    + $"Each line needs a set name, a description (which may be empty) and members, "
                    + $"separated by tabs."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMembers(Row row, NameSets.Builder sets)
    {
        for (int cell = 2; cell < row.Used; cell++)
        {
            // Enrichr writes a weight after each name: GENE,1.0.
            ReadOnlySpan<byte> name = row[cell];
            int comma = name.LastIndexOf((byte)',');
            if (comma > 0 && NumberReader.LooksNumeric(name[(comma + 1)..]))
                name = name[..comma];
            if (!name.IsEmpty)
                sets.Add(name);
        }

        sets.EndSet(sets.NeedsLabel ? row.Text(0) : "");
    }
}
