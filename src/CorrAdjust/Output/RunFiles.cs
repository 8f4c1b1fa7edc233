namespace CorrAdjustNet;

/// <summary>What a run found for one group of samples.</summary>
/// <param name="Scores">Raw and Clean.</param>
/// <param name="TopPairs">The first few of the export.</param>
/// <param name="Folder">Where its files are.</param>
internal sealed record GroupOutcome(FeatureScores Scores, CorrPair[] TopPairs, string Folder);

/// <summary>
/// The files that a run adds to a fit's: cleaned data, and each group's scores, figures and top pairs.
/// </summary>
internal static class RunFiles
{
    public const string TestFolder = "test";
    public const string ReportName = "report.html";
    private const string Volcano = "volcano.png";
    private const string Distribution = "corr_distr.png";
    private const string TopPairs = "top_pairs.tsv";

    /// <summary>Before long work, makes sure that no file would replace an input.</summary>
    public static void Reserve(
        string folder,
        IReadOnlyList<string> groups,
        ModelSetup setup,
        IReadOnlyList<string> inputs
    )
    {
        OutputFile.Reserve(folder, [ReportName, .. TransformResult.FileNames], inputs);
        string[] names =
        [
            Volcano,
            Distribution,
            TopPairs,
            .. FeatureScores.TableNames([.. setup.Collections.Select(collection => collection.Name)]),
        ];
        foreach (
            string path in GroupFolders(folder, groups)
                .SelectMany(each => names.Select(name => Path.Combine(each, name)))
        )
        {
            OutputFile.RefuseToOverwrite(path, inputs);
        }
    }

    public static GroupOutcome[] Write(
        string folder,
        ModelSetup setup,
        FittedModel model,
        FeatureMatrix given,
        SampleAnnotation? samples,
        RunOptions options,
        Execution execution,
        Reporter reporter
    )
    {
        reporter.Begin("Cleaning the data");
        FeatureMatrix data = model.Align(given, Reporter.Silent).Data;
        TransformMode mode = model.ModeFor(data);
        if (mode == TransformMode.Project)
        {
            reporter.Warn(
                WarningKind.FewSamples,
                $"{data.Origin} has too few samples to regress on the confounders, so they were projected out."
            );
        }
        model.Transform(given, samples, mode, execution, Reporter.Silent).Write(folder, execution.Cancellation);

        PairIndex index = model.IndexForScoring(setup, data, execution);
        var comparison = new Comparison(model, data, samples, mode, execution);
        IReadOnlyList<string> fitted = model.Preprocessor.Centerizer.Means.Samples;
        return
        [
            .. fitted
                .Zip(GroupFolders(folder, fitted))
                .Where(pair => comparison.Groups.Contains(pair.First))
                .Select(pair => WriteGroup(pair.First, pair.Second)),
        ];

        GroupOutcome WriteGroup(string group, string into)
        {
            reporter.Begin("Scoring the features");
            FeatureScores scores = comparison.Score(index, group, PairSubset.All, reporter);
            scores.Write(into);
            if (options.Fit.Plots)
            {
                execution.Together(
                    () =>
                        VolcanoPlotter
                            .Plot(scores, new VolcanoOptions { Title = setup.Options.Title })
                            .Save(Path.Combine(into, Volcano)),
                    () =>
                        CorrDistrPlotter
                            .Plot(scores, new CorrDistrOptions { Title = setup.Options.Title })
                            .Save(Path.Combine(into, Distribution))
                );
            }

            var export = new PairExport(
                index,
                comparison,
                group,
                TopOptions(setup, options.TopPairs),
                0,
                execution,
                reporter
            );
            PairFile.Write(export, Path.Combine(into, TopPairs));
            return new GroupOutcome(scores, [.. export.FirstPairs.Select(pair => new CorrPair(export, pair))], into);
        }
    }

    /// <summary>The pairs that the collections are about: their types, and their sign if they agree on one.</summary>
    public static ExportOptions TopOptions(ModelSetup setup, int count) =>
        new()
        {
            Top = count,
            Sign = setup.Collections.Select(collection => collection.Sign).Distinct().ToArray() is [var only]
                ? only
                : CorrSign.Absolute,
            FeaturePairTypes = setup.Collections.Any(collection => collection.FeaturePairTypes is null)
                ? null
                : [.. setup.Collections.SelectMany(collection => collection.FeaturePairTypes!).Distinct()],
        };

    private static string[] GroupFolders(string folder, IReadOnlyList<string> groups) =>
        groups.Count == 1 ? [folder] : [.. FileNames.For(groups).Select(name => Path.Combine(folder, "group_" + name))];
}
