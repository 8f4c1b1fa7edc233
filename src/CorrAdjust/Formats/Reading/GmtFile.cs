using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Reads gene sets: on each line a name, a description, then the members.</summary>
internal static class GmtFile
{
    public static NameSets Read(string path) => InputFile.ReadText(path, null, stream =>
        {
            var lines = new LineReader(stream, path);
            var row = new Row(ChooseSeparator(lines));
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
                if (row.Count > Limits.IdsPerAxis || sets.MemberCount > Limits.SetMembers)
                {
                    throw lines.Error(
                        $"more than the limit of {Limits.IdsPerAxis:N0} members on a line or "
                            + $"{Limits.SetMembers:N0} in all. Check that this is the right file."
                    );
                }
                if (row[0] is not ([(byte)'#'] or [(byte)'#', (byte)' ' or (byte)'#', ..]))
                    AddMembers(row, sets);
            }

            return sets.MemberCount > 0
                ? sets.Build()
                : throw new CorrAdjustException(
                    $"{path} has no gene sets. "
                        + $"Each line needs a set name, a description (which may be empty) and members, "
                        + $"separated by tabs."
                );
        });

    /// <summary>Tabs, unless a spreadsheet has saved the file with its own separator.</summary>
    private static byte ChooseSeparator(LineReader lines)
    {
        int tabs = 0;
        int semicolons = 0;
        int commas = 0;
        lines.Mark();
        while (lines.Number < 1000 && lines.BytesSinceMark < 1 << 20 && lines.Next())
        {
            tabs += lines.Line.Contains((byte)'\t') ? 1 : 0;
            semicolons += lines.Line.Count((byte)';') > 1 ? 1 : 0;
            commas += lines.Line.Count((byte)',') > 1 ? 1 : 0;
        }

        lines.Rewind();
        return (byte)(
            tabs > 0 || semicolons + commas == 0 ? '\t'
            : semicolons >= commas ? ';'
            : ','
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

        sets.EndSet();
    }
}
