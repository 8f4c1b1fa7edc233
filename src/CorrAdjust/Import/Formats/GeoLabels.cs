namespace CorrAdjustNet;

/// <summary>What a GEO series matrix says of its samples, in the lines above its table.</summary>
internal static class GeoLabels
{
    /// <summary>The accessions, then the titles, sources and characteristics. None if the file has no such lines.</summary>
    public static TextColumn[] Of(IEnumerable<Row> head)
    {
        ILookup<string, string[]> lines = head.ToLookup(row => row.Cells[0], row => row.Cells[1..]);
        if (lines["!Sample_geo_accession"].FirstOrDefault() is not { } accessions)
            return [];

        OrderedDictionary<string, string[]> columns = new() { ["geo_accession"] = accessions };
        foreach (string name in (string[])["title", "source_name_ch1"])
        {
            foreach (var (sample, cell) in Cells($"!Sample_{name}"))
                Set(name, sample, cell);
        }

        // A sample that lacks a characteristic has its later ones a line higher, so each cell goes by its own key.
        foreach (var (sample, cell) in Cells("!Sample_characteristics_ch1"))
        {
            if (cell.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                Set(key, sample, value);
            else if (cell.Length > 0)
                Set("characteristics_ch1", sample, cell);
        }
        return [.. columns.Select(column => new TextColumn(column.Key, column.Value))];

        IEnumerable<(int Sample, string Cell)> Cells(string line) =>
            lines[line].SelectMany(cells => cells.Take(accessions.Length).Index());

        void Set(string heading, int sample, string value)
        {
            if (!columns.TryGetValue(heading, out string[]? texts))
                columns[heading] = texts = Array.ConvertAll(accessions, _ => "");
            texts[sample] = texts[sample].Length == 0 ? value : $"{texts[sample]}; {value}";
        }
    }
}
