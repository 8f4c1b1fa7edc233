namespace CorrAdjustNet;

/// <summary>What run.liquid shows of a run.</summary>
internal sealed class RunReport(ModelSetup setup, FittedModel model, RunResult result)
{
    private const int LoadingsShown = 6;
    private readonly FitResult fit = result.Fit;

    public required IReadOnlyList<Picture> FitPictures { get; init; }

    public required GroupOutcome[] Training { get; init; }

    public required GroupOutcome[] Test { get; init; }

    public required RunRecord Record { get; init; }
    public required SampleDesign Design { get; init; }
    public required (string Variable, double Share)[] MostlyRemoved { get; init; }

    private IEnumerable<NetworkResult> AllNetworks =>
        result.Networks.Prepend(result.SharedNetwork).OfType<NetworkResult>();

    public void Write(string path)
    {
        var top = ExportOptions.TopFor(setup.Collections, 1);
        var page = new
        {
            Title = setup.Options.Title ?? Record.Study,
            View = "Report",
            Script = PageScript.OfTables,
            Site = SitePage.OfRun(
                AllNetworks.Select(network => (SitePage.TitleOf(network.Group), FolderOf(network))),
                from: null
            ),
            PoorSamples = PoorSamples(),
            ExcludeOption = Spell($"{Option("ExcludeSamples")}", setup.Options.OptionSpelling),
            fit.IsShuffled,
            result.Findings,
            Networks = AllNetworks.Select(Link),
            Verdict = result.Sentences,
            Outcome = result.HeldOut.ToString(),
            fit.Finding.Correction.FavoursKnownPairs,
            IsPublishedScore = fit.Trajectory.Metric == ScoreMetric.EnrichmentBased,
            Evidence = result.Evidence is null ? null : EvidenceTable(result.Evidence),
            EvidencePictures = FitPictures.Where(picture => picture.Name == FitFiles.EvidenceFigure),
            HasTestSamples = Test.Length > 0,
            Samples = fit.SampleCount,
            Groups = model.Groups.Count,
            Features = model.Features.Count,
            Scale = Assay.Describe(model.Preprocessor.Assays),
            Dropped = model.Dropped.Length,
            Coverage = CoverageTable(),
            Subjects = Design.Repeats?.Count,
            SubjectColumn = Design.Subjects?.Column,
            Variation = Design.Variation.ToString(),
            Protected = fit.Options.Protect,
            MostlyRemoved = MostlyRemoved.Select(each =>
                Invariant($"{Wording.Quote(each.Variable)} ({100 * each.Share:0}%)")
            ),
            ProtectOption = Spell($"{Option("Protect")}", setup.Options.OptionSpelling),
            result.Warnings,
            Confounders = fit.ConfounderPCs.Count > 0 ? ConfounderTable() : null,
            QualityPictures = FitPictures.Where(picture => picture.Name == SampleQualityPlotter.FileName),
            FitPictures = FitPictures.Where(picture =>
                picture.Name is not (FitFiles.EvidenceFigure or SampleQualityPlotter.FileName)
            ),
            Splits = SplitTable(),
            fit.ScoredOnUnseenFeatures,
            Parts = Test.Concat(Training).Select(Part),
            Sign = top.Sign.ToString(),
            PairTypes = top.FeaturePairTypes,
            Record,
        };
        HtmlPage.Write(path, "run", page);
    }

    private static string Describe(Association? best) =>
        best is { AdjustedPValue: <= Enrichment.SignificanceLevel }
            ? Invariant($"{best.Variable} ({best.InWords}, padj {best.AdjustedPValue:g2})")
            : "none significant";

    private static string DescribeFlag(int flag) =>
        flag switch
        {
            1 => "yes",
            0 => "no",
            _ => "not covered",
        };

    private PlainTable EvidenceTable(Evidence evidence)
    {
        EvidenceRow[] rows = evidence.Count == 2 ? [evidence[0]] : [.. evidence];
        var table = new PlainTable();
        if (model.Groups.Count > 1)
            table.Text("Group", rows.Select(row => row.Group));
        return table
            .Text("Collection", rows.Select(row => row.Collection))
            .Text("Lift, Raw", rows.Select(row => row.RawLift.ToString()))
            .Text("Lift, Clean", rows.Select(row => row.CleanLift.ToString()))
            .Text("Change", rows.Select(row => row.LiftChange.Signed()))
            .Number("Score, Raw", rows.Select(row => row.RawScore))
            .Number("Score, Clean", rows.Select(row => row.CleanScore));
    }

    private PlainTable PoorSamples()
    {
        const double LowWeight = 0.5;
        SampleQuality[] poor =
        [
            .. fit.SampleQuality!.Where(sample => sample.IsFlagged || sample.Weight < LowWeight)
                .OrderByDescending(sample => sample.Distance),
        ];
        return new PlainTable()
            .Text("Sample", poor.Select(sample => sample.SampleId))
            .Number("Distance (typical: 1)", poor.Select(sample => Math.Round(sample.Distance, 1)))
            .Number("Weight (typical: 1)", poor.Select(sample => Math.Round(sample.Weight, 2)));
    }

    private string FolderOf(NetworkResult network) =>
        network == result.SharedNetwork ? "" : Training.First(group => group.Scores.Group == network.Group).Folder;

    private object Link(NetworkResult network)
    {
        return new
        {
            Group = HtmlPage.Named(network.Group),
            Address = SitePage.ExplorerIn(FolderOf(network)),
            Summary = network.ToString(),
            Modules = network == AllNetworks.First() && network.Modules.Count > 0 ? ModuleList(network) : null,
            Traits = BestModules(network),
            Broad = BroadLinks(network),
            TraitNotes = network.Links.Remarks.Notes.Select(note => Spell(note, setup.Options.OptionSpelling)),
        };
    }

    private static PlainTable ModuleList(NetworkResult network)
    {
        PlainTable table = new PlainTable()
            .Whole("Module", network.Modules.Select(module => (int?)module.Number))
            .Whole("Genes", network.Modules.Select(module => (int?)module.Members.Count))
            .Text("Hubs", network.Modules.Select(module => module.FirstHubs(3)));
        string?[] labels = [.. network.Modules.Select(module => module.Meaning.Briefly)];
        return labels.Any(label => label is not null) ? table.Text("Label", labels) : table;
    }

    /// <summary>For each trait, the three modules most surely linked to it.</summary>
    private static PlainTable BestModules(NetworkResult network)
    {
        ModuleAssociation[] rows =
        [
            .. network
                .Associations.With(LinkVerdict.Specific)
                .GroupBy(test => test.Variable)
                .SelectMany(tests => tests.Take(3)),
        ];
        return new PlainTable()
            .Text("Trait", rows.Select(row => row.Variable))
            .Whole("Module", rows.Select(row => (int?)row.Module))
            .Text("Hubs", rows.Select(row => network.Modules[row.Module - 1].FirstHubs(3)))
            .Effects(rows)
            .Text("Label", rows.Select(row => network.Modules[row.Module - 1].Meaning.ToString()));
    }

    private static string[] BroadLinks(NetworkResult network) =>
        [
            .. network
                .Associations.With(LinkVerdict.Broad)
                .CountBy(test => test.Variable)
                .Select(trait => $"{Wording.Quote(trait.Key)} ({Wording.Count(trait.Value, "module")})"),
        ];

    private PlainTable CoverageTable() =>
        new PlainTable()
            .Text("collection", fit.Coverage.Select(row => row.Collection))
            .Long("Features matched", fit.Coverage.Select(row => (long)row.FeaturesMatched))
            .Long("Eligible pairs", fit.Coverage.Select(row => row.EligiblePairs))
            .Long("Reference pairs", fit.Coverage.Select(row => row.ReferencePairs))
            .Long("Features scored", fit.Coverage.Select(row => (long)row.FeaturesScored));

    private PlainTable? SplitTable()
    {
        PlainTable? bySplit = fit.Splits?.ToTable();
        if (fit.Finding.Correction.Confounders is null)
            bySplit?.Columns.RemoveAll(column => column.Name == "confounder_pcs");
        return bySplit;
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

    private object Part(GroupOutcome group) =>
        new
        {
            IsTest = Test.Contains(group),
            Group = HtmlPage.Named(group.Scores.Group),
            Summary = group.Scores.Summary(),
            group.Pictures,
            TopFeatures = group.Scores.Clean.Select(each => new
            {
                Collection = each.Key,
                Table = each.Value.ToFileTable(),
            }),
            Changes = group
                .Changes.GroupBy(pair => (pair.Collection, IsWeakened: pair.Change < 0))
                .Select(pairs => new
                {
                    pairs.Key.Collection,
                    pairs.Key.IsWeakened,
                    Table = ChangeTable([.. pairs]),
                }),
            TopPairs = PairTable(group.TopPairs),
            group.Folder,
            Explorer = result.Networks.FirstOrDefault(network => network.Group == group.Scores.Group) is { } own
                ? SitePage.ExplorerIn(FolderOf(own))
                : "",
        };

    private static PlainTable ChangeTable(ChangedPair[] pairs) =>
        new PlainTable()
            .Text("Feature 1", pairs.Select(pair => pair.FeatureName1))
            .Text("Feature 2", pairs.Select(pair => pair.FeatureName2))
            .Number("r, Raw", pairs.Select(pair => Math.Round(pair.CorrRaw, 2)))
            .Number("r, Clean", pairs.Select(pair => Math.Round(pair.CorrClean, 2)));

    private PlainTable PairTable(CorrPair[] pairs)
    {
        PlainTable table = new PlainTable()
            .Text("Feature 1", pairs.Select(pair => pair.FeatureName1))
            .Text("Feature 2", pairs.Select(pair => pair.FeatureName2))
            .Number("r, Clean", pairs.Select(pair => (double)pair.CorrClean))
            .Number("p, Clean", pairs.Select(pair => pair.PValueClean))
            .Number("r, Raw", pairs.Select(pair => (double)pair.CorrRaw));
        foreach (string collection in setup.CollectionNames)
            table.Text($"Known in {collection}", pairs.Select(pair => DescribeFlag(pair.GetFlag(collection))));
        return table;
    }
}
