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
    public ModelSetup Setup => setup;

    public NetworkOptions Options => options;

    public NetworkResult Result => result;

    /// <summary>The pages of its run; null if it stands alone.</summary>
    public SitePage[]? Site { get; init; }

    public MethodsText Methods(RunRecord record) => new(models, record.Readings, options, [result]);

    public string PackData() => new ExplorerData(result, collections).Pack();

    public void Write(string path, string data, Picture[] pictures, CorrAdjustWarning[] warnings, RunRecord record)
    {
        var page = new
        {
            Title = setup.Options.Title ?? record.Study,
            View = SitePage.TitleOf(result.Group),
            Site = Site ?? [new(SitePage.TitleOf(result.Group), "", IsCurrent: true)],
            IsShuffled = models.Any(each => each.Setup.Options.ShuffleFeatureNames),
            Summary = result.ToString(),
            Samples = result.Eigengenes.SampleCount,
            Group = result.Group == StudyGroup.AllGroups ? null : HtmlPage.Named(result.Group),
            Correction = models[0].Model.Correction?.ToString(),
            HeldOut = (models[0].Fit?.HeldOut ?? HeldOutOutcome.NotChecked).ToString(),
            Studies = result.Studies.Count == 0
                ? null
                : result
                    .Studies.ToTable()
                    .Text("correction", models.Select(each => each.Model.Correction?.ToString() ?? "none")),
            HasSets = collections.Length > 0,
            SetsOption = Spell($"{Option("Collections")}", setup.Options.OptionSpelling),
            HasTraits = result.Links.ByStudy.Any(study => study.Models.Length > 0),
            TraitNotes = result.Links.Remarks.Notes.Select(note => Spell(note, setup.Options.OptionSpelling)),
            SamplesOption = Spell($"{Option("Samples")}", setup.Options.OptionSpelling),
            Pictures = pictures.Where(picture =>
                picture.Name is NetworkFiles.Associations or NetworkFiles.Survival or NetworkFiles.Enrichment
            ),
            Methods = Methods(record).ToString(),
            Warnings = warnings,
            Record = record,
            Data = data,
            Script = PageScript.OfExplorer,
        };
        HtmlPage.Write(path, "network", page);
    }
}
