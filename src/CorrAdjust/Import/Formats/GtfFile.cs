namespace CorrAdjustNet;

/// <summary>The genes of a GTF file, as a table of ids, names and biotypes.</summary>
internal static class GtfFile
{
    private const int Attributes = 8;

    public static bool Recognise(TableSource source) =>
        source.Head('\t').Find(row => !row.IsComment) is { Cells.Length: Attributes + 1 } first
        && first.Cells[Attributes].Contains("gene_id \"", StringComparison.Ordinal);

    public static void RefuseGff3(TableSource source)
    {
        if (
            source.Head('\t').Find(row => !row.IsComment)
                is { Cells: [_, _, _, _, _, _, "+" or "-" or ".", _, var attributes] }
            && attributes.Contains('=')
            && !Recognise(source)
        )
        {
            throw new CorrAdjustException(
                $"{source.Path} is a GFF3 file. Give the GTF file of the same release, or convert it with gffread -T."
            );
        }
    }

    public static TextTable Read(RowReader rows)
    {
        OrderedDictionary<string, (string Name, string Biotype, int Line)> genes = [];
        while (rows.Next())
        {
            if (rows[0] is [] or ['#', ..])
                continue;
            string id = Attribute(rows[Attributes], "gene_id")
                ?? throw rows.Error(
                    $"there is no gene_id. If this is the last line, the file may be cut off: download it again."
                );
            if (genes.Count == Limits.IdsPerAxis)
            {
                throw rows.Error(
                    $"more than the limit of {Limits.IdsPerAxis:N0} genes. Check that this is the right file."
                );
            }

            // RefSeq has lines that belong to no gene.
            if (id.Length == 0)
                continue;
            if (genes.TryGetValue(id, out var known) && known.Name.Length > 0)
                continue;

            // GENCODE's spelling, then Ensembl's or RefSeq's.
            string? name = Attribute(rows[Attributes], "gene_name") ?? Attribute(rows[Attributes], "gene");
            string? biotype = Attribute(rows[Attributes], "gene_type") ?? Attribute(rows[Attributes], "gene_biotype");
            genes[id] = (name ?? "", biotype ?? "", rows.Line);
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

    private static string? Attribute(ReadOnlySpan<char> attributes, string key)
    {
        foreach (Range part in attributes.Split(';'))
        {
            ReadOnlySpan<char> attribute = attributes[part].Trim();
            if (attribute.StartsWith(key) && attribute[key.Length..] is [' ', '"', .. var value, '"'])
                return value.ToString();
        }
        return null;
    }
}
