namespace CorrAdjustNet;

/// <summary>Lays out report.html from what a run has computed.</summary>
internal sealed class RunReport(ModelSetup setup, FittedModel model, RunResult result)
{
    private const int RowsShown = 10;
    private const int SplitsShown = 50;
    private const int LoadingsShown = 6;
    private readonly FitResult fit = result.Fit;
    private readonly HtmlPage page = new(setup.Options.Title is { Length: > 0 } title ? title : "CorrAdjust report");

    public required IReadOnlyList<Picture> FitPictures { get; init; }

    public required GroupOutcome[] Training { get; init; }

    public required GroupOutcome[] Test { get; init; }

    public required IReadOnlyList<CorrAdjustWarning> Warnings { get; init; }

    public required RunRecord Record { get; init; }

    public void Write(string path)
    {
        AddVerdict();
        AddCoverage();
        AddFit();
        foreach (GroupOutcome group in Test)
            AddGroup(group, "Test samples");
        foreach (GroupOutcome group in Training)
            AddGroup(group, "Samples used for fitting");
        Record.AddTo(page);
        page.Write(path);
    }

    private static string Describe(Association? best) =>
        best is { AdjustedPValue: <= Enrichment.SignificanceLevel }
            ? Invariant($"{best.Variable} (R² {best.RSquared:0.00}, padj {best.AdjustedPValue:g2})")
            : "none significant";

    private static string DescribeFlag(int flag) =>
        flag switch
        {
            1 => "yes",
            0 => "no",
            _ => "not covered",
        };

    private void AddVerdict()
    {
        page.Box(result.Sentences, result.HeldOut.ToString());
        page.Paragraph(
            "The cleaned data (data_clean.tsv) suits correlation and network analysis, "
                + "but not differential expression: it is centred within groups, "
                + "and what was removed may carry real differences between samples."
        );
        if (fit.Finding.Correction.FavoursKnownPairs)
        {
            page.Paragraph(
                "This correction was learned from the collections, and the cleaned data favours their pairs. "
                    + "A later enrichment of its pairs or modules for these collections, "
                    + "or for others that overlap them, is circular and no evidence."
            );
        }
        page.Paragraph(
            fit.Trajectory.Metric == ScoreMetric.EnrichmentBased
                ? "The score measures how strongly the top correlations are enriched for known pairs: "
                    + "the mean over features of −log10 of the adjusted p-value. "
                    + "It grows with the number of samples and pairs, "
                    + "so compare only Raw with Clean on the same data."
                : "The score is BP@K, the balanced precision of the top correlations for known pairs: "
                    + "0.5 by chance, and 1 at best."
        );
    }

    private void AddCoverage()
    {
        page.Section("Coverage and warnings");
        page.Paragraph(
            $"{Wording.Count(fit.SampleCount, "sample")} in {Wording.Count(model.Groups.Count, "group")}, "
                + $"and {Wording.Count(model.Features.Count, "feature")}."
        );
        page.Table(
            new PlainTable()
                .Text("collection", fit.Coverage.Select(row => row.Collection))
                .Long("features matched", fit.Coverage.Select(row => (long)row.FeaturesMatched))
                .Long("eligible pairs", fit.Coverage.Select(row => row.EligiblePairs))
                .Long("reference pairs", fit.Coverage.Select(row => row.ReferencePairs))
                .Long("features scored", fit.Coverage.Select(row => (long)row.FeaturesScored))
        );
        page.Warnings(Warnings);
    }

    private void AddFit()
    {
        page.Section("The correction");
        if (fit.ConfounderPCs.Count > 0)
            page.Table(ConfounderTable());
        page.Pictures(FitPictures);
        if (fit.Splits is not { } splits)
            return;
        page.Subsection("Held-out scores by split");
        page.Table(splits.ToTable(), SplitsShown);
    }

    private PlainTable ConfounderTable()
    {
        IReadOnlyList<int> pcs = fit.ConfounderPCs;
        PlainTable table = new PlainTable()
            .Whole("PC", pcs.Select(pc => (int?)pc))
            .Number("share removed", fit.Weights)
            .Number("variance (%)", pcs.Select(pc => Math.Round(100 * model.Pca.ExplainedVarianceRatio[pc], 1)));
        if (fit.Associations is not null)
            table.Text("most related variable", pcs.Select(MostRelated));
        ILookup<int, string> largest = new LoadingTable(model, LoadingsShown).ToLookup(
            row => row.PC,
            row => row.FeatureName
        );
        return table.Text("largest loadings", pcs.Select(pc => string.Join(", ", largest[pc])));

        string MostRelated(int pc) => Describe(fit.Associations!.Where(row => row.PC == pc).MinBy(row => row.PValue));
    }

    private void AddGroup(GroupOutcome group, string samples)
    {
        FeatureScores scores = group.Scores;
        page.Section(scores.Group == SampleAnnotation.DefaultGroup ? samples : $"{samples}: {scores.Group}");
        if (fit.ScoredOnUnseenFeatures)
        {
            page.Paragraph(
                "The scores and figures in this section are of a third of the features, "
                    + "under a correction that was learned without them. "
                    + "The list of pairs is from the final model, which saw all features."
            );
        }
        page.Table(scores.Summary());
        page.Pictures(group.Pictures);
        foreach (var (collection, table) in scores.Clean)
        {
            page.Subsection($"Top features after cleaning: {collection}");
            page.Table(table.ToFileTable(), RowsShown);
        }

        AddTopPairs(group.TopPairs);
        page.Aside(
            $"The full tables are {(group.Folder == "" ? "beside this report" : "in the folder " + group.Folder)}."
        );
    }

    private void AddTopPairs(CorrPair[] pairs)
    {
        var chosen = ExportOptions.TopFor(setup.Collections, 1);
        string strongest = chosen.Sign switch
        {
            CorrSign.Positive => "Most positive",
            CorrSign.Negative => "Most negative",
            _ => "Strongest",
        };
        page.Subsection($"{strongest} {string.Join(" and ", chosen.FeaturePairTypes ?? [])} pairs after cleaning");

        PlainTable table = new PlainTable()
            .Text("feature 1", pairs.Select(pair => pair.FeatureName1))
            .Text("feature 2", pairs.Select(pair => pair.FeatureName2))
            .Number("r, Clean", pairs.Select(pair => (double)pair.CorrClean))
            .Number("p, Clean", pairs.Select(pair => pair.PValueClean))
            .Number("r, Raw", pairs.Select(pair => (double)pair.CorrRaw));
        foreach (string collection in setup.CollectionNames)
            table.Text($"known in {collection}", pairs.Select(pair => DescribeFlag(pair.GetFlag(collection))));
        page.Table(table, RowsShown);
    }
}
