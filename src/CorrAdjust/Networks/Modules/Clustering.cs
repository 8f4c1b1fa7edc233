namespace CorrAdjustNet;

/// <summary>Modules with their eigengenes, hubs and activities, in one study or in several.</summary>
internal sealed class Clustering
{
    public Clustering(StableModules found, FeatureAnnotation features, StudyGroup[] studies, Execution execution)
    {
        Found = found;
        int[][] modules = Array.ConvertAll(found.Modules, module => module.Members);
        Eigengene?[][] byStudy = Array.ConvertAll(studies, study =>
            ModuleProfiles.EigengenesIn(study, modules, execution)
        );
        double[][] memberships =
        [
            .. modules.Select(
                (members, m) => members.Select((_, n) => Mean(m, eigengene => eigengene.Correlations[n])).ToArray()
            ),
        ];

        Modules = new ModuleTable(found.Modules.Select(Describe))
        {
            Studies = studies.Length > 1 ? Array.ConvertAll(studies, study => study.Name) : [],
        };
        Dictionary<int, ModuleMember> placed = Modules
            .SelectMany(module => module.Members)
            .ToDictionary(member => member.Feature);
        Features = new ModuleMembers(
            Enumerable
                .Range(0, features.Count)
                .Select(j => placed.GetValueOrDefault(j) ?? new ModuleMember(features, j, 0))
        );

        string[] names = [.. Modules.Select(module => module.Name)];
        Eigengenes = ModuleProfiles.Stacked(
            [
                .. studies.Zip(byStudy, (study, own) =>
                    ModuleProfiles.Of(study.Correlated, own.Select(each => each?.Values))
                ),
            ],
            names
        );
        ActivityByStudy = Array.ConvertAll(studies, study =>
            ModuleProfiles.Activity(study, modules, memberships, execution)
        );
        Activity = ModuleProfiles.Stacked(ActivityByStudy, names);
        NamedModule[] named = [.. names.Zip(modules, (name, members) => new NamedModule(name, members))];
        Set = ModuleSet.Of(new TestedModules(features, named, memberships), ActivityByStudy);

        FeatureModule Describe(FoundModule module, int m)
        {
            IEnumerable<ModuleMember> rows = module.Members.Select(
                (j, n) =>
                    new ModuleMember(features, j, m + 1)
                    {
                        CorrEigengene = memberships[m][n],
                        Connectivity = found.Connectivity[j],
                        Confidence = module.Confidence[n],
                    }
            );
            return new FeatureModule(m + 1, rows, Mean(m, eigengene => eigengene.VarianceExplained), module.Stability)
            {
                GivenName = module.Name,
                CorrByStudy = module.Support?.MeanCorrelations ?? [],
                HoldsIn = [.. studies.Where((_, n) => module.Support?.Holds[n] == true).Select(study => study.Name)],
            };
        }

        // Over the studies that have a value, by their weights.
        double Mean(int module, Func<Eigengene, double> measure)
        {
            var (sum, total) = (0.0, 0.0);
            foreach (var (study, own) in studies.Zip(byStudy))
            {
                if (own[module] is not { } eigengene || double.IsNaN(measure(eigengene)))
                    continue;

                sum += study.Weight * measure(eigengene);
                total += study.Weight;
            }

            return sum / total;
        }
    }

    public StableModules Found { get; }

    public NeighbourGraph Graph => Found.Graph;

    public ModuleTable Modules { get; }

    public ModuleMembers Features { get; }

    public ModuleSet Set { get; }

    public FeatureMatrix Eigengenes { get; }

    public FeatureMatrix Activity { get; }

    public ModuleProfiles[] ActivityByStudy { get; }
}
