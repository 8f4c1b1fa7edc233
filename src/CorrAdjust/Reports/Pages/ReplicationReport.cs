namespace CorrAdjustNet;

/// <summary>What replicate.liquid shows.</summary>
internal sealed class ReplicationReport(
    ModelSetup setup,
    ReplicateOptions options,
    ReplicationResult result,
    StudyGroup[] studies,
    SavedModel[] models
)
{
    private readonly Dictionary<string, string> hubsOf = result
        .Modules.GroupBy(member => member.Module)
        .ToDictionary(
            members => members.Key,
            members => string.Join(", ", members.Take(3).Select(hub => hub.FeatureName))
        );

    public void Write(string path, Picture[] pictures, CorrAdjustWarning[] warnings, RunRecord record)
    {
        var page = new
        {
            Title = setup.Options.Title is { Length: > 0 } title ? title : "CorrAdjust: what recurs in other studies",
            IsShuffled = models.Any(each => each.Setup.Options.ShuffleFeatureNames),
            Verdict = result.Sentences(),
            First = result.Study,
            Studies = StudyTable(),
            Recurrence = RecurrenceTable(),

            Pictures = pictures,
            Others = result.Preservation.GroupBy(
                row => row.Study,
                (study, rows) => new { Name = study, Table = ModuleTable([.. rows]) }
            ),
            Tests = result.Associations.Count,
            Traits = TraitTable(),
            BroadLinks = result.Associations.Count(row => row.Verdict == LinkVerdict.Broad),
            TraitNotes = result.Remarks.Notes.Select(note => Spell(note, setup.Options.OptionSpelling)),
            options.Permutations,
            options.Network.Neighbours,
            Warnings = warnings,
            Record = record,
        };
        HtmlPage.Write(path, "replicate", page);
    }

    private static double Percent(double share) => Math.Round(100 * share, 1);

    private PlainTable StudyTable() =>
        new PlainTable()
            .Text("Study", studies.Select(study => study.Name))
            .Long("Samples", studies.Select(study => (long)study.Samples.Count))
            .Long("Features", studies.Select(study => (long)study.Cleaned.Raw.Data.Count))
            .Text("Correction", models.Select(each => each.Model.Correction?.ToString() ?? "none"));

    private PlainTable RecurrenceTable() =>
        new PlainTable()
            .Text("Study", result.Recurrence.Select(row => row.Study))
            .Long("Shared features", result.Recurrence.Select(row => (long)row.SharedFeatures))
            .Long("Top pairs", result.Recurrence.Select(row => (long)row.TopPairs))
            .Number("Recur, Raw (%)", result.Recurrence.Select(row => Percent(row.TopPairsRaw)))
            .Number("Recur, Clean (%)", result.Recurrence.Select(row => Percent(row.TopPairsClean)))
            .Number("Partners, Raw (%)", result.Recurrence.Select(row => Percent(row.PartnersRaw)))
            .Number("Partners, Clean (%)", result.Recurrence.Select(row => Percent(row.PartnersClean)))
            .Number("By chance (%)", result.Recurrence.Select(row => Percent(row.PartnersByChance)));

    private PlainTable ModuleTable(Preservation[] rows) =>
        new PlainTable()
            .Text("Module", rows.Select(row => row.Module))
            .Text("Hubs", rows.Select(row => hubsOf.GetValueOrDefault(row.Module)))
            .Long("Shared features", rows.Select(row => (long)row.Shared))
            .Number("Z", rows.Select(row => Math.Round(row.Z, 1)))
            .Number("padj", rows.Select(row => row.AdjustedPValue))
            .Text("Verdict", rows.Select(row => row.Verdict))
            .Whole("Best match", rows.Select(row => row.BestMatch))
            .Number("Jaccard", rows.Select(row => Math.Round(row.MatchJaccard, 2)))
            .Number("Partners, Raw (%)", rows.Select(row => Percent(row.PartnersRaw)))
            .Number("Partners, Clean (%)", rows.Select(row => Percent(row.PartnersClean)));

    /// <summary>A module's specific links stand together, so that its studies can be compared.</summary>
    private PlainTable TraitTable()
    {
        StudyAssociation[] rows =
        [
            .. result
                .Associations.Where(row => row.Verdict == LinkVerdict.Specific)
                .OrderBy(row => row.Rank)
                .GroupBy(row => row.Module)
                .SelectMany(ofModule => ofModule),
        ];
        return new PlainTable()
            .Text("Module", rows.Select(row => row.Module))
            .Text("Hubs", rows.Select(row => hubsOf[row.Module]))
            .Text("Study", rows.Select(row => row.Study))
            .Text("Trait", rows.Select(row => row.Variable))
            .Effects(rows);
    }
}
