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
    private const int HubsShown = 3;

    private readonly Dictionary<string, string> hubsOf = result
        .Modules.GroupBy(member => member.Module)
        .ToDictionary(
            members => members.Key,
            members => string.Join(", ", members.Take(HubsShown).Select(hub => hub.FeatureName))
        );

    public void Write(string path, Picture[] pictures, CorrAdjustWarning[] warnings, RunRecord record)
    {
        var page = new
        {
            Title = setup.Options.Title ?? result.Study,
            View = "What recurs in other studies",
            Script = PageScript.OfTables,
            IsShuffled = models.Any(each => each.Setup.Options.ShuffleFeatureNames),
            Verdict = result.Sentences(),
            First = result.Study,
            Studies = StudyTable(),
            Recurrence = RecurrenceTable(),

            Pictures = pictures,
            Modules = ModuleTable(),
            Members = result.Modules.GroupBy(
                member => member.Module,
                (name, own) => new { Name = name, Genes = own.Select(member => member.FeatureName) }
            ),
            HubsShown,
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

    /// <summary>A row for each module, the least preserved first, and two columns for each other study.</summary>
    private PlainTable ModuleTable()
    {
        Preservation[][] rows =
        [
            .. result
                .Preservation.GroupBy(row => row.Module, (_, own) => own.ToArray())
                .OrderBy(own => own.Count(row => row.IsPreserved))
                .ThenBy(own => own.Min(row => row.Z)),
        ];
        PlainTable table = new PlainTable()
            .Text("Module", rows.Select(own => own[0].Module))
            .Text("Hubs", rows.Select(own => hubsOf.GetValueOrDefault(own[0].Module)))
            .Long("Genes", rows.Select(own => (long)own[0].Size))
            .Number($"r in {result.Study}", rows.Select(own => Math.Round(own[0].DensityFirst, 2)));
        foreach (var (n, other) in result.Recurrence.Index())
        {
            table
                .Number($"r in {other.Study}", rows.Select(own => Math.Round(own[n].Density, 2)))
                .Text(
                    $"In {other.Study}",
                    rows.Select(own =>
                        own[n].Verdict + (double.IsNaN(own[n].Z) ? "" : Invariant($", z {own[n].Z:0.0}"))
                    )
                );
        }

        return table;
    }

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
