namespace CorrAdjustNet;

/// <summary>Looks for the first study's modules and strongest links in each other study.</summary>
/// <param name="features">The first study's.</param>
/// <param name="home">The first study.</param>
/// <param name="options">With the seed settled.</param>
/// <param name="execution">How to run.</param>
/// <param name="reporter">Gets the news.</param>
internal sealed class Replicator(
    FeatureAnnotation features,
    StudyGroup home,
    ReplicateOptions options,
    Execution execution,
    Reporter reporter
)
{
    public ReplicationResult Run(NamedModule[]? given, StudyGroup[] others)
    {
        StudyGroup[] studies = [home, .. others];
        bool hasNothingToMatch = given is [];
        int[][][] found = SideBySide.Map(studies, execution, reporter, (study, lane) =>
            hasNothingToMatch || (given is not null && ReferenceEquals(study, home)) ? [] : ModulesOf(study, lane)
        );
        NamedModule[] modules = given
            ?? [.. found[0].Select((members, m) => new NamedModule(Invariant($"{m + 1}"), members))];
        int[][] members = Array.ConvertAll(modules, module => module.Members);
        double[][] weights =
        [
            .. ModuleProfiles
                .EigengenesIn(home, members, execution)
                .Zip(members, (eigengene, own) => eigengene?.Correlations ?? Array.ConvertAll(own, _ => double.NaN)),
        ];

        var outcomes = SideBySide.Map([.. others.Zip(found[1..])], execution, reporter, (other, lane) =>
            Compare(modules, other.First, other.Second, lane.Reporter)
        );
        var preservation = new PreservationTable(outcomes.SelectMany(outcome => outcome.Modules));
        if (preservation.Any(row => row is { BeatsEveryPermutation: true, IsPreserved: false }))
        {
            reporter.Warn(
                WarningKind.CheckSkipped,
                $"Some modules beat all {options.Permutations:N0} permutations, which are too few to show that among {modules.Length} modules. "
                    + $"Set {Option("Permutations", 20 * modules.Length)} or more."
            );
        }

        reporter.Begin("Testing the traits");
        ModuleProfiles[] activities = Array.ConvertAll(studies, study =>
            ModuleProfiles.Activity(study, members, weights, execution)
        );
        return new ReplicationResult(
            home.Name,
            new TestedModules(features, modules, weights),
            preservation,
            new RecurrenceTable(outcomes.Select(outcome => outcome.Links)),
            activities,
            Array.ConvertAll(activities, activity => new StudyLinks(activity, execution)),
            TraitRemarks.Of(studies, [], execution, reporter)
        );
    }

    /// <summary>The match of the highest Jaccard index, from 1, among modules that are given as each shared feature's.</summary>
    private static (int? Module, double Jaccard) BestMatch(
        int[] members,
        int[] moduleThere,
        Dictionary<int, int> sizes
    ) =>
        members
            .Select(position => moduleThere[position])
            .Where(module => module > 0)
            .CountBy(module => module)
            .Select(each =>
                ((int?)each.Key, Jaccard: (double)each.Value / (members.Length + sizes[each.Key] - each.Value))
            )
            .DefaultIfEmpty()
            .MaxBy(match => match.Jaccard);

    private static double MeanAt(int[] positions, double[] values) =>
        positions.Length == 0 ? double.NaN : positions.Average(position => values[position]);

    /// <summary>In the study's own features, just as its own network has them.</summary>
    private int[][] ModulesOf(StudyGroup study, Lane lane)
    {
        var correlations = new GroupCorrelations(study.Cleaned.Best);
        StableModules found = NetworkFinder.Cluster(
            correlations,
            options.Network,
            lane.Execution,
            lane.Reporter.About(study.Name)
        );
        return Array.ConvertAll(found.Modules, module => module.Members);
    }

    private (Preservation[] Modules, Recurrence Links) Compare(
        NamedModule[] modules,
        StudyGroup other,
        int[][] modulesThere,
        Reporter told
    )
    {
        int[] shared =
        [
            .. Enumerable.Range(0, features.Count).Where(feature => home.Best.Has(feature) && other.Best.Has(feature)),
        ];
        if (shared.Length < PreservationTest.FewestMembers)
        {
            throw new CorrAdjustException(
                $"Next to no feature varies in both {Wording.Quote(home.Name)} and {Wording.Quote(other.Name)}. Leave one of them out."
            );
        }

        int[] moduleThere = ModuleOfEach(shared, other, modulesThere);
        Dictionary<int, int> sizes = moduleThere.CountBy(module => module).ToDictionary();

        told.Begin($"Counting what recurs ({Wording.Printable(other.Name)})");
        var progress = new Progression(4, told.Advance);
        var raw = Recur(home.Raw, other.Raw, shared, progress);
        var clean = Recur(home.Best, other.Best, shared, progress);

        told.Begin($"Testing the modules ({Wording.Printable(other.Name)})");
        PreservationScore[] scores = new PreservationTest(
            home.Best,
            other.Best,
            shared,
            options.Network.Seed!.Value,
            execution
        ).Run(Array.ConvertAll(modules, module => module.Members), options.Permutations, told.Advance);
        double[] adjusted = BenjaminiHochberg.Adjust(Array.ConvertAll(scores, score => score.PValue));

        var links = new Recurrence(other.Name)
        {
            SharedFeatures = shared.Length,
            TopPairs = clean.Count,
            TopPairsRaw = raw.TopPairs,
            TopPairsClean = clean.TopPairs,
            PartnersRaw = raw.Partners.Average(),
            PartnersClean = clean.Partners.Average(),
            PartnersByChance = Math.Min(1, options.Network.Neighbours / (shared.Length - 1.0)),
        };
        return ([.. modules.Select(Describe)], links);

        Preservation Describe(NamedModule module, int m)
        {
            int[] positions =
            [
                .. module
                    .Members.Select(feature => Array.BinarySearch(shared, feature))
                    .Where(position => position >= 0),
            ];
            var (match, jaccard) = BestMatch(positions, moduleThere, sizes);
            return new Preservation(other.Name, module.Name, scores[m])
            {
                Size = module.Members.Length,
                Shared = positions.Length,
                AdjustedPValue = adjusted[m],
                BeatsEveryPermutation = scores[m].PValue <= 1.0 / options.Permutations,
                BestMatch = match,
                MatchJaccard = jaccard,
                PartnersRaw = MeanAt(positions, raw.Partners),
                PartnersClean = MeanAt(positions, clean.Partners),
            };
        }
    }

    private static int[] ModuleOfEach(int[] shared, StudyGroup study, int[][] modules)
    {
        int[] moduleOf = new int[study.Cleaned.Raw.Data.Count];
        foreach (var (m, members) in modules.Index())
            Array.ForEach(members, feature => moduleOf[feature] = m + 1);
        return Array.ConvertAll(shared, feature => moduleOf[study.Own[feature]]);
    }

    private (int Count, double TopPairs, double[] Partners) Recur(
        AlignedGroup first,
        AlignedGroup second,
        int[] shared,
        Progression progress
    )
    {
        var here = StrongestLinks.Of(first.Among(shared), options.Network.Neighbours, execution, progress.Next(1));
        var there = StrongestLinks.Of(second.Among(shared), options.Network.Neighbours, execution, progress.Next(1));
        return (here.TopPairs.Count, here.TopPairsIn(there), here.PartnersIn(there));
    }
}
