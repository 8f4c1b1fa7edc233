namespace CorrAdjustNet;

/// <summary>Lays out network.html.</summary>
internal sealed class NetworkReport(Analysis job, NetworkOptions options, NetworkResult result, bool hasSets)
{
    private const int MostModules = 200;
    private const int MostAssociations = 20;
    private readonly HtmlPage page = new(
        job.Setup.Options.Title is { Length: > 0 } title ? title : "CorrAdjust: modules",
        job.Setup.Options.ShuffleFeatureNames
    );

    public required HeldOutOutcome HeldOut { get; init; }

    public void Write(string path, Picture[] pictures, RunRecord record)
    {
        ILookup<string, Picture> named = pictures.ToLookup(picture => picture.Name);
        page.Box(Outcome(), "Network");
        if (result.Modules.Count > 0)
        {
            page.Section("The modules");
            page.Pictures([.. named[NetworkFiles.Sizes], .. named[NetworkFiles.Hubs]]);
            AddModules();
            AddAssociations(named[NetworkFiles.Associations]);
            AddEnrichment(named[NetworkFiles.Enrichment]);
        }

        AddMethod();
        page.Section("Warnings");
        page.Warnings(job.Reporter.Warnings);
        record.AddTo(page);
        page.Write(path);
    }

    /// <summary>Underscores would keep a long name from wrapping.</summary>
    private static string Describe(EnrichedSet? set) =>
        set is null
            ? ""
            : Invariant(
                $"{set.Set.Replace('_', ' ')} ({(set.IsCircular ? "circular, " : "")}padj {set.AdjustedPValue:g2})"
            );

    private IEnumerable<string> Outcome()
    {
        yield return result.ToString();
        string group = result.Group == SampleAnnotation.DefaultGroup ? "" : $" of the group {result.Group}";
        string correction = job.Model.Correction?.ToString() ?? "none";
        yield return $"From {Wording.Count(result.Eigengenes.SampleCount, "sample")}{group}. Correction: {correction}.";
        if (HeldOut != HeldOutOutcome.NothingRemoved)
        {
            yield return HeldOut switch
            {
                HeldOutOutcome.Gain => "When the model was fitted, its gain held on unseen samples.",
                HeldOutOutcome.NoGain =>
                    "When the model was fitted, it showed no reliable gain on unseen samples. See the warnings.",
                _ => "The correction has not been checked on unseen samples.",
            };
        }
        if (job.Model.Correction is { FavoursKnownPairs: true })
        {
            yield return "The correction was learned from known pairs. "
                + "Enrichment for those collections is circular, and is marked so. "
                + "For collections that overlap them it is partly circular.";
        }
    }

    private void AddModules()
    {
        FeatureModule[] modules = [.. result.Modules.Take(MostModules)];
        PlainTable table = new PlainTable()
            .Whole("Module", modules.Select(module => (int?)module.Number))
            .Whole("Features", modules.Select(module => (int?)module.Members.Count))
            .Text("Hubs", modules.Select(module => module.FirstHubs(5)));
        if (result.Enrichment.Count > 0)
        {
            table.Text(
                "Most enriched set",
                modules.Select(module => Describe(result.Enrichment.BestOf(module.Number).FirstOrDefault()))
            );
        }
        page.Table(table);
        page.Aside("Every feature's module is in modules.tsv, and the graph is in network.graphml.");
    }

    private void AddAssociations(IEnumerable<Picture> pictures)
    {
        if (result.Associations.Count == 0)
            return;
        page.Section("Modules and the sample annotation");
        ModuleAssociation[] significant =
        [
            .. result
                .Associations.Where(row => row.AdjustedPValue <= Enrichment.SignificanceLevel)
                .OrderBy(row => row.PValue),
        ];
        page.Paragraph(
            Invariant(
                $"{significant.Length:N0} of {Wording.Count(result.Associations.Count, "test")} have an "
                    + $"adjusted p-value of at most 0.05. "
                    + $"The modules were found in the cleaned data, and are tested by their activity before cleaning "
                    + $"(module_activity.tsv), since cleaning can remove a trait's effect."
            )
        );
        page.Pictures(pictures);
        if (significant.Length == 0)
            return;
        PlainTable table = new PlainTable()
            .Whole("Module", significant.Select(row => (int?)row.Module))
            .Text("Variable", significant.Select(row => row.Variable))
            .Number("Correlation", significant.Select(row => Math.Round(row.Correlation, 2)))
            .Text("Higher in", significant.Select(row => row.HigherIn))
            .Number("R²", significant.Select(row => Math.Round(row.RSquared, 2)))
            .Number("padj", significant.Select(row => row.AdjustedPValue))
            .Text("Hubs", significant.Select(row => result.Modules[row.Module - 1].FirstHubs(3)));
        page.Table(table, MostAssociations);
    }

    private void AddEnrichment(IEnumerable<Picture> pictures)
    {
        page.Section("Modules and gene sets");
        if (!hasSets)
        {
            page.Paragraph(
                Spell(
                    $"No gene sets were given. Add some with {Option("Collections")}.",
                    job.Setup.Options.OptionSpelling
                )
            );
            return;
        }

        int enriched = result.Enrichment.Where(row => !row.IsCircular).DistinctBy(row => row.Module).Count();
        string besides = result.Enrichment.Any(row => row.IsCircular) ? ", not counting circular results" : "";
        page.Paragraph(
            Invariant(
                $"{enriched:N0} of {Wording.Count(result.Modules.Count, "module")} are enriched for a set of "
                    + $"{SetTester.SmallestSet} to {SetTester.LargestSet} names, "
                    + $"at an adjusted p-value of 0.05 within its collection{besides}. "
                    + $"All are in module_enrichment.tsv."
            )
        );
        page.Pictures(pictures);
    }

    private void AddMethod()
    {
        page.Section("How this was found");
        page.Paragraph(
            Invariant(
                $"Each feature was joined to its {options.Neighbours} nearest neighbours by the "
                    + $"{options.Correlation.InWords()}, if that was at least {result.MinCorr:0.00}. "
                    + $"The {result.Clustering.Graph.Edges.Length:N0} edges were clustered by the Leiden "
                    + $"algorithm of Traag, Waltman and van Eck, Scientific Reports 9, 5233 (2019), "
                    + $"at resolution {result.Resolution:0.##}. The modularity is {result.Modularity:0.000}."
            )
        );
        page.Paragraph(
            "An eigengene is the first principal component of a module's standardised features, "
                + "and the hubs are those that follow it most closely. "
                + "The borders of modules are not sharp: another seed or resolution moves some features, "
                + "and splits or joins some modules."
        );
    }
}
