namespace CorrAdjustNet;

/// <summary>Some modules in one study. A module of which it has fewer than two features is NaN throughout.</summary>
/// <param name="Study">The study.</param>
/// <param name="Values">Samples × modules, each with variance 1.</param>
internal sealed record ModuleProfiles(StudyGroup Study, Columns Values)
{
    private const int FewestMembers = 2;

    /// <summary>Null where the study has too few of a module's features.</summary>
    public static Eigengene?[] EigengenesIn(StudyGroup study, int[][] modules, Execution execution)
    {
        Execution alone = execution with { Threads = 1 };
        AlignedGroup group = study.Best;
        return execution.Map(modules, members =>
            members.Count(group.Has) < FewestMembers ? null : Eigengene.Of(members, group, alone)
        );
    }

    public static ModuleProfiles Of(StudyGroup study, IEnumerable<double[]?> byModule)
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
        AlignedGroup raw = study.ForTraits;
        return Of(
            study,
            execution.Map([.. modules.Zip(weights)], module => ActivityOf(module.First, module.Second, raw))
        );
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

    private static double[]? ActivityOf(int[] members, double[] weights, AlignedGroup raw)
    {
        int[] present =
        [
            .. Enumerable.Range(0, members.Length).Where(n => raw.Has(members[n]) && !double.IsNaN(weights[n])),
        ];
        if (present.Length < FewestMembers)
            return null;

        double[] activity = new double[raw.Depth];
        double[] column = new double[raw.Depth];
        foreach (int n in present)
        {
            raw.Standardize(members[n], column);
            Vectors.AddScaled(activity, weights[n], column);
        }

        Vectors.Scale(activity, 1 / Math.Sqrt(Vectors.SumOfSquares(activity) / (activity.Length - 1)));
        return activity;
    }
}
