using MathNet.Numerics.Statistics;

namespace CorrAdjustNet;

/// <summary>A module's likeness in another study, held against chance.</summary>
internal sealed record PreservationScore(ModuleLikeness Likeness, double ZDensity, double ZConnectivity, double PValue)
{
    public static PreservationScore None { get; } =
        new(new(double.NaN, double.NaN, double.NaN), double.NaN, double.NaN, double.NaN);

    public double Z => (ZDensity + ZConnectivity) / 2;

    /// <summary>The mean absolute correlation of its pairs in the first study.</summary>
    public double DensityAtHome { get; init; } = double.NaN;

    /// <summary>The less favourable of two kinds of chance.</summary>
    /// <param name="found">The module's.</param>
    /// <param name="ifShuffled">What it would be if the other study's features were shuffled.</param>
    /// <param name="ofRandomSets">That of random sets of as many features.</param>
    public static PreservationScore Against(
        ModuleLikeness found,
        ModuleLikeness[] ifShuffled,
        ModuleLikeness[] ofRandomSets
    )
    {
        Func<double, double> ofDensity = Standardiser(ifShuffled.Select(each => each.Density));
        Func<double, double> ofConnectivity = Standardiser(ifShuffled.Select(each => each.Connectivity));
        Func<double, double> ofRandomDensity = Standardiser(ofRandomSets.Select(each => each.Density));
        Func<double, double> ofRandomMean = Standardiser(ofRandomSets.Select(each => each.Mean));
        int reaching = Math.Max(
            ifShuffled.Count(each => Sum(each) >= Sum(found)),
            ofRandomSets.Count(each => Tightness(each) >= Tightness(found))
        );
        return new PreservationScore(
            found,
            Math.Min(ofDensity(found.Density), Tightness(found)),
            ofConnectivity(found.Connectivity),
            (1.0 + reaching) / (1 + ifShuffled.Length)
        );

        double Sum(ModuleLikeness likeness) => ofDensity(likeness.Density) + ofConnectivity(likeness.Connectivity);

        // In uncleaned data any set is dense, but with mixed signs. A module may stand out in either way.
        double Tightness(ModuleLikeness likeness) =>
            Math.Max(ofRandomDensity(likeness.Density), ofRandomMean(likeness.Mean));
    }

    /// <summary>A statistic that only rounding changes says nothing. So it is for a module of all shared features.</summary>
    private static Func<double, double> Standardiser(IEnumerable<double> values)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        return value => deviation > 1e-6 ? (value - mean) / deviation : 0;
    }
}

/// <summary>
/// Tests modules against two kinds of chance. A module must recur better than it would if the other study's features were
/// shuffled, as in WGCNA and NetRep (Ritchie et al. 2016). It must also be tighter than a random set of features is. Its
/// connectivity is not held against theirs, which is high in any two studies of one tissue.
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
        long ofModules = 2L * features * MostMembers + 48L * permutations * (features / FewestMembers);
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

        ModuleLikeness[][] ofRandomSets = Jagged.New<ModuleLikeness>(modules.Length, permutations);
        ModuleLikeness[][] ifShuffled = Array.ConvertAll(modules, _ => new ModuleLikeness[permutations]);
        execution.ForBlocks(permutations, PermutationsPerJob, Permute);
        return found.Select(
            (own, m) =>
                PreservationScore.Against(own, ifShuffled[m], ofRandomSets[m]) with
                {
                    DensityAtHome = ModuleLikeness.Of(atHome[m], atHome[m]).Density,
                }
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
