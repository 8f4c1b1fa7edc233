using System.Buffers;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A subset's score, and how many features are significant; −1 where the metric does not need that.</summary>
internal readonly record struct SubsetScore(double Value, int Significant);

/// <summary>From counts of highly ranked pairs to scores.</summary>
internal static class Enrichment
{
    public const int PseudoPairs = 5;
    public const double SignificanceLevel = 0.05;

    public static SubsetScore Score(PairIndex index, CollectionIndex collection, PairSubset subset, TopCounts counts)
    {
        if (index.Metric == ScoreMetric.EnrichmentBased)
            return MeanLogAdjusted(index.Tails, collection, subset, counts);
        int[] eligible = collection.Masks.Eligible[(int)subset];
        int[] reference = collection.Masks.Reference[(int)subset];
        long hits = 0;
        long drawn = 0;
        long known = 0;
        long all = 0;
        foreach (int j in collection.Scored)
        {
            hits = hits + counts.Hits(j);
            drawn = drawn + counts.Drawn(j);
            known = known + reference[j];
            all = all + eligible[j];
        }
        return new SubsetScore(
            BalancedPrecision(hits, drawn, known, all),
            subset == PairSubset.All ? MeanLogAdjusted(index.Tails, collection, subset, counts).Significant : -1
        );
    }

    /// <summary>In the annotation's order.</summary>
    public static FeatureScore[] PerFeature(
        PairIndex index,
        CollectionIndex collection,
        PairSubset subset,
        TopCounts counts
    )
    {
        int[] eligible = collection.Masks.Eligible[(int)subset];
        int[] reference = collection.Masks.Reference[(int)subset];
        double[] ofScored = new double[collection.Scored.Length];
        double[] pValues = [.. eligible.Select(_ => double.NaN)];
        PValues(index.Tails, collection, subset, counts, ofScored);
        foreach (var (n, j) in collection.Scored.Index())
            pValues[j] = ofScored[n];
        double[] adjusted = Significance.Adjust(pValues);
        return
        [
            .. pValues.Select(
                (pValue, j) =>
                    new FeatureScore(
                        index.Features.Ids[j],
                        index.Features.Names[j],
                        counts.Hits(j),
                        counts.Drawn(j),
                        reference[j],
                        eligible[j],
                        pValue,
                        adjusted[j]
                    )
            ),
        ];
    }

    /// <summary>0.5 where it would be 0/0.</summary>
    public static double BalancedPrecision(double hits, double drawn, double known, double all)
    {
        double right = hits * (all - known);
        double wrong = (drawn - hits) * known;
        return right + wrong > 0 ? right / (right + wrong) : 0.5;
    }

    /// <summary>One for each scored feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PValues(
        Hypergeometric tails,
        CollectionIndex collection,
        PairSubset subset,
        TopCounts counts,
        Span<double> pValues
    )
    {
        int[] eligible = collection.Masks.Eligible[(int)subset];
        int[] reference = collection.Masks.Reference[(int)subset];
        int[] scored = collection.Scored;
        Draw[] draws = ArrayPool<Draw>.Shared.Rent(scored.Length);
        for (int n = 0; n < scored.Length; n++)
        {
            int j = scored[n];
            int bonus = PseudoPairs * reference[j] / eligible[j];
            draws[n] = new Draw(
                counts.Hits(j) + bonus,
                eligible[j] + PseudoPairs,
                reference[j] + bonus,
                counts.Drawn(j) + PseudoPairs
            );
        }

        tails.Tails(draws.AsSpan(0, scored.Length), pValues);
        ArrayPool<Draw>.Shared.Return(draws);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SubsetScore MeanLogAdjusted(
        Hypergeometric tails,
        CollectionIndex collection,
        PairSubset subset,
        TopCounts counts
    )
    {
        int tested = collection.Scored.Length;
        int belowOne = 0;
        int significant = 0;
        double[] pValues = ArrayPool<double>.Shared.Rent(tested);
        PValues(tails, collection, subset, counts, pValues);
        foreach (double pValue in pValues.AsSpan(0, tested))
        {
            // A p-value of 1 adds nothing and adjusts nothing, and many are 1.
            pValues[belowOne] = pValue;
            belowOne += pValue < 1 ? 1 : 0;
        }

        OrderStatistics.SortPositive(pValues.AsSpan(0, belowOne));
        double adjusted = 1;
        double logarithm = 0;
        double sum = 0;
        for (int rank = belowOne; rank > 0; rank--)
        {
            double own = pValues[rank - 1] * tested / rank;
            if (own < adjusted)
            {
                adjusted = own;
                logarithm = Math.Log10(own);
            }
            sum -= logarithm;
            significant += adjusted <= SignificanceLevel ? 1 : 0;
        }

        ArrayPool<double>.Shared.Return(pValues);
        return new SubsetScore(sum / tested, significant);
    }
}
