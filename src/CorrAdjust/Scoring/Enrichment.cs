using System.Buffers;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A subset's score, and how many features are significant; −1 where the metric does not need that.</summary>
internal readonly record struct SubsetScore(double Value, int Significant);

/// <summary>From counts of highly ranked pairs to scores. Any thread may use it.</summary>
internal sealed class Enrichment(PairIndex index)
{
    public const int PseudoPairs = 5;
    public const double SignificanceLevel = 0.05;
    private readonly Hypergeometric tails = new(index.Features.Count + PseudoPairs);

    /// <summary>0.5 where it would be 0/0.</summary>
    public static double BalancedPrecision(double hits, double drawn, double known, double all)
    {
        double right = hits * (all - known);
        double wrong = (drawn - hits) * known;
        return right + wrong > 0 ? right / (right + wrong) : 0.5;
    }

    public SubsetScore Score(CollectionIndex collection, PairSubset subset, TopCounts counts)
    {
        if (index.Metric == ScoreMetric.EnrichmentBased)
            return MeanLogAdjusted(collection, subset, counts);

        int[] scored = collection.Scored;
        long hits = scored.Sum(j => (long)counts.Hits(j));
        long drawn = scored.Sum(j => (long)counts.Drawn(j));
        long known = scored.Sum(j => (long)collection.Masks.Reference[(int)subset][j]);
        long all = scored.Sum(j => (long)collection.Masks.Eligible[(int)subset][j]);
        int significant = subset == PairSubset.All ? MeanLogAdjusted(collection, subset, counts).Significant : -1;
        return new SubsetScore(BalancedPrecision(hits, drawn, known, all), significant);
    }

    /// <summary>In the annotation's order.</summary>
    public FeatureScore[] PerFeature(CollectionIndex collection, PairSubset subset, TopCounts counts)
    {
        double[] ofScored = new double[collection.Scored.Length];
        PValues(collection, subset, counts, ofScored);
        double[] pValues = new double[index.Features.Count];
        Array.Fill(pValues, double.NaN);
        foreach (var (n, feature) in collection.Scored.Index())
            pValues[feature] = ofScored[n];

        double[] adjusted = BenjaminiHochberg.Adjust(pValues);
        int[] eligible = collection.Masks.Eligible[(int)subset];
        int[] reference = collection.Masks.Reference[(int)subset];
        return [.. Enumerable.Range(0, pValues.Length).Select(Row)];

        FeatureScore Row(int j) =>
            new(
                index.Features.Ids[j],
                index.Features.Names[j],
                counts.Hits(j),
                counts.Drawn(j),
                reference[j],
                eligible[j],
                pValues[j],
                adjusted[j]
            );
    }

    /// <summary>One for each scored feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PValues(CollectionIndex collection, PairSubset subset, TopCounts counts, Span<double> pValues)
    {
        int[] eligible = collection.Masks.Eligible[(int)subset];
        int[] reference = collection.Masks.Reference[(int)subset];
        int[] scored = collection.Scored;
        Draw[] draws = ArrayPool<Draw>.Shared.Rent(scored.Length);
        for (int n = 0; n < scored.Length; n++)
        {
            int j = scored[n];
            int pseudoHits = PseudoPairs * reference[j] / eligible[j];
            draws[n] = new Draw(
                K: counts.Hits(j) + pseudoHits,
                Population: eligible[j] + PseudoPairs,
                Successes: reference[j] + pseudoHits,
                Drawn: counts.Drawn(j) + PseudoPairs
            );
        }

        tails.Tails(draws.AsSpan(0, scored.Length), pValues);
        ArrayPool<Draw>.Shared.Return(draws);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SubsetScore MeanLogAdjusted(CollectionIndex collection, PairSubset subset, TopCounts counts)
    {
        int tested = collection.Scored.Length;
        double[] pValues = ArrayPool<double>.Shared.Rent(tested);
        PValues(collection, subset, counts, pValues);

        // A p-value of 1 adds nothing and adjusts nothing, and many are 1.
        int belowOne = 0;
        foreach (double pValue in pValues.AsSpan(0, tested))
        {
            pValues[belowOne] = pValue;
            belowOne += pValue < 1 ? 1 : 0;
        }

        Span<double> adjusted = pValues.AsSpan(0, belowOne);
        OrderStatistics.SortPositive(adjusted);
        BenjaminiHochberg.AdjustAscending(adjusted, tested);

        // Adjusted values come in runs, each of which needs one logarithm.
        double current = 1;
        double logarithm = 0;
        double sum = 0;
        int significant = 0;
        for (int n = belowOne - 1; n >= 0; n--)
        {
            if (adjusted[n] != current)
            {
                current = adjusted[n];
                logarithm = Math.Log10(current);
            }

            sum -= logarithm;
            significant += current <= SignificanceLevel ? 1 : 0;
        }

        ArrayPool<double>.Shared.Return(pValues);
        return new SubsetScore(sum / tested, significant);
    }
}
