namespace CorrAdjustNet;

/// <summary>Tests modules for the sets of the model's collections, and of any that are given beside them.</summary>
internal sealed class ModuleEnrichment
{
    private readonly Execution execution;

    /// <summary>Checks the collections against the features, before any long work.</summary>
    public ModuleEnrichment(
        FeatureAnnotation features,
        ModelSetup setup,
        IReadOnlyList<ReferenceCollection> further,
        Execution execution,
        Reporter reporter
    )
    {
        this.execution = execution;

        var translation = new SetTranslation(features, setup.Options.Species);
        ReferenceCollection[] asked = ReferenceCollection.Merged(
            setup.Collections,
            [.. further.Select(each => translation.Of(each, reporter))]
        );
        IEnumerable<ReferenceCollection> unasked = setup.ExplainsByBuiltIn ? translation.ToExplain() : [];
        Memberships = new PairPlan(features, [.. asked.UnionBy(unasked, each => each.Name)]).Memberships;
        foreach (Membership membership in Memberships.Where(each => !each.Collection.IsUnasked))
            CoverageNotes.Check(membership, features, reporter);
    }

    public Membership[] Memberships { get; }

    /// <param name="modules">To be tested.</param>
    /// <param name="unlearned">
    /// After a correction that learned from gene sets, the modules of the data without the learning. Learning draws a set's
    /// features together whether or not they vary together, so a set counts only if the module's match there has it too.
    /// </param>
    /// <param name="undefined">Features that could not have been in a module.</param>
    /// <param name="reporter">Gets the warnings.</param>
    public EnrichedSets Test(FoundModule[] modules, FoundModule[]? unlearned, bool[] undefined, Reporter reporter)
    {
        int[] moduleOf = ModuleOfEach(modules, undefined.Length);
        int[] unlearnedOf = ModuleOfEach(unlearned ?? [], undefined.Length);
        int[] matches = Array.ConvertAll(modules, module =>
            module
                .Members.Select(feature => unlearnedOf[feature])
                .Where(other => other > 0)
                .CountBy(other => other)
                .DefaultIfEmpty()
                .MaxBy(other => other.Value)
                .Key
        );
        return new EnrichedSets(execution.Map(Memberships, TestCollection).SelectMany(sets => sets))
        {
            Collections = Array.ConvertAll(Memberships, each => each.Collection),
        };

        List<EnrichedSet> TestCollection(Membership membership)
        {
            List<EnrichedSet> enriched = TestSets(membership, moduleOf, undefined, reporter);
            if (unlearned is null)
                return enriched;

            List<EnrichedSet> sound = new SetTester(membership, unlearnedOf, undefined).Test();
            return
            [
                .. enriched.Join(
                    sound,
                    row => (matches[row.Module - 1], row.SetNumber),
                    row => (row.Module, row.SetNumber),
                    (own, other) => own.NoSurerThan(other)
                ),
            ];
        }
    }

    private static int[] ModuleOfEach(FoundModule[] modules, int features)
    {
        int[] moduleOf = new int[features];
        foreach (var (n, module) in modules.Index())
            Array.ForEach(module.Members, feature => moduleOf[feature] = n + 1);
        return moduleOf;
    }

    private static List<EnrichedSet> TestSets(
        Membership membership,
        int[] moduleOf,
        bool[] undefined,
        Reporter reporter
    )
    {
        var tester = new SetTester(membership, moduleOf, undefined);
        List<EnrichedSet> enriched = tester.Test();
        string name = Wording.Quote(membership.Collection.Name);
        if (tester.SetsTested == 0 && !membership.Collection.IsUnasked)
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
