namespace CorrAdjustNet;

/// <summary>What becomes of the first study's modules and strongest links in the other studies.</summary>
[TypeFormatterSource(typeof(NotebookDisplay))]
public sealed class ReplicationResult : IDisplayable
{
    internal ReplicationResult(
        string study,
        TestedModules modules,
        PreservationTable preservation,
        RecurrenceTable recurrence,
        ModuleProfiles[] activities,
        StudyLinks[] links,
        TraitRemarks remarks
    )
    {
        Study = study;
        Modules = modules;
        ModuleSet = ModuleSet.Of(modules, [activities[0]]);
        Preservation = preservation;
        Recurrence = recurrence;
        Activity = ModuleProfiles.Stacked(activities, modules.Names);
        Associations = new StudyAssociations(links, modules.Names);
        Remarks = remarks;
    }

    /// <summary>The first study, whose modules were tested.</summary>
    public string Study { get; }

    /// <summary>The features of those modules.</summary>
    public TestedModules Modules { get; }

    /// <summary>Each module in each other study.</summary>
    public PreservationTable Preservation { get; }

    /// <summary>The top pairs and partners that recur in each other study.</summary>
    public RecurrenceTable Recurrence { get; }

    /// <summary>The modules in every study's Raw data, with the first study's weights. A row is named <c>study:sample</c>.</summary>
    public FeatureMatrix Activity { get; }

    /// <summary>The activities against each study's sample annotation.</summary>
    public StudyAssociations Associations { get; }

    /// <summary>The columns of each study's sample annotation that go together.</summary>
    public ConfoundedTraits ConfoundedTraits => Remarks.Confounded;

    /// <summary>The modules on the scale of the first study, to be saved, or scored in new samples.</summary>
    public ModuleSet ModuleSet { get; }

    internal TraitRemarks Remarks { get; }

    /// <summary>A line for each other study.</summary>
    public override string ToString() => string.Join('\n', Sentences());

    string IDisplayable.ToHtml() =>
        $"<p>{string.Join("<br>", Sentences().Select(System.Net.WebUtility.HtmlEncode))}</p>{((IDisplayable)Preservation).ToHtml()}";

    internal IEnumerable<string> Sentences()
    {
        if (Modules.Names.Length == 0)
            yield return $"No module was found in {Wording.Printable(Study)}.";

        foreach (Recurrence other in Recurrence)
        {
            int preserved = Preservation.Count(row => row.Study == other.Study && row.IsPreserved);
            string modules =
                Modules.Names.Length == 0
                    ? ""
                    : Invariant(
                        $"{preserved} of the {Wording.Count(Modules.Names.Length, "module")} of {Wording.Printable(Study)} {(preserved == 1 ? "is" : "are")} preserved, and "
                    );
            yield return Invariant(
                $"In {Wording.Printable(other.Study)}, {modules}{100 * other.PartnersClean:0.0}% of a feature's partners recur ({100 * other.PartnersRaw:0.0}% before cleaning)."
            );
        }
    }
}
