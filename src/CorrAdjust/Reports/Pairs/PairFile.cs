namespace CorrAdjustNet;

/// <summary>Writes an export in the format that its name asks for.</summary>
internal static class PairFile
{
    public static void CheckName(string path, ExportOptions options)
    {
        string extension = TableFile.Extension(path);
        if (extension == ".parquet" && TableFile.IsCompressed(path))
            throw OptionProblem.Refuse($"{path}: Parquet is compressed already. Leave out the .gz.", nameof(path));
        if (extension is ".xlsx" or ".xls" or ".zip" or ".bz2" or ".xz" or ".json")
        {
            throw OptionProblem.Refuse(
                $"{path}: an export is text (.tsv or .csv, with or without .gz), .parquet or .graphml. "
                    + $"Choose one of those.",
                nameof(path)
            );
        }
        if (extension == ".graphml" && !options.HasFilter && !options.ListsNeighbours)
        {
            throw OptionProblem.Refuse(
                $"{path}: a network of every pair is of no use. "
                    + $"Choose its edges with {Option(nameof(options.Top))}, "
                    + $"{Option(nameof(options.MinAbsCorr))} or {Option(nameof(options.MaxAdjustedPValue))}."
            );
        }
    }

    /// <summary>Returns the number of pairs.</summary>
    public static long Write(PairExport export, string path)
    {
        long written = 0;
        string extension = TableFile.Extension(path);
        TableFile.Write(path, (stream, separator) => written = extension switch
            {
                ".parquet" => Task.Run(() => PairParquet.WriteAsync(export, stream)).GetAwaiter().GetResult(),
                ".graphml" => PairGraph.Write(export, stream),
                _ => new PairText(export, separator).Write(stream),
            });
        return written;
    }

    public static string[] LabelHeadings =>
        ["feature_id1", "feature_id2", "feature_name1", "feature_name2", "feature_type1", "feature_type2"];

    public static string[] StatisticHeadings(PairExport export)
    {
        string[] states = export.CleanPValues is null ? ["raw"] : ["clean", "raw"];
        string[] statistics = export.HasAdjustedPValues ? ["corr", "pvalue", "padj"] : ["corr", "pvalue"];
        return [.. states.SelectMany(_ => statistics, (state, statistic) => $"{statistic}_{state}")];
    }

    public static string[] FlagHeadings(PairExport export) =>
        [
            .. export.Index.Collections.SelectMany(collection =>
                new[] { collection.Name + "_flag", collection.Name + "_trainval" }
            ),
        ];

    public static IReadOnlyList<string>[] Labels(FeatureAnnotation features) =>
        [features.Ids, features.Names, features.Types];
}
