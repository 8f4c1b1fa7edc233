namespace CorrAdjustNet;

/// <summary>A run in a few plain sentences: what differs between its groups, the correction, its check, the modules, their traits and their gene sets.</summary>
internal sealed class FindingsText(RunResult run)
{
    private readonly FitResult fit = run.Fit;
    private readonly IReadOnlyList<NetworkResult> networks = run.SharedNetwork is { } shared ? [shared] : run.Networks;

    public string[] Sentences()
    {
        string[] ofModules = networks.Any(network => network.Modules.Count > 0)
            ? [Modules(), Traits(), Sets()]
            :
            [
                NoModules(),
                "So no module was tested against the samples' traits.",
                "Nor was any tested for gene sets.",
            ];
        string[] sentences = [.. Groups(), Check(), Correction(), .. ofModules];
        return [(fit.IsShuffled ? "Negative control with shuffled names: " : "") + sentences[0], .. sentences[1..]];
    }

    /// <summary>What most studies with groups ask first.</summary>
    private IEnumerable<string> Groups()
    {
        if (run.SharedNetwork is not { Modules.Count: > 0 } shared)
            yield break;
        string heading = shared.Links.ByStudy[0].Study.Traits.Design.GroupHeading;
        ModuleAssociation[] tests = [.. shared.Associations.Ranked.Where(test => test.Variable == heading)];
        ModuleAssociation[] differing = Array.FindAll(tests, test => test.Verdict != LinkVerdict.None);
        string modules = $"of the {Wording.Count(shared.Modules.Count, "module")} that the groups share";
        if (differing.Length > 0)
        {
            int specific = differing.Count(test => test.Verdict == LinkVerdict.Specific);
            string surest = Relation(shared, differing[0], "");
            yield return Invariant(
                $"{differing.Length} {modules} {(differing.Length == 1 ? "differs" : "differ")} in activity between them, "
                    + $"{(specific == 0 ? "none" : Invariant($"{specific}"))} beyond a shift of the whole transcriptome, most clearly {surest}."
            );
        }
        else if (tests.Length > 0)
        {
            yield return $"None {modules} differs significantly in activity between them.";
        }
    }

    private string Correction()
    {
        string data = $"{Wording.Count(fit.SampleCount, "sample")} and {Wording.Count(run.FeatureCount, "feature")}";
        if (run.HeldOut == HeldOutOutcome.NothingRemoved)
            return $"No hidden confounder was removed from these {data}.";

        string chosen = fit.Comparison is null ? "" : ", which a comparison recommended,";
        return Invariant(
            $"The method {fit.Options.MethodName}{chosen} removed {100 * fit.VarianceRemoved:0}% of the variance from {data}."
        );
    }

    private string Check()
    {
        if (fit.Coverage.Count == 0)
            return "No gene set fits these features, so no reference could check the cleaning, and no gain is claimed.";
        if (run.Evidence?.Overall is not { } overall)
            return "The cleaning could not be checked on unseen samples.";

        string raw = Invariant($"{overall.RawLift.Value:0.00}");
        if (run.HeldOut == HeldOutOutcome.NothingRemoved)
            return $"Known pairs are {raw} times as common among the top pairs as chance would make them.";

        string outcome =
            run.HeldOut == HeldOutOutcome.Gain
                ? "Cleaning helped on unseen samples"
                : "Cleaning showed no reliable gain on unseen samples";
        return Invariant(
            $"{outcome}: known pairs went from {raw} to {overall.CleanLift.Value:0.00} times as common among the top pairs as chance would make them."
        );
    }

    private string NoModules() =>
        !run.WantsNetwork ? "No network was asked for."
        : networks.Count == 0 ? "No network could be made, and the warnings say why."
        : "No module of features holds together.";

    private string Modules()
    {
        if (networks is not [var only])
        {
            int fewest = networks.Min(each => each.Modules.Count);
            int most = networks.Max(each => each.Modules.Count);
            string modules = Wording.CountRange(fewest, most, "module");
            return Invariant(
                $"The {networks.Count} groups with a network each have {modules} of features that vary together."
            );
        }

        int placed = only.Modules.Sum(module => module.Members.Count);
        return $"{Wording.Count(placed, "feature")} vary together in {Wording.Count(only.Modules.Count, "module")}{InGroup(only)}.";
    }

    private string Traits()
    {
        if (networks.All(network => network.Associations.Count == 0))
            return $"There was no trait to test the modules against ({Option("Samples")}).";

        var specific = LinksOf(LinkVerdict.Specific);
        var broad = LinksOf(LinkVerdict.Broad).ExceptBy(specific.Select(ModuleOf), ModuleOf).ToArray();
        if (specific.Length + broad.Length == 0)
            return "No module is significantly related to a trait.";

        const string Shift = "the trait goes with a shift of the whole transcriptome, which may be real, or a batch";
        if (specific.Length == 0)
        {
            string traits = Wording.Few(LinksOf(LinkVerdict.Broad).Select(each => each.Test.Variable).Distinct());
            return $"No module is specifically linked to a trait; {Counted(broad.Length)} linked broadly, to {traits}: {Shift}.";
        }

        IEnumerable<string> clearest = specific
            .DistinctBy(each => each.Test.Variable)
            .Take(2)
            .Select(each => Relation(each.Network, each.Test, $" to {Wording.Quote(each.Test.Variable)}"));
        string rest =
            broad.Length == 0
                ? ""
                : Invariant($"; {broad.Length} more {(broad.Length == 1 ? "is" : "are")} linked only broadly: {Shift}");
        return $"{Counted(specific.DistinctBy(ModuleOf).Count())} specifically linked to a trait, most clearly {string.Join(" and ", clearest)}{rest}.";

        static (NetworkResult, int) ModuleOf((NetworkResult Network, ModuleAssociation Test) link) =>
            (link.Network, link.Test.Module);
    }

    private static string Counted(int modules) => $"{Wording.Count(modules, "module")} {(modules == 1 ? "is" : "are")}";

    private (NetworkResult Network, ModuleAssociation Test)[] LinksOf(LinkVerdict verdict) =>
        [
            .. networks
                .SelectMany(network => network.Associations.With(verdict), (network, test) => (network, test))
                .OrderBy(each => each.test.Rank),
        ];

    private string Relation(NetworkResult network, ModuleAssociation test, string trait)
    {
        string level = test.HigherIn is { } higher
            ? $", {(test.Test == TestKind.Anova ? "highest" : "higher")} in {Wording.Quote(higher)}"
            : "";
        return $"{Named(network, test.Module)}{trait} ({test.InWords}{level})";
    }

    private string Sets()
    {
        var enriched = networks
            .SelectMany(network => network.Enrichment, (network, set) => (network, set))
            .OrderBy(each => each.set.AdjustedPValue)
            .ToArray();
        if (enriched is not [var (best, strongest), ..])
        {
            return networks.All(network => network.Enrichment.Collections.Length == 0)
                ? "There were no gene sets to test the modules for."
                : "No module is significantly enriched for a gene set.";
        }

        int count = enriched.DistinctBy(each => (each.network, each.set.Module)).Count();
        return $"{Counted(count)} enriched for a gene set, most clearly {Named(best, strongest.Module)} for {Wording.Quote(strongest.Set)}{OnOneArm()}.";
    }

    private string OnOneArm() =>
        networks.SelectMany(network => network.Modules).Count(module => module.Meaning.ChromosomeArm is not null)
            is > 0
                and int count
            ? $"; {Counted(count)} mostly on one chromosome arm, which in tumours is usually copy number"
            : "";

    private string Named(NetworkResult network, int module) =>
        Invariant($"module {module}{InGroup(network)} ({About(network.Modules[module - 1])})");

    private static string About(FeatureModule module) =>
        Wording.Printable(
            $"around {module.FirstHubs(2)}{(module.Meaning.Briefly is { } meaning ? "; " + meaning : "")}"
        );

    private string InGroup(NetworkResult network) =>
        fit.Trajectory.Groups.Count > 1 && network != run.SharedNetwork ? $" of {Wording.Quote(network.Group)}" : "";
}
