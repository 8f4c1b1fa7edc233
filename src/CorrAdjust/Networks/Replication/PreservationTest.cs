using MathNet.Numerics.Statistics;

namespace CorrAdjustNet;

/// <summary>A module's likeness in another study, held against chance.</summary>
internal sealed record PreservationScore(ModuleLikeness Likeness, double ZDensity, double ZConnectivity, double PValue)
{
    public static PreservationScore None { get; } =
        new(new(double.NaN, double.NaN), double.NaN, double.NaN, double.NaN);

    public double Z => (ZDensity + ZConnectivity) / 2;

    public static PreservationScore Against(ModuleLikeness found, ModuleLikeness[] byChance)
    {
        Func<double, double> ofDensity = Standardiser(byChance.Select(each => each.Density));
        Func<double, double> ofConnectivity = Standardiser(byChance.Select(each => each.Connectivity));
        int reaching = byChance.Count(each => Sum(each) >= Sum(found));
        return new PreservationScore(
            found,
            ofDensity(found.Density),
            ofConnectivity(found.Connectivity),
            (1.0 + reaching) / (1 + byChance.Length)
        );

        double Sum(ModuleLikeness likeness) => ofDensity(likeness.Density) + ofConnectivity(likeness.Connectivity);
    }

    /// <summary>A statistic that only rounding changes says nothing. So it is for a module of all shared features.</summary>
    private static Func<double, double> Standardiser(IEnumerable<double> values)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        return value => deviation > 1e-6 ? (value - mean) / deviation : 0;
    }
}

/// <summary>
/// Tests modules against two kinds of chance, and reports the less favourable. A module must recur better than a random set
/// of features does, which WGCNA asks; and better than it would if the other study's features were shuffled, which NetRep
/// asks (Ritchie et al. 2016). The first alone is misled by a study in which all features correlate.
/// </summary>
internal sealed class PreservationTest
{
    public const int FewestMembers = 5;

    /// <summary>A larger module is tested by a random sample of its features, as in WGCNA.</summary>
    public const int MostMembers = 1000;

    private const int PermutationsPerJob = 25;

    private readonly int[] shared;
    private readonly (float[] Values, int Depth) home;
    private readonly (float[] Values, int Depth) there;
    private readonly int seed;
    private readonly Execution execution;

    /// <param name="home">Where the modules were found.</param>
    /// <param name="there">The other study.</param>
    /// <param name="shared">The features that have correlations in both, ascending.</param>
    /// <param name="seed">Of the random sets.</param>
    /// <param name="execution">How to run.</param>
    public PreservationTest(AlignedGroup home, AlignedGroup there, int[] shared, int seed, Execution execution)
    {
        this.shared = shared;
        this.home = (SetCorrelations.Standardise(home.Among(shared), shared.Length, execution), home.Depth);
        this.there = (SetCorrelations.Standardise(there.Among(shared), shared.Length, execution), there.Depth);
        this.seed = seed;
        this.execution = execution;
    }

    public static long Bytes(int features, int depth, int permutations, int workers)
    {
        long ofModules = 2L * features * MostMembers + 32L * permutations * (features / FewestMembers);
        return 8L * features * depth + ofModules + 2 * (workers + 1) * SetCorrelations.Bytes(depth, MostMembers);
    }

    /// <summary>The first features of a permutation's random order. Its first m stand for a module of m.</summary>
    public static int[] RandomSet(int features, int size, int seed, int permutation)
    {
        var random = SeededRandom.For(seed, RandomPurpose.RandomModules, permutation);
        int[] order = [.. Enumerable.Range(0, features)];
        for (int n = 0; n < size; n++)
        {
            int drawn = n + random.Next(features - n);
            (order[n], order[drawn]) = (order[drawn], order[n]);
        }

        return order[..size];
    }

    public PreservationScore[] Run(int[][] modules, int permutations, Action<double> advance)
    {
        int[][] members = Array.ConvertAll(modules, TestedMembers);
        int[][] testable = Array.FindAll(members, own => own.Length >= FewestMembers);
        var scores = new Queue<PreservationScore>(testable.Length == 0 ? [] : Test(testable, permutations, advance));
        return Array.ConvertAll(members, own =>
            own.Length >= FewestMembers ? scores.Dequeue() : PreservationScore.None
        );
    }

    private static PreservationScore LessFavourable(PreservationScore first, PreservationScore second) =>
        (first.Z <= second.Z ? first : second) with
        {
            PValue = Math.Max(first.PValue, second.PValue),
        };

    /// <summary>As positions among the shared features.</summary>
    private int[] TestedMembers(int[] module)
    {
        int[] present =
        [
            .. module.Select(feature => Array.BinarySearch(shared, feature)).Where(position => position >= 0),
        ];
        return present.Length <= MostMembers
            ? present
            : Array.ConvertAll(RandomSet(present.Length, MostMembers, seed, -1), n => present[n]);
    }

    private IEnumerable<PreservationScore> Test(int[][] modules, int permutations, Action<double> advance)
    {
        int largest = modules.Max(members => members.Length);
        using SetCorrelations ofHome = Correlator(home, largest);
        using SetCorrelations ofThere = Correlator(there, largest);
        float[][] atHome = Array.ConvertAll(modules, members => ofHome.Of(members).ToArray());
        ModuleLikeness[] found = [.. modules.Select((members, m) => ModuleLikeness.Of(atHome[m], ofThere.Of(members)))];

        ModuleLikeness[][] ofRandomSets = Array.ConvertAll(modules, _ => new ModuleLikeness[permutations]);
        ModuleLikeness[][] ifShuffled = Array.ConvertAll(modules, _ => new ModuleLikeness[permutations]);
        execution.ForBlocks(permutations, PermutationsPerJob, Permute);
        return found.Select(
            (own, m) =>
                LessFavourable(
                    PreservationScore.Against(own, ofRandomSets[m]),
                    PreservationScore.Against(own, ifShuffled[m])
                )
        );

        void Permute(int start, int end)
        {
            using SetCorrelations first = Correlator(home, largest);
            using SetCorrelations second = Correlator(there, largest);
            for (int permutation = start; permutation < end; permutation++)
            {
                int[] set = RandomSet(shared.Length, largest, seed, permutation);
                ReadOnlySpan<float> randomAtHome = first.Of(set);
                ReadOnlySpan<float> randomThere = second.Of(set);
                for (int m = 0; m < modules.Length; m++)
                {
                    ofRandomSets[m][permutation] = ModuleLikeness.Of(randomAtHome[..atHome[m].Length], randomThere);
                    ifShuffled[m][permutation] = ModuleLikeness.Of(atHome[m], randomThere);
                }
            }

            advance((double)end / permutations);
        }
    }

    private SetCorrelations Correlator((float[] Values, int Depth) study, int most) =>
        new(study.Values, study.Depth, most, execution.Width);
}
