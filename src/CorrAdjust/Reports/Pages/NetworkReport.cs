namespace CorrAdjustNet;

/// <summary>What network.liquid shows.</summary>
/// <param name="setup">The title, and how options are spelled.</param>
/// <param name="options">As they were used.</param>
/// <param name="result">The network.</param>
/// <param name="models">Of the group or, in a consensus, of each study.</param>
/// <param name="collections">That the modules were tested for.</param>
internal sealed class NetworkReport(
    ModelSetup setup,
    NetworkOptions options,
    NetworkResult result,
    SavedModel[] models,
    Membership[] collections
)
{
    private const int MostModules = 200;

    public ModelSetup Setup => setup;

    public NetworkOptions Options => options;

    public NetworkResult Result => result;

    public void Write(string path, Picture[] pictures, CorrAdjustWarning[] warnings, RunRecord record)
    {
        ILookup<string, Picture> named = pictures.ToLookup(picture => picture.Name);
        var page = new
        {
            Title = setup.Options.Title is { Length: > 0 } title ? title : "CorrAdjust: modules",
            IsShuffled = models.Any(each => each.Setup.Options.ShuffleFeatureNames),
            Summary = result.ToString(),
            Samples = result.Eigengenes.SampleCount,
            Group = HtmlPage.Named(result.Group),
            Correction = models[0].Model.Correction?.ToString(),
            HeldOut = (models[0].Fit?.HeldOut ?? HeldOutOutcome.NotChecked).ToString(),
            FavoursKnownPairs = models.Any(each => each.Model.Correction is { FavoursKnownPairs: true }),
            Studies = result.Studies.Count == 0
                ? null
                : result
                    .Studies.ToTable()
                    .Text("correction", models.Select(each => each.Model.Correction?.ToString() ?? "none")),
            options.Resamples,
            ModuleCount = result.Modules.Count,
            ModulePictures = named[NetworkFiles.Sizes].Concat(named[NetworkFiles.Hubs]),
            Modules = ModuleTable(),
            Tests = result.Associations.Count,
            Associations = SignificantAssociations(),
            AssociationPictures = named[NetworkFiles.Associations],
            HasSets = collections.Length > 0,
            SetsOption = Spell($"{Option("Collections")}", setup.Options.OptionSpelling),
            Enriched = result.Enrichment.DistinctBy(row => row.Module).Count(),

            SetTester.SmallestSet,
            SetTester.LargestSet,
            EnrichmentPictures = named[NetworkFiles.Enrichment],
            options.Neighbours,
            Correlation = options.Correlation.InWords(),
            result.MinCorr,
            Edges = result.Clustering.Graph.Edges.Length,
            result.Resolution,
            result.Modularity,
            Warnings = warnings,
            Record = record,
        };
        HtmlPage.Write(path, "network", page);
    }

    /// <summary>Underscores would keep a long name from wrapping.</summary>
    private static string Describe(EnrichedSet? set) =>
        set is null ? "" : Invariant($"{set.Set.Replace('_', ' ')} (padj {set.AdjustedPValue:g2})");

    private PlainTable ModuleTable()
    {
        FeatureModule[] modules = [.. result.Modules.Take(MostModules)];
        PlainTable table = new PlainTable()
            .Whole("Module", modules.Select(module => (int?)module.Number))
            .Whole("Features", modules.Select(module => (int?)module.Members.Count))
            .Number("Stability", modules.Select(module => Math.Round(module.Stability, 2)))
            .Text("Hubs", modules.Select(module => module.FirstHubs(5)));
        if (result.Enrichment.Count > 0)
        {
            table.Text(
                "Most enriched set",
                modules.Select(module => Describe(result.Enrichment.BestOf(module.Number).FirstOrDefault()))
            );
        }
        return table;
    }

    private PlainTable SignificantAssociations()
    {
        ModuleAssociation[] significant =
        [
            .. result
                .Associations.Where(row => row.AdjustedPValue <= Enrichment.SignificanceLevel)
                .OrderBy(row => row.PValue),
        ];
        return new PlainTable()
            .Whole("Module", significant.Select(row => (int?)row.Module))
            .Text("Variable", significant.Select(row => row.Variable))
            .Number("Correlation", significant.Select(row => Math.Round(row.Correlation, 2)))
            .Text("Higher in", significant.Select(row => row.HigherIn))
            .Number("R²", significant.Select(row => Math.Round(row.RSquared, 2)))
            .Number("padj", significant.Select(row => row.AdjustedPValue))
            .Text("Hubs", significant.Select(row => result.Modules[row.Module - 1].FirstHubs(3)));
    }
}
