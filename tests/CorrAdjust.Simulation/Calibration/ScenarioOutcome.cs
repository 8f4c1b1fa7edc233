namespace CorrAdjustNet.Simulation;

/// <summary>False findings beside the number that is due, and the share of the true ones that was found.</summary>
public readonly record struct Findings(int False, double Due, double Power)
{
    public override string ToString() => $"{False, 5} of {Due, 4:0} due, power {Power, 4:P0}";
}

/// <summary>What the analysis of one scenario found.</summary>
/// <param name="Pairs">Of two noise genes, with a p-value below 0.001.</param>
/// <param name="Modules">Noise genes in a module. A twentieth may have a chance edge.</param>
/// <param name="Differences">At a false discovery rate of 5%; all 0 with one group.</param>
/// <param name="Links">Of random traits, with a p-value below 0.05.</param>
public sealed record ScenarioOutcome(Findings Pairs, Findings Modules, Findings Differences, Findings Links)
{
    private const double PairLevel = 0.001;
    private const double Level = 0.05;

    public static ScenarioOutcome Of(Scenario scenario, Cohort cohort)
    {
        var study = new ScenarioStudy(scenario, cohort);
        var (data, samples) = (study.Data, study.Samples);
        var options = new CorrAdjustOptions
        {
            Verbose = false,
            MinPairsToScore = 100,
            Missing = scenario.HasGaps ? MissingValues.Impute : default,
            RandomSeed = scenario.Seed,
        };
        var model = new CorrAdjust(null, [cohort.Sets], null, options);
        var fit = new FitOptions
        {
            Method = scenario.Method,
            RemovePCs = scenario.Method is null ? [] : null,
            Covariates = scenario.HasCovariate ? ["batch"] : [],
            Protect = scenario.Protects ? ["stage"] : [],
        };
        model.Fit(data, samples, fit);

        Dictionary<string, int> position = cohort.Genes.Index().ToDictionary(gene => gene.Item, gene => gene.Index);
        var pairs = model.EnumerateCorrs(data, samples, "a", new() { Correlation = scenario.Correlation });
        NetworkResult network = model.Network(data, samples, "a", new() { Correlation = scenario.Correlation });
        return new ScenarioOutcome(
            OfPairs(pairs.Select(pair => (position[pair.FeatureId1], position[pair.FeatureId2], pair.PValueClean))),
            OfModules([.. network.Features.Select(gene => (position[gene.FeatureId], gene.Module))]),
            scenario.Groups == 1
                ? default
                : OfDifferences(
                    model.Diff(data, samples, new() { MaxAdjustedPValue = Level, Top = 100_000 }),
                    position
                ),
            OfLinks(network)
        );
    }

    private static bool IsNoise(int gene) =>
        gene is >= ScenarioStudy.Planted and < ScenarioStudy.Planted + ScenarioStudy.Noise;

    private static Findings OfPairs(IEnumerable<(int First, int Second, double PValue)> pairs)
    {
        var (ofNoise, falseOnes, trueOnes) = (0, 0, 0);
        foreach (var (first, second, pValue) in pairs)
        {
            int found = pValue < PairLevel ? 1 : 0;
            ofNoise += IsNoise(first) && IsNoise(second) ? 1 : 0;
            falseOnes += IsNoise(first) && IsNoise(second) ? found : 0;
            trueOnes += Math.Max(first, second) < ScenarioStudy.Planted ? found : 0;
        }

        return new Findings(
            falseOnes,
            PairLevel * ofNoise,
            trueOnes / (ScenarioStudy.Planted * (ScenarioStudy.Planted - 1) / 2.0)
        );
    }

    private static Findings OfModules((int Gene, int Module)[] genes) =>
        new(
            genes.Count(each => IsNoise(each.Gene) && each.Module > 0),
            Level * ScenarioStudy.Noise,
            (double)genes.Count(each => each.Gene < ScenarioStudy.Planted && each.Module > 0) / ScenarioStudy.Planted
        );

    /// <summary>A turned gene's correlations with the rest of its module differ, and nothing else does.</summary>
    private static Findings OfDifferences(DiffResult result, Dictionary<string, int> position)
    {
        int trueOnes = result.Pairs.Count(pair =>
            Math.Max(position[pair.FeatureId1], position[pair.FeatureId2]) < ScenarioStudy.Planted
            && position[pair.FeatureId1] < ScenarioStudy.Turned != position[pair.FeatureId2] < ScenarioStudy.Turned
        );
        double all = ScenarioStudy.Turned * (ScenarioStudy.Planted - ScenarioStudy.Turned);
        return new Findings(result.Pairs.Count - trueOnes, Level * result.Pairs.Count, trueOnes / all);
    }

    private static Findings OfLinks(NetworkResult network)
    {
        ModuleAssociation[] random =
        [
            .. network.Associations.Where(test => test.Variable.StartsWith("random", StringComparison.Ordinal)),
        ];
        bool isFound = network.Associations.Any(test => test is { Variable: "true", Verdict: LinkVerdict.Specific });
        return new Findings(random.Count(test => test.PValue < Level), Level * random.Length, isFound ? 1 : 0);
    }
}
