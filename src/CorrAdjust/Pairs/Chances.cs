using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>
/// Each eligible pair's chance of being a reference pair, given only how many partners its two features have: the beta
/// model (Chatterjee, Diaconis and Sly 2011). P = xᵢxⱼ / (1 + xᵢxⱼ), with the x such that each feature's chances sum to
/// its number of partners.
/// </summary>
internal sealed class Chances
{
    private const int MostRounds = 200;
    private const double Tolerance = 1e-8;

    // All x move at once, and a full Newton step for each would overshoot their common level twofold.
    private const double Damping = 2.0 / 3;
    private const int KindsPerJob = 64;

    private readonly double[] xOfFeature;

    /// <param name="membership">Which pairs are eligible.</param>
    /// <param name="partners">Each feature's number of reference pairs.</param>
    /// <param name="execution">How to run.</param>
    public Chances(Membership membership, int[] partners, Execution execution)
    {
        Kinds[] types = Array.ConvertAll(membership.CoveredByType, features => new Kinds(features, partners));
        foreach (PairBlock block in membership.Blocks)
        {
            Kinds first = Array.Find(types, type => type.Features[0] == block.First[0])!;
            Kinds second = Array.Find(types, type => type.Features[0] == block.Second[0])!;
            first.PartnerTypes.Add(second);
            if (!block.IsOneType)
                second.PartnerTypes.Add(first);
        }

        Solve(types, execution);
        xOfFeature = new double[partners.Length];
        foreach (Kinds type in types)
        {
            foreach (int feature in type.Features.Where(feature => partners[feature] > 0))
                xOfFeature[feature] = type.X[Array.BinarySearch(type.Partners, partners[feature])];
        }
    }

    /// <summary>The pair must be eligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int first, int second) => ChanceAt(xOfFeature[first] * xOfFeature[second]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ChanceAt(double odds) => odds / (1 + odds);

    private static void Solve(Kinds[] types, Execution execution)
    {
        double ends = types.Sum(type => type.Partners.Zip(type.Counts, (partners, count) => partners * count).Sum());
        foreach (Kinds type in types)
            type.X = Array.ConvertAll(type.Partners, partners => partners / Math.Sqrt(ends));

        for (int round = 0; round < MostRounds; round++)
        {
            Step[][] steps = Array.ConvertAll(types, type => StepsOf(type, execution));
            if (steps.All(ofType => ofType.All(step => step.Error <= Tolerance)))
                return;
            foreach (var (type, ofType) in types.Zip(steps))
                type.X = Array.ConvertAll(ofType, step => step.X);
        }
    }

    private static Step[] StepsOf(Kinds type, Execution execution)
    {
        var steps = new Step[type.Partners.Length];
        execution.ForBlocks(steps.Length, KindsPerJob, (start, end) =>
        {
            for (int kind = start; kind < end; kind++)
                steps[kind] = StepOf(type, kind);
        });
        return steps;
    }

    /// <summary>Newton's step in ln x, whose slope is the variance of the number of partners.</summary>
    private static Step StepOf(Kinds type, int kind)
    {
        double x = type.X[kind];
        double expected = 0;
        double variance = 0;
        foreach (Kinds other in type.PartnerTypes)
        {
            AddMoments(x, other.X, other.Counts, ref expected, ref variance);
            if (other != type)
                continue;
            double withItself = ChanceAt(x * x);
            expected -= withItself;
            variance -= withItself * (1 - withItself);
        }

        double shortfall = type.Partners[kind] - expected;
        double change = variance > 0 ? Math.Clamp(Damping * shortfall / variance, -1, 1) : 0;
        return new Step(x * Math.Exp(change), Math.Abs(shortfall) / type.Partners[kind]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMoments(double x, double[] others, double[] counts, ref double expected, ref double variance)
    {
        Vector256<double> means = default;
        Vector256<double> variances = default;
        int kind = 0;
        for (; kind + Vector256<double>.Count <= others.Length; kind += Vector256<double>.Count)
        {
            Vector256<double> odds = x * Vector256.Create(others, kind);
            Vector256<double> against = Vector256<double>.One / (Vector256<double>.One + odds);
            Vector256<double> mean = Vector256.Create(counts, kind) * odds * against;
            means += mean;
            variances += mean * against;
        }

        expected += Vector256.Sum(means);
        variance += Vector256.Sum(variances);
        for (; kind < others.Length; kind++)
        {
            double chance = ChanceAt(x * others[kind]);
            expected += counts[kind] * chance;
            variance += counts[kind] * chance * (1 - chance);
        }
    }

    private readonly record struct Step(double X, double Error);

    /// <summary>
    /// One type's features. Those with equally many partners share an x, and those with none have x = 0.
    /// </summary>
    private sealed class Kinds
    {
        public Kinds(int[] features, int[] partners)
        {
            Features = features;
            var kinds = features
                .CountBy(feature => partners[feature])
                .Where(kind => kind.Key > 0)
                .OrderBy(kind => kind.Key)
                .ToArray();
            Partners = Array.ConvertAll(kinds, kind => kind.Key);
            Counts = Array.ConvertAll(kinds, kind => (double)kind.Value);
        }

        public int[] Features { get; }

        /// <summary>By kind, ascending.</summary>
        public int[] Partners { get; }

        public double[] Counts { get; }

        public double[] X { get; set; } = [];

        public List<Kinds> PartnerTypes { get; } = [];
    }
}
