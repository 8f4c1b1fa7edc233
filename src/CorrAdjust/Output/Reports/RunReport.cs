namespace CorrAdjustNet;

/// <summary>Lays out report.html from what a run has computed.</summary>
internal sealed class RunReport(ModelSetup setup, FittedModel model, RunResult result)
{
    public const string WhatLiftIs =
        "The lift is the number of known pairs among the top pairs, "
        + "over the number that chance would put there given how many known partners each feature has. "
        + "It is 1 for a meaningless reference, and popular features cannot raise it.";
    private const int RowsShown = 10;
    private const int SplitsShown = 50;
    private const int LoadingsShown = 6;
    private readonly FitResult fit = result.Fit;
    private readonly HtmlPage page = new(
        setup.Options.Title is { Length: > 0 } title ? title : "CorrAdjust report",
        result.Fit.IsShuffled
    );

    public required IReadOnlyList<Picture> FitPictures { get; init; }

    public required GroupOutcome[] Training { get; init; }

    public required GroupOutcome[] Test { get; init; }

    public required RunRecord Record { get; init; }

    public void Write(string path)
    {
        AddVerdict();
        AddEvidence();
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
                + "but not differential expression: "
                + "what was removed may carry real differences between samples."
        );
        if (fit.Finding.Correction.FavoursKnownPairs)
        {
            page.Paragraph(
                "This correction was learned from the collections, and the cleaned data favours their pairs. "
                    + "A later enrichment of its pairs or modules for these collections, "
                    + "or for others that overlap them, is circular and no evidence."
            );
        }
    }

    private void AddEvidence()
    {
        page.Section("The evidence");
        page.Paragraph(WhatLiftIs);
        page.Paragraph(
            fit.Trajectory.Metric == ScoreMetric.EnrichmentBased
                ? "The score is the published one: the mean over features of −log10 of the adjusted p-value of "
                    + "their enrichment. It magnifies differences and grows with the number of samples and pairs, "
                    + "so compare only Raw with Clean on the same data."
                : "The score is BP@K, the balanced precision of the top correlations for known pairs: "
                    + "0.5 by chance, and 1 at best."
        );
        if (result.Evidence is not { } evidence)
            return;

        EvidenceRow[] rows = evidence.Count == 2 ? [evidence[0]] : [.. evidence];
        var table = new PlainTable();
        if (model.Groups.Count > 1)
            table.Text("Group", rows.Select(row => row.Group));
        page.Table(
            table
                .Text("Collection", rows.Select(row => row.Collection))
                .Text("Lift, Raw", rows.Select(row => row.RawLift.ToString()))
                .Text("Lift, Clean", rows.Select(row => row.CleanLift.ToString()))
                .Text("Change", rows.Select(row => row.LiftChange.Signed()))
                .Number("Score, Raw", rows.Select(row => row.RawScore))
                .Number("Score, Clean", rows.Select(row => row.CleanScore))
        );
        page.Pictures(FitPictures.Where(picture => picture.Name == FitFiles.EvidenceFigure));
        string splits =
            Test.Length > 0
                ? ""
                : " Each split repeats the whole fit on half of the samples, "
                    + "so this judges the method on this study, not the very model that was saved.";
        page.Aside(
            $"In brackets: 95% intervals, from the jackknife over features. "
                + $"They do not cover the luck of the samples.{splits}"
        );
    }

    private void AddCoverage()
    {
        page.Section("Coverage and warnings");
        page.Paragraph(
            $"{Wording.Count(fit.SampleCount, "sample")} in {Wording.Count(model.Groups.Count, "group")}, "
                + $"and {Wording.Count(model.Features.Count, "feature")}. The values are {model.Preprocessor.Scaling}."
        );
        page.Table(
            new PlainTable()
                .Text("collection", fit.Coverage.Select(row => row.Collection))
                .Long("Features matched", fit.Coverage.Select(row => (long)row.FeaturesMatched))
                .Long("Eligible pairs", fit.Coverage.Select(row => row.EligiblePairs))
                .Long("Reference pairs", fit.Coverage.Select(row => row.ReferencePairs))
                .Long("Features scored", fit.Coverage.Select(row => (long)row.FeaturesScored))
        );
        page.Warnings(result.Warnings);
    }

    private void AddFit()
    {
        page.Section("The correction");
        if (fit.ConfounderPCs.Count > 0)
            page.Table(ConfounderTable());
        page.Pictures(FitPictures.Where(picture => picture.Name != FitFiles.EvidenceFigure));
        if (fit.Splits is not { } splits)
            return;
        page.Subsection("Held-out scores by split");
        PlainTable bySplit = splits.ToTable();
        if (fit.Finding.Correction.Confounders is null)
            bySplit.Columns.RemoveAll(column => column.Name == "confounder_pcs");
        page.Table(bySplit, SplitsShown);
    }

    private PlainTable ConfounderTable()
    {
        IReadOnlyList<int> pcs = fit.ConfounderPCs;
        PlainTable table = new PlainTable()
            .Whole("PC", pcs.Select(pc => (int?)pc))
            .Number("Share removed", fit.Weights)
            .Number("Variance (%)", pcs.Select(pc => Math.Round(100 * model.Pca.ExplainedVarianceRatio[pc], 1)));
        if (fit.Associations is not null)
            table.Text("Most related variable", pcs.Select(MostRelated));
        ILookup<int, string> largest = new LoadingTable(model, LoadingsShown).ToLookup(
            row => row.PC,
            row => row.FeatureName
        );
        return table.Text("Largest loadings", pcs.Select(pc => string.Join(", ", largest[pc])));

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
                    + "The lists of pairs are from the final model, which saw all features."
            );
        }
        page.Table(scores.Summary());
        page.Pictures(group.Pictures);
        foreach (var (collection, table) in scores.Clean)
        {
            page.Subsection($"Top features after cleaning: {collection}");
            page.Table(table.ToFileTable(), RowsShown);
        }

        AddChanges(group.Changes);
        AddTopPairs(group.TopPairs);
        page.Aside(
            $"The full tables are {(group.Folder == "" ? "beside this report" : "in the folder " + group.Folder)}."
        );
    }

    private void AddChanges(ChangedPairs changes)
    {
        foreach (var pairs in changes.GroupBy(pair => (pair.Collection, IsWeakened: pair.Change < 0)))
        {
            page.Subsection(
                $"Known pairs that cleaning {(pairs.Key.IsWeakened ? "weakened" : "strengthened")} most: "
                    + $"{pairs.Key.Collection}"
            );
            page.Table(
                new PlainTable()
                    .Text("Feature 1", pairs.Select(pair => pair.FeatureName1))
                    .Text("Feature 2", pairs.Select(pair => pair.FeatureName2))
                    .Number("r, Raw", pairs.Select(pair => Math.Round(pair.CorrRaw, 2)))
                    .Number("r, Clean", pairs.Select(pair => Math.Round(pair.CorrClean, 2))),
                RowsShown
            );
        }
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
            .Text("Feature 1", pairs.Select(pair => pair.FeatureName1))
            .Text("Feature 2", pairs.Select(pair => pair.FeatureName2))
            .Number("r, Clean", pairs.Select(pair => (double)pair.CorrClean))
            .Number("p, Clean", pairs.Select(pair => pair.PValueClean))
            .Number("r, Raw", pairs.Select(pair => (double)pair.CorrRaw));
        foreach (string collection in setup.CollectionNames)
            table.Text($"Known in {collection}", pairs.Select(pair => DescribeFlag(pair.GetFlag(collection))));
        page.Table(table, RowsShown);
    }
}
