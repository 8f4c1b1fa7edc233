using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>
/// The engine: finds each feature's share of the exact top K pairs, for many sets of correlations in one pass over the
/// tiles, without storing or sorting them.
/// </summary>
internal sealed class TopPairCounter(PairIndex index, Execution execution) : IDisposable
{
    private readonly TileWorker[] workers = [.. Enumerable.Range(0, execution.Threads).Select(worker => new TileWorker(worker, index, execution.Width))];
    private readonly ConcurrentStack<Contender[]> spare = new();

    /// <summary>The counts are valid only during the call, which may come from several threads at once.</summary>
    public delegate void Receiver(int set, int collection, PairSubset subset, TopCounts counts);

    /// <summary>Tests narrow it to force misses.</summary>
    public double Margin { get; init; } = Brackets.UsualMargin;

    public int Misses { get; private set; }

    /// <summary>The tiles with eligible pairs of a subset.</summary>
    public static int[] TilesOf(PairIndex index, PairSubset subset) => [.. Enumerable.Range(0, index.Layout.Tiles.Length).Where(tile =>
        (subset == PairSubset.All || index.Plan.SubsetOf(tile) == subset) && Array.Exists(index.Collections, collection => collection.Masks.ReferenceBits(tile) is not null))];

    /// <param name="source">The matrix that all sets start from.</param>
    /// <param name="sets">Those that share a term should be adjacent.</param>
    /// <param name="subsets">The subsets to count.</param>
    /// <param name="receive">Gets each result once.</param>
    /// <param name="advance">Is told the share of the first pass done.</param>
    /// <param name="histograms">One per collection, to fill from the source's own values.</param>
    public void Count(
        TileSource source, IReadOnlyList<CorrelationSet> sets, IReadOnlyList<PairSubset> subsets, Receiver receive, Action<double>? advance = null, CorrHistogram[]? histograms = null)
    {
        int collections = index.Collections.Length;
        Func<int, int, double, Bracket> estimate = Estimator(source, sets);
        var brackets = new Bracket[sets.Count * collections];
        execution.For(brackets.Length, n => brackets[n] = estimate(n / collections, n % collections, Margin));
        Tally[] open = [.. brackets.SelectMany((bracket, n) => subsets.Select(subset => new Tally(n / collections, n % collections, subset, bracket)))];
        for (double margin = 3 * Margin + 1; open.Length > 0; margin *= 4, advance = null, histograms = null)
        {
            int[] verdicts = RunPass(source, sets, open, receive, advance, histograms);
            open = [.. open.Zip(verdicts).Where(pair => pair.Second != 0).Select(pair => Widen(pair.First, pair.Second, estimate(pair.First.Set, pair.First.Collection, margin)))];
            Misses += open.Length;
        }
    }

    public void Dispose()
    {
        foreach (TileWorker worker in workers) worker.Dispose();
    }

    /// <summary>The miss says which side to look on. Ever wider estimates end in an open side, which cannot miss.</summary>
    private static Tally Widen(Tally missed, int side, Bracket wider) => new(missed.Set, missed.Collection, missed.Subset, side > 0
        ? new Bracket(missed.Bracket.High, Math.Max(wider.High, missed.Bracket.High))
        : new Bracket(Math.Min(wider.Low, missed.Bracket.Low), missed.Bracket.Low));

    private Func<int, int, double, Bracket> Estimator(TileSource source, IReadOnlyList<CorrelationSet> sets)
    {
        int collections = index.Collections.Length;
        LowRankTerm?[] terms = [.. sets.Select(set => set.Term).Distinct()];
        float[][] atSamples = new float[terms.Length * collections][];
        execution.For(atSamples.Length, n =>
        {
            float[] plain = source.AtSample(n % collections);
            atSamples[n] = terms[n / collections]?.AddTo(plain, index.Collections[n % collections].Sample) ?? plain;
        });
        return (set, collection, margin) =>
            Brackets.Estimate(sets[set], atSamples[Array.IndexOf(terms, sets[set].Term) * collections + collection], index.Collections[collection], index.Layout, margin);
    }

    private int[] RunPass(TileSource source, IReadOnlyList<CorrelationSet> sets, Tally[] tallies, Receiver receive, Action<double>? advance, CorrHistogram[]? histograms)
    {
        try
        {
            execution.For(tallies.Length, n => tallies[n].Open(index.Layout.Slots, workers.Length, spare));
            Tally[][] bySet = [.. sets.Select((_, set) => Array.FindAll(tallies, tally => tally.Set == set))];
            int[] tiles = TilesOf(index, histograms is null && tallies.All(tally => tally.Subset == tallies[0].Subset) ? tallies[0].Subset : PairSubset.All);
            execution.ForWorkers(tiles.Length, (worker, n) =>
            {
                workers[worker].Visit(tiles[n], source, sets, bySet, histograms);
                if (n % 256 == 255) advance?.Invoke((double)n / tiles.Length);
            });

            int[] verdicts = new int[tallies.Length];
            long[]?[] packed = new long[workers.Length][];
            execution.ForWorkers(tallies.Length, (worker, n) =>
            {
                Tally tally = tallies[n];
                long[] counts = packed[worker] ??= new long[index.Features.Count];
                verdicts[n] = tally.Settle(index.Collections[tally.Collection].GetHighCorrPairs(tally.Subset), index.Layout, counts);
                if (verdicts[n] == 0) receive(tally.Set, tally.Collection, tally.Subset, new TopCounts(counts));
            });
            return verdicts;
        }
        finally
        {
            foreach (Tally tally in tallies) tally.Dispose();
        }
    }
}
