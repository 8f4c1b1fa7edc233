using System.Net;
using System.Text;

namespace CorrAdjustNet;

/// <summary>
/// Builds report.html: one file, with no script and nothing to fetch. All text passes through <see cref="Element"/> or
/// a table.
/// </summary>
internal sealed class Report(ModelSetup setup, FittedModel model, RunResult result, Execution execution)
{
    private const int RowsShown = 10;
    private readonly List<Func<string>> parts = [];

    public void Write(
        GroupOutcome[] training,
        GroupOutcome[] test,
        IReadOnlyList<CorrAdjustWarning> warnings,
        PlainTable settings,
        PlainTable checksums
    )
    {
        string title = setup.Options.Title is { Length: > 0 } own ? own : "CorrAdjust report";
        Element("h1", title);
        Raw($"<div class=\"verdict {result.HeldOut}\">");
        foreach (string sentence in result.Sentences)
            Element("p", sentence);
        Raw("</div>");
        Element(
            "p",
            "The cleaned data (data_clean.tsv) suits correlation and network analysis, "
                + "but not differential expression: it is centred within groups, "
                + "and the PCs removed may carry real differences between samples."
        );
        Element(
            "p",
            result.Fit.Trajectory.Metric == ScoreMetric.EnrichmentBased
                ? "The score measures how strongly the top correlations are enriched for known pairs: "
                    + "the mean over features of −log10 of the adjusted p-value. "
                    + "It grows with the number of samples and pairs, "
                    + "so compare only Raw with Clean on the same data."
                : "The score is BP@K, the balanced precision of the top correlations for known pairs: "
                    + "0.5 by chance, and 1 at best."
        );
        AddCoverage(warnings);
        AddFit();
        foreach (GroupOutcome group in test)
            AddGroup(group, "Test samples");
        foreach (GroupOutcome group in training)
            AddGroup(group, "Samples used for fitting");
        Element("h2", "To repeat this run");
        Element(
            "p",
            $"CorrAdjust for .NET {Summary.Version}. "
                + $"The method is that of Nersisyan, Loher and Rigoutsos, Nucleic Acids Research 53(10), "
                + $"gkaf444 (2025). Weights, covariates, splits and permutations are extensions of it."
        );
        Table(settings, int.MaxValue);
        Table(checksums, int.MaxValue);

        string[] html = new string[parts.Count];
        execution.For(html.Length, n => html[n] = parts[n]());
        using var style = new StreamReader(
            typeof(Report).Assembly.GetManifestResourceStream("report.css")!,
            Encoding.UTF8
        );
        OutputFile.WriteText(
            result.ReportPath,
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body><main>
            {string.Join('\n', html)}
            </main></body>
            </html>

            """
        );
    }

    private void AddCoverage(IReadOnlyList<CorrAdjustWarning> warnings)
    {
        FitResult fit = result.Fit;
        Element("h2", "Coverage and warnings");
        Element(
            "p",
            $"{Wording.Count(fit.SampleCount, "sample")} in "
                + $"{Wording.Count(fit.Trajectory.Groups.Count, "group")}, "
                + $"and {Wording.Count(model.Features.Count, "feature")}."
        );
        Table(
            new PlainTable()
                .Text("collection", fit.Coverage.Select(row => row.Collection))
                .Long("features matched", fit.Coverage.Select(row => (long)row.FeaturesMatched))
                .Long("eligible pairs", fit.Coverage.Select(row => row.EligiblePairs))
                .Long("reference pairs", fit.Coverage.Select(row => row.ReferencePairs))
                .Long("features scored", fit.Coverage.Select(row => (long)row.FeaturesScored)),
            int.MaxValue
        );
        if (warnings.Count == 0)
            Element("p", "There were no warnings.");
        Raw("<ul class=\"warnings\">");
        foreach (CorrAdjustWarning warning in warnings)
            Element("li", warning.Message);
        Raw("</ul>");
    }

    private void AddFit()
    {
        FitResult fit = result.Fit;
        Element("h2", "The confounders");
        if (fit.ConfounderPCs.Count > 0)
        {
            var loadings = new LoadingTable(model, 6);
            var table = new PlainTable()
                .Whole("PC", fit.ConfounderPCs.Select(pc => (int?)pc))
                .Number("share removed", fit.Weights)
                .Number(
                    "variance (%)",
                    fit.ConfounderPCs.Select(pc => Math.Round(100 * model.Pca.ExplainedVarianceRatio[pc], 1))
                );
            if (fit.Associations is { } associations)
            {
                table.Text(
                    "most related variable",
                    fit.ConfounderPCs.Select(pc =>
                        Describe(associations.Where(row => row.PC == pc).MinBy(row => row.PValue))
                    )
                );
            }
            Table(
                table.Text(
                    "largest loadings",
                    fit.ConfounderPCs.Select(pc =>
                        string.Join(", ", loadings.Where(row => row.PC == pc).Select(row => row.FeatureName))
                    )
                ),
                int.MaxValue
            );
        }

        foreach (var (_, caption, draw) in FitFiles.Figures(model, fit, null))
            Picture(caption, draw);
        if (fit.Splits is not { } splits)
            return;
        Element("h3", "Held-out scores by split");
        Table(splits.ToTable(), 50);

        static string Describe(Association? best) =>
            best is { AdjustedPValue: <= Enrichment.SignificanceLevel }
                ? Invariant($"{best.Variable} (R² {best.RSquared:0.00}, padj {best.AdjustedPValue:g2})")
                : "none significant";
    }

    private void AddGroup(GroupOutcome group, string samples)
    {
        FeatureScores scores = group.Scores;
        Element("h2", scores.Group == SampleAnnotation.DefaultGroup ? samples : $"{samples}: {scores.Group}");
        Table(scores.Summary(), int.MaxValue);
        Picture(
            "Each feature's enrichment for known partners among its top correlations, "
                + "before and after cleaning. A marker's area grows with the feature's number of top pairs.",
            () => VolcanoPlotter.Plot(scores)
        );
        Picture("The correlations of reference pairs and of other pairs, before and after cleaning.", () =>
            CorrDistrPlotter.Plot(scores)
        );
        foreach (var (collection, table) in scores.Clean)
        {
            Element("h3", $"Top features after cleaning: {collection}");
            Table(table.ToFileTable(), RowsShown);
        }

        CorrPair[] pairs = group.TopPairs;
        var top = new PlainTable()
            .Text("feature 1", pairs.Select(pair => pair.FeatureName1))
            .Text("feature 2", pairs.Select(pair => pair.FeatureName2))
            .Number("r, Clean", pairs.Select(pair => (double)pair.CorrClean))
            .Number("p, Clean", pairs.Select(pair => pair.PValueClean))
            .Number("r, Raw", pairs.Select(pair => (double)pair.CorrRaw));
        foreach (string collection in scores.Raw.Keys)
        {
            top.Text(
                $"known in {collection}",
                pairs.Select(pair =>
                    pair.GetFlag(collection) switch
                    {
                        1 => "yes",
                        0 => "no",
                        _ => "not covered",
                    }
                )
            );
        }
        ExportOptions chosen = RunFiles.TopOptions(setup, 1);
        string strongest = chosen.Sign switch
        {
            CorrSign.Positive => "Most positive",
            CorrSign.Negative => "Most negative",
            _ => "Strongest",
        };
        Element("h3", $"{strongest} {string.Join(" and ", chosen.FeaturePairTypes ?? [])} pairs after cleaning");
        Table(top, RowsShown);
        string folder = Path.GetRelativePath(Path.GetDirectoryName(result.ReportPath)!, group.Folder);
        Element(
            "p",
            $"The full tables are {(folder == "." ? "beside this report" : "in the folder " + folder)}.",
            "aside"
        );
    }

    private void Raw(string html) => parts.Add(() => html);

    private void Element(string tag, string text, string? style = null) =>
        Raw($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{WebUtility.HtmlEncode(text)}</{tag}>");

    private void Table(PlainTable table, int mostRows) =>
        Raw($"<div class=\"scroll\">{Preview.HtmlTable(table, mostRows, int.MaxValue)}</div>");

    private void Picture(string caption, Func<Figure> draw)
    {
        if (result.Fit.Options.Plots)
        {
            parts.Add(() =>
                $"<figure><div "
                + $"class=\"scroll\">{draw().ToHtml(caption)}</div><figcaption>{WebUtility.HtmlEncode(caption)}</figcaption></figure>"
            );
        }
    }
}
