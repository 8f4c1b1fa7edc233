using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Benchmarks;

/// <summary>
/// The method without the engine: for each candidate, recompute every correlation, then select the top pairs of each
/// subset.
/// </summary>
internal static class DirectMethod
{
    /// <summary>The median of three candidates.</summary>
    public static double SecondsPerCandidate(Study study)
    {
        var model = new CorrAdjust(
            study.Features,
            study.Collections,
            null,
            new CorrAdjustOptions { Counts = true, Verbose = false }
        );
        var (scores, loadings, _, raw) = model.FitPca(study.Counts, study.Samples);
        var index = new PairIndex(new PairPlan(study.Features, study.Collections), model.Options, new Execution());
        sbyte[][] masks = [.. index.Collections.Select(collection => collection.GetMask())];
        Matrix<double> x = raw.ToMatrix();
        Matrix<double> t = scores.ToMatrix();
        Matrix<double> v = loadings.ToMatrix();
        return Enumerable
            .Range(0, 3)
            .Select(pc =>
            {
                var clock = Stopwatch.StartNew();
                var residual = Columns.From(x - t.Column(pc).OuterProduct(v.Row(pc)));
                foreach (int[] rows in SampleAnnotation.GroupsOf(raw, study.Samples).Rows)
                {
                    float[] corrs = CorrUtils.ComputePearsonColumns(residual.SelectRows(rows).ToMatrix());
                    Parallel.For(0, 3 * masks.Length, job =>
                        Score(index, index.Collections[job / 3], masks[job / 3], Pairs.Subsets[job % 3], corrs)
                    );
                }

                return clock.Elapsed.TotalSeconds;
            })
            .Order()
            .ElementAt(1);
    }

    private static void Score(
        PairIndex index,
        CollectionIndex collection,
        sbyte[] mask,
        PairSubset subset,
        float[] corrs
    )
    {
        float[] keys = new float[collection.EligiblePairs[(int)subset]];
        int filled = 0;
        int features = index.Features.Count;
        for (int pair = 0; pair < corrs.Length; pair++)
        {
            if (Counts(pair))
                keys[filled++] = Key(pair);
        }

        float cut = OrderStatistics.Select(keys.AsSpan(), keys.Length - (int)collection.GetHighCorrPairs(subset));
        long[] packed = new long[features];
        for (int first = 0, pair = 0; first < features; first++)
        {
            for (int second = first + 1; second < features; second++, pair++)
            {
                if (Key(pair) < cut || !Counts(pair))
                    continue;
                packed[first] += ((long)mask[pair] << 32) + 1;
                packed[second] += ((long)mask[pair] << 32) + 1;
            }
        }

        new Enrichment(index).Score(collection, subset, new TopCounts(packed));

        bool Counts(int pair) =>
            mask[pair] >= 0 && (subset == PairSubset.All || pair % 2 == (subset == PairSubset.Training ? 1 : 0));

        float Key(int pair) =>
            collection.Sign == CorrSign.Absolute ? Math.Abs(corrs[pair])
            : collection.Sign == CorrSign.Positive ? corrs[pair]
            : -corrs[pair];
    }
}
