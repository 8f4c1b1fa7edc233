namespace CorrAdjustNet;

/// <summary>Adds up transcripts into their genes, as tximport does for counts (Soneson et al. 2015).</summary>
internal static class TranscriptSums
{
    // The scale of fewer transcripts cannot be told.
    private const int FewestToJudge = 50;

    /// <param name="table">With a row for each transcript.</param>
    /// <param name="path">Of that table.</param>
    /// <param name="mapPath">A table whose first two columns have each transcript and its gene, in either order.</param>
    /// <param name="encoding">Of that file.</param>
    public static NumericTable Of(NumericTable table, string path, string mapPath, System.Text.Encoding? encoding)
    {
        string[] transcripts = Array.ConvertAll(table.Rows.Ids, id => Spellings.WithoutVersion(id.Split('|')[0]));
        Dictionary<string, string> geneOf = ReadMap(mapPath, encoding, path, [.. transcripts]);
        int[] known = [.. Enumerable.Range(0, transcripts.Length).Where(row => geneOf.ContainsKey(transcripts[row]))];
        if (2 * known.Length < transcripts.Length)
        {
            throw new CorrAdjustException(
                $"{mapPath} gives a gene to only {known.Length:N0} of the {Wording.Count(transcripts.Length, "row")} of {path} ({Wording.Few(transcripts)}). "
                    + $"Give a table of those transcripts and their genes, and data with a row for each transcript."
            );
        }

        RefuseLogarithms(table, path);
        Grouping genes = Grouping.Of(known.Select(row => geneOf[transcripts[row]]));
        List<double[]> sums = [.. genes.Rows.Select(_ => new double[table.Columns.Count])];
        foreach (var (row, gene) in known.Zip(genes.GroupOf))
            Vectors.AddScaled(sums[gene], 1, table.Values[row]);
        NumericTable summed = table with
        {
            Rows = TableSide.Numbered(genes.Names, [], "gene") with { Heading = "gene_id" },
            Values = sums,
            FeaturesInRows = true,
        };
        return summed.Noting(
            $"{path}: added up {Wording.Count(known.Length, "transcript")} into {Wording.Count(genes.Count, "gene")}, and left out {transcripts.Length - known.Length:N0} that {mapPath} lacks."
        );
    }

    private static void RefuseLogarithms(NumericTable table, string path)
    {
        int[] some = Spaced.Indices(table.Rows.Count, ScaleSurvey.FeaturesSurveyed);
        var values = new Columns(table.Columns.Count, some.Length, [.. some.SelectMany(row => table.Values[row])]);
        bool areLogs =
            new ScaleSurvey(values, [.. Enumerable.Range(0, some.Length)]).Scaling.Scale
            is DataScale.Log
                or DataScale.LoggedCounts;
        if (areLogs && some.Length >= FewestToJudge)
        {
            throw new CorrAdjustException(
                $"The values of {path} seem to be logarithms, which cannot be added up into genes. Give the transcripts' counts or TPM."
            );
        }
    }

    /// <summary>Such a table often has no headings, so the first line counts as a row too.</summary>
    private static Dictionary<string, string> ReadMap(
        string path,
        System.Text.Encoding? encoding,
        string dataPath,
        HashSet<string> transcripts
    )
    {
        TextTable map = TextTable.Read(path, encoding);
        string[][] columns =
        [
            .. map
                .Header.Zip(map.Columns, (heading, cells) => (string[])[heading, .. cells])
                .Where(cells => cells[0].Length > 0)
                .Take(2),
        ];
        if (columns.Length < 2)
            throw new CorrAdjustException($"{path} has one column. Give a table of transcripts and their genes.");
        columns =
        [
            .. columns.OrderByDescending(cells =>
                cells.Count(cell => transcripts.Contains(Spellings.WithoutVersion(cell)))
            ),
        ];
        bool hasDataIds = columns[0].Any(cell => transcripts.Contains(Spellings.WithoutVersion(cell)));
        bool isOfGenes = columns[0].Distinct().Count() < columns[1].Distinct().Count();
        if (hasDataIds && isOfGenes)
        {
            throw new CorrAdjustException(
                $"The rows of {dataPath} are already the genes of {path}. Leave out {Option("Transcripts")}."
            );
        }

        return columns[0]
            .Select(Spellings.WithoutVersion)
            .Zip(columns[1])
            .Where(pair => !NumberReader.IsMissing(pair.Second))
            .DistinctBy(pair => pair.First)
            .ToDictionary();
    }
}
