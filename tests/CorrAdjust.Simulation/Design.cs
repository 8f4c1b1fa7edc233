namespace CorrAdjustNet.Simulation;

/// <summary>A collection of random gene sets with log-normal sizes, of which the first few are co-regulated.</summary>
public sealed record SetDesign(
    string Name,
    int Count,
    int MedianSize,
    int LargestSize,
    double Coverage,
    int Active,
    double Fraction = 0.01
)
{
    public double SizeSpread { get; init; } = 1.2;

    public (double Least, double Most) Strength { get; init; } = (0.3, 0.5);
}

/// <summary>A hidden factor that moves a random share of the features, whatever their sets.</summary>
public sealed record ConfounderDesign(string Name, double Strength, double Share, bool IsBatch = false);

/// <summary>What to simulate. The same design always gives the same study.</summary>
public sealed record Design(int Samples, int Genes)
{
    public static IReadOnlyDictionary<string, Design> Presets =>
        new Dictionary<string, Design>
        {
            ["example"] = Example,
            ["gtex"] = new(378, 10_021)
            {
                Sets = [new("Pathways", 3800, 25, 1000, 0.72, 95), new("Ontology", 10_000, 15, 1400, 0.95, 250)],
                PCs = 19,
            },
            ["geuvadis"] = new(202, 12_500)
            {
                MiRnas = 3270,
                TargetingMiRnas = 300,
                Groups = 2,
                Sets = [],
                PCs = 17,
            },
            ["biobank"] = new(5000, 10_021) { Sets = [new("Pathways", 3800, 25, 1000, 0.72, 95)] },
            ["genome"] = new(500, 60_000) { Sets = [new("Ontology", 10_000, 60, 6000, 1, 250)], PCs = 20 },
        };

    /// <summary>
    /// The study in data/. Its two strongest PCs are biology, so removing the first few PCs would be wrong.
    /// </summary>
    public static Design Example =>
        new(160, 2200)
        {
            Seed = 2,
            MiRnas = 40,
            TargetingMiRnas = 40,
            Groups = 2,
            Sets = [new("Pathways", 70, 40, 90, 1, 45) { SizeSpread = 0.35, Strength = (0.35, 0.55) }],
            LeadingPathways = [(45, 4.3), (45, 3.5)],
            Confounders =
            [
                new("batch", 0.42, 0.45, IsBatch: true),
                new("rin", 0.40, 0.30),
                new("cell_mix", 0.55, 0.08),
            ],
        };

    /// <summary>Small enough for a test to fit in a moment.</summary>
    public static Design Small =>
        new(80, 300)
        {
            Sets = [new("Pathways", 20, 16, 30, 1, 16, 0.05) { SizeSpread = 0.2, Strength = (0.45, 0.55) }],
            Confounders = [new("batch", 0.8, 0.5, IsBatch: true), new("rin", 0.6, 0.4)],
            PCs = 6,
        };

    public int Seed { get; init; } = 1;

    public int MiRnas { get; init; }

    /// <summary>Each of these represses some of its listed targets, a twelfth of the genes.</summary>
    public int TargetingMiRnas { get; init; }

    public int Groups { get; init; } = 1;

    /// <summary>The candidates to search.</summary>
    public int PCs { get; init; } = 10;

    public IReadOnlyList<SetDesign> Sets { get; init; } = [];

    /// <summary>Further sets in the first collection, strong enough to make leading PCs.</summary>
    public IReadOnlyList<(int Size, double Strength)> LeadingPathways { get; init; } = [];

    public IReadOnlyList<ConfounderDesign> Confounders { get; init; } =
    [new("a", 0.7, 0.3), new("b", 0.8, 0.12), new("c", 0.35, 0.5), new("d", 0.6, 0.08), new("e", 0.15, 0.5)];
}
