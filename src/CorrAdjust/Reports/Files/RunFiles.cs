namespace CorrAdjustNet;

/// <summary>What a run found for one group of samples.</summary>
/// <param name="Scores">Raw and Clean.</param>
/// <param name="TopPairs">The first few of the export.</param>
/// <param name="Changes">Among the known pairs.</param>
/// <param name="Pictures">None if the run draws none.</param>
/// <param name="Folder">Where its files are, relative to the report.</param>
internal sealed record GroupOutcome(
    FeatureScores Scores,
    CorrPair[] TopPairs,
    ChangedPairs Changes,
    Picture[] Pictures,
    string Folder
);

/// <summary>
/// The files that a run adds to a fit's: cleaned data, and each group's scores, figures and top pairs.
/// </summary>
internal static class RunFiles
{
    public const string TestFolder = "test";
    public const string ReportName = OutputFolder.ReportName;
    public const string TopPairs = "top_pairs.tsv";
    public const string ChangedPairs = "changed_pairs.tsv";
    private const string Volcano = "volcano.png";
    private const string Distribution = "corr_distr.png";

    /// <summary>But for the tables of scores, which are named after collections.</summary>
    public static string[] AllNames =>
        [
            ReportName,
            SampleQualityPlotter.FileName,
            Volcano,
            Distribution,
            TopPairs,
            ChangedPairs,
            .. TransformResult.FileNames,
        ];

    /// <summary>Before long work, makes sure that no file would replace an input.</summary>
    public static void Reserve(
        string folder,
        IReadOnlyList<string> groups,
        ModelSetup setup,
        IReadOnlyList<string> inputs
    )
    {
        OutputFile.Reserve(
            folder,
            [ReportName, MethodsText.FileName, SampleQualityPlotter.FileName, .. TransformResult.FileNames],
            inputs
        );
        string[] names =
        [
            Volcano,
            Distribution,
            TopPairs,
            ChangedPairs,
            .. FeatureScores.TableNames(setup.CollectionNames),
            .. NetworkFiles.AllNames,
        ];
        foreach (string groupFolder in GroupFolders(folder, groups).Union([folder]))
        {
            foreach (string name in names)
                OutputFile.RefuseToOverwrite(Path.Combine(groupFolder, name), inputs);
        }
    }

    public static string[] GroupFolders(string folder, IReadOnlyList<string> groups) =>
        groups.Count == 1 ? [folder] : [.. FileNames.For(groups).Select(name => Path.Combine(folder, "group_" + name))];

    public static PicturePlan[] QualityFigure(FitResult fit, string? title) =>
        [
            new(
                SampleQualityPlotter.FileName,
                "Each sample's distance from the typical one, as a multiple of the median distance. Flagged samples are used all the same; sample_qc.tsv lists them.",
                () =>
                    SampleQualityPlotter.Plot(
                        fit.SampleQuality!,
                        new FigureOptions { Title = title, PanelHeight = 3.6 }
                    )
            ),
        ];

    public static PicturePlan[] Figures(FeatureScores scores, string? title) =>
        [
            new(
                Volcano,
                "Each feature's enrichment for known partners among its top correlations, "
                    + "before and after cleaning. A marker's area grows with the feature's number of top pairs.",
                () => VolcanoPlotter.Plot(scores, new VolcanoOptions { Title = title })
            ),
            new(
                Distribution,
                "The correlations of reference pairs and of other pairs, before and after cleaning.",
                () => CorrDistrPlotter.Plot(scores, new CorrDistrOptions { Title = title })
            ),
        ];
}
