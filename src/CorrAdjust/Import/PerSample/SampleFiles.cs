namespace CorrAdjustNet;

/// <summary>One file for each sample, as salmon, kallisto, RSEM, STAR, HTSeq and the GDC deliver, merged by feature id.</summary>
internal static class SampleFiles
{
    public const string Unit = "file";

    private const string RsemTranscripts = ".isoforms.results";
    private const string FeatureCountsLog = ".summary";

    // These programs write other files too, so where one of these is found, only they count.
    private static readonly string[] KnownEndings =
    [
        "quant.sf",
        "abundance.tsv",
        ".genes.results",
        "ReadsPerGene.out.tab",
        "star_gene_counts.tsv",
    ];

    private static readonly char[] Boundaries = ['/', '.', '_', '-'];

    /// <summary>The files of a known program anywhere below, or else all that lie in the folder itself.</summary>
    public static string[] In(string folder, bool ofTranscripts)
    {
        IEnumerable<string> endings = ofTranscripts ? KnownEndings.Prepend(RsemTranscripts) : KnownEndings;
        var below = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 4 };
        string[] all = [.. Directory.EnumerateFiles(folder, "*", below).Order(StringComparer.Ordinal)];
        string[] files = endings
            .Select(ending => Array.FindAll(all, path => EndsWith(path, ending) || EndsWith(path, ending + ".gz")))
            .FirstOrDefault(found => found.Length > 0)
            ??
            [
                .. Directory
                    .EnumerateFiles(folder, "*", new EnumerationOptions())
                    .Where(path => !EndsWith(path, FeatureCountsLog))
                    .Order(StringComparer.Ordinal),
            ];
        return files.Length > 1
            ? files
            : throw new CorrAdjustException(
                $"{folder} is a folder, but has no file for each sample. Give the table itself, or all the samples' files."
            );

        static bool EndsWith(string path, string ending) => path.EndsWith(ending, StringComparison.Ordinal);
    }

    /// <summary>A row for each feature, and a column for each file.</summary>
    public static NumericTable Read(string[] files, string label, ReadOptions options, Execution execution)
    {
        string[] names = NamesOf(files);
        int[] used = [.. Enumerable.Range(0, files.Length).Where(n => !options.ExcludeSamples.Contains(names[n]))];
        if (used.Length == 0)
            throw new CorrAdjustException($"{label} has no sample left. Check what is excluded.");
        var first = SampleFile.Read(files[used[0]], options);
        Limits.CheckBudget(label, first.Features.Count, used.Length, isBinary: true, options, execution);
        double[][] rows = Jagged.New<double>(first.Features.Count, used.Length);
        foreach (var (column, n) in used.Index())
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            double[] counts = (column == 0 ? first : SampleFile.Read(files[n], options)).InOrderOf(first);
            foreach (var (row, count) in counts.Index())
                rows[row][column] = count;
        }

        var samples = TableSide.Numbered(Array.ConvertAll(used, n => names[n]), [], Unit);
        var table = new NumericTable(first.Features, samples, [.. rows])
        {
            FeaturesInRows = true,
            Excluded = [.. names.Intersect(options.ExcludeSamples)],
        };
        if (FoldersWithout(files) is [_, ..] empty)
        {
            table = table.Noting(
                $"{label}: left out the folders {Wording.Few(empty, 12)}, which have no {Path.GetFileName(files[0])}."
            );
        }

        return table.Noting(
            $"{label}: merged the column {Wording.Quote(first.Heading)} of {Wording.Count(used.Length, "file")}, as the samples {Wording.Few(samples.Ids)}."
        );
    }

    /// <summary>Where each sample has a folder, a run that failed leaves one without its counts.</summary>
    private static string[] FoldersWithout(string[] files)
    {
        DirectoryInfo[] folders = Array.ConvertAll(files, file => new FileInfo(file).Directory!);
        if (
            files.DistinctBy(Path.GetFileName).Count() > 1
            || folders.DistinctBy(folder => folder.Parent?.FullName).Count() > 1
        )
        {
            return [];
        }

        string name = Path.GetFileName(files[0]);
        return
        [
            .. folders[0]
                .Parent!.EnumerateDirectories("*", new EnumerationOptions())
                .Where(folder => !File.Exists(Path.Combine(folder.FullName, name)))
                .Select(folder => folder.Name)
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>Each path without the folders that all start with, and without the whole words that all end with.</summary>
    public static string[] NamesOf(string[] files)
    {
        string[] paths = Array.ConvertAll(files, file => Path.GetFullPath(file).Replace('\\', '/'));
        if (paths.CountBy(path => path).FirstOrDefault(each => each.Value > 1).Key is { } twice)
            throw new CorrAdjustException($"{twice} is given twice. Give each sample's file once.");
        string first = paths[0];
        int start = Enumerable
            .Range(1, first.Length)
            .LastOrDefault(length =>
                first[length - 1] == '/'
                && paths.All(path => path.StartsWith(first[..length], StringComparison.Ordinal))
            );
        int end = Enumerable
            .Range(1, paths.Min(path => path.Length) - start - 1)
            .LastOrDefault(length =>
                Boundaries.Contains(first[^length])
                && paths.All(path => path.EndsWith(first[^length..], StringComparison.Ordinal))
            );
        return Array.ConvertAll(paths, path => path[start..^end]);
    }
}
