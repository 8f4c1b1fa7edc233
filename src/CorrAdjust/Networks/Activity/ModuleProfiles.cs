namespace CorrAdjustNet;

/// <summary>Some modules in one study. A module of which it has fewer than two features is NaN throughout.</summary>
/// <param name="Study">The study.</param>
/// <param name="Values">Samples × modules, each with variance 1.</param>
internal sealed record ModuleProfiles(TestedStudy Study, Columns Values)
{
    /// <summary>For activities that were fitted to the study: how, by module. Otherwise empty.</summary>
    public ModuleScore?[] Scores { get; private init; } = [];

    /// <summary>What those scores rest on.</summary>
    public ScoringBasis? Basis { get; private init; }

    /// <summary>Null where the study has too few of a module's features.</summary>
    public static Eigengene?[] EigengenesIn(StudyGroup study, int[][] modules, Execution execution)
    {
        Execution alone = execution with { Threads = 1 };
        AlignedGroup group = study.Best;
        return execution.Map(modules, members =>
            members.Count(group.Has) < ModuleScore.FewestMembers ? null : Eigengene.Of(members, group, alone)
        );
    }

    public static ModuleProfiles Of(TestedStudy study, IEnumerable<double[]?> byModule)
    {
        double[]?[] given = [.. byModule];
        var values = new Columns(study.Samples.Count, given.Length);
        foreach (var (module, own) in given.Index())
        {
            if (own is null)
                values[module].Fill(double.NaN);
            else
                own.CopyTo(values[module]);
        }

        return new ModuleProfiles(study, values);
    }

    /// <summary>The modules in the Raw data: the sums of their standardised features, each with its weight.</summary>
    public static ModuleProfiles Activity(StudyGroup study, int[][] modules, double[][] weights, Execution execution)
    {
        ModuleScore?[] scores = execution.Map([.. modules.Zip(weights)], module =>
            ModuleScore.Fit(module.First, module.Second, study.ForTraits)
        );
        return Of(study, scores.Select(score => score?.Of(study.Values))) with { Scores = scores, Basis = study.Basis };
    }

    /// <summary>The studies' samples one below the other. Those of several are named "study:sample".</summary>
    public static FeatureMatrix Stacked(IReadOnlyList<ModuleProfiles> studies, IEnumerable<string> modules)
    {
        var names = new Ids(modules.Select(module => "module_" + module), "the modules");
        var samples = new Ids(
            studies.SelectMany(each =>
                each.Study.Samples.Select(sample => studies.Count == 1 ? sample : $"{each.Study.Name}:{sample}")
            ),
            "the samples"
        );
        double[] values =
        [
            .. Enumerable
                .Range(0, names.Count)
                .SelectMany(module => studies.SelectMany(each => each.Values[module].ToArray())),
        ];
        return new FeatureMatrix(
            samples,
            names,
            new Columns(samples.Count, names.Count, values),
            Origin.InMemory("the modules")
        );
    }
}
