namespace CorrAdjustNet;

/// <summary>Tests modules for the sets of the model's collections, and of any that are given beside them.</summary>
internal sealed class ModuleEnrichment
{
    private readonly ReferenceCollection[] learnedFrom;
    private readonly Execution execution;
    private readonly Reporter reporter;

    /// <summary>Checks the collections against the features, before any long work.</summary>
    public ModuleEnrichment(
        FeatureAnnotation features,
        IReadOnlyList<ReferenceCollection> fitted,
        IReadOnlyList<ReferenceCollection> further,
        ReferenceCollection[] learnedFrom,
        Execution execution,
        Reporter reporter
    )
    {
        this.learnedFrom = learnedFrom;
        this.execution = execution;
        this.reporter = reporter;
        Memberships = new PairPlan(features, ReferenceCollection.Merged(fitted, further)).Memberships;
        foreach (Membership membership in Memberships)
            CoverageNotes.Check(membership, features, reporter);

        if (learnedFrom.Length > 0)
        {
            reporter.Warn(
                WarningKind.Circular,
                $"This model learned from {Wording.Few(learnedFrom.Select(each => each.Name).Distinct())}, "
                    + $"so the modules' enrichment for those sets is circular, and for overlapping sets partly so. "
                    + $"For enrichment that is evidence, fit with {Option("Method", SearchMethod.Shrink)}."
            );
        }
    }

    public Membership[] Memberships { get; }

    public EnrichedSets Test(Clustering clustering, bool[] undefined)
    {
        int[] moduleOf = [.. clustering.Features.Select(member => member.Module)];
        return new EnrichedSets(
            execution.Map(Memberships, each => TestSets(each, moduleOf, undefined)).SelectMany(sets => sets)
        );
    }

    /// <summary>The same sets are as circular under another name.</summary>
    private bool IsCircular(ReferenceCollection collection) =>
        learnedFrom.Any(fitted => fitted.Name == collection.Name || fitted.Sets.HasSameMembers(collection.Sets));

    private List<EnrichedSet> TestSets(Membership membership, int[] moduleOf, bool[] undefined)
    {
        var tester = new SetTester(membership, moduleOf, undefined, IsCircular(membership.Collection));
        List<EnrichedSet> enriched = tester.Test();
        string name = Wording.Quote(membership.Collection.Name);
        if (tester.SetsTested == 0)
        {
            reporter.Warn(
                WarningKind.CheckSkipped,
                $"The collection {name} has no set with {SetTester.SmallestSet} to {SetTester.LargestSet} of "
                    + $"the data's names, so the modules were not tested for it. Add gene sets with {Option("Collections")}."
            );
        }
        else if (enriched.Count > 0 && membership.Collection.Sets.Labels.Length == 0)
        {
            reporter.Note(
                $"This model is older than the names of sets, so those of {name} are numbered. "
                    + $"Give its file with {Option("Collections")}."
            );
        }

        return enriched;
    }
}
