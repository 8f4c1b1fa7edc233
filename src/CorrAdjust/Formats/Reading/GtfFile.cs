namespace CorrAdjustNet;

/// <summary>The genes of a GTF file, as a table of ids, names and biotypes.</summary>
internal static class GtfFile
{
    private const int Attributes = 8;

    /// <summary>Leaves the lines at their start.</summary>
    public static bool Recognise(LineReader lines)
    {
        lines.Mark();
        while (lines.Number < 1000 && lines.Next() && lines.Line is [] or [(byte)'#', ..])
            continue;
        bool isGtf =
            lines.Number > 0 && lines.Line.Count((byte)'\t') == Attributes && lines.Line.IndexOf("gene_id \""u8) > 0;
        lines.Rewind();
        return isGtf;
    }

    public static TextTable Read(LineReader lines)
    {
        OrderedDictionary<string, (string Name, string Biotype, int Line)> genes = [];
        while (lines.Next())
        {
            if (lines.Line is [] or [(byte)'#', ..])
                continue;
            string id = Attribute(lines.Line, "gene_id \""u8);
            if (id.Length == 0)
            {
                throw lines.Error(
                    $"there is no gene_id. If this is the last line, the file may be cut off: download it again."
                );
            }
            if (genes.Count == Limits.IdsPerAxis)
            {
                throw lines.Error(
                    $"more than the limit of {Limits.IdsPerAxis:N0} genes. Check that this is the right file."
                );
            }
            if (genes.TryGetValue(id, out var known) && known.Name.Length > 0)
                continue;

            // GENCODE's spelling, then Ensembl's or RefSeq's.
            string name = Attribute(lines.Line, "gene_name \""u8) is { Length: > 0 } symbol
                ? symbol
                : Attribute(lines.Line, "gene \""u8);
            string biotype = Attribute(lines.Line, "gene_type \""u8) is { Length: > 0 } type
                ? type
                : Attribute(lines.Line, "gene_biotype \""u8);
            genes[id] = (name, biotype, lines.Number);
        }

        return new TextTable(
            ["gene_id", "gene_name", "gene_biotype"],
            [
                [.. genes.Keys],
                [.. genes.Values.Select(gene => gene.Name)],
                [.. genes.Values.Select(gene => gene.Biotype)],
            ],
            [.. genes.Values.Select(gene => gene.Line)]
        );
    }

    /// <summary>Empty if absent. A key that only ends so, such as havana_gene, does not count.</summary>
    private static string Attribute(ReadOnlySpan<byte> line, ReadOnlySpan<byte> key)
    {
        while (line.IndexOf(key) is >= 0 and int start)
        {
            bool isWholeKey = start > 0 && line[start - 1] is (byte)' ' or (byte)'\t' or (byte)';';
            line = line[(start + key.Length)..];
            if (isWholeKey && line.IndexOf((byte)'"') is >= 0 and int end)
                return Row.Decode(line[..end]);
        }

        return "";
    }
}
