using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>
/// Finds each feature's share of the exact top K pairs, for many sets of correlations in one pass over the tiles,
/// without storing or sorting them. docs/architecture.md has a diagram.
/// </summary>
internal sealed class TopPairCounter(PairIndex index, Execution execution) : IDisposable
{
    private readonly TileWorker[] workers =
    [
        .. Enumerable.Range(0, execution.Threads).Select(_ => new TileWorker(index, execution.Width)),
    ];
    private readonly ConcurrentStack<Contender[]> spareChunks = new();

    /// <summary>The counts are valid only during the call, which may come from several threads at once.</summary>
    public delegate void Receiver(int set, int collection, PairSubset subset, TopCounts counts);

    /// <summary>Half a bracket's width, in standard errors. Tests narrow it to force misses.</summary>
    public double Margin { get; init; } = Brackets.UsualMargin;

    public int Misses { get; private set; }

    /// <summary>What counting the top pairs of one set of correlations takes, for all three subsets.</summary>
    public static long BytesForOne(PairPlan plan, Execution execution)
    {
        var cost = new CountingCost(plan, execution);
        return cost.Fixed + cost.OfSetsSharingATerm(1, halves: 2);
    }

    /// <param name="source">The matrix that all sets start from.</param>
    /// <param name="sets">The correlations.</param>
    /// <param name="subsets">The subsets to count.</param>
    /// <param name="receive">Gets each result once.</param>
    /// <param name="advance">Is told the share of the first pass done.</param>
    /// <param name="alongside">Further reducers, which see each tile of every subset once.</param>
    public void Count(
        TileSource source,
        IReadOnlyList<CorrelationSet> sets,
        IReadOnlyList<PairSubset> subsets,
        Receiver receive,
        Action<double>? advance = null,
        ITileReducer[]? alongside = null
    )
    {
        PairSubset visited = alongside is null && subsets is [var only] ? only : PairSubset.All;
        int[][] jobs = TilePass.InRuns(index.TilesOf(visited));
        double margin = Margin;
        BatchPlan[] missed = CountOnce(BatchedByLane(sets, subsets), alongside ?? [], advance);

        // Ever wider brackets end in an open side, which cannot miss.
        while (missed.Length > 0)
        {
            Misses += missed.Length;
            margin = 3 * margin + 1;
            missed = CountOnce(missed, [], null);
        }

        BatchPlan[] CountOnce(BatchPlan[] plans, ITileReducer[] others, Action<double>? report)
        {
            using var reducer = new TopPairReducer(index, workers, spareChunks, execution);
            reducer.Open(source, sets, plans, margin);
            TilePass.Run(source, jobs, [.. others, reducer], execution, report);
            return reducer.Settle(receive);
        }
    }

    public void Dispose() => Array.ForEach(workers, worker => worker.Dispose());

    /// <summary>Sets that share a term go side by side, as many as a vector has lanes.</summary>
    private BatchPlan[] BatchedByLane(IReadOnlyList<CorrelationSet> sets, IReadOnlyList<PairSubset> subsets)
    {
        CountRequest[] requests =
        [
            .. index.Collections.Select((_, collection) => new CountRequest(collection, subsets)),
        ];
        return
        [
            .. Enumerable
                .Range(0, sets.Count)
                .GroupBy(set => sets[set].Term)
                .SelectMany(sharing => sharing.Chunk(LaneUpdates.LanesOf(execution.Width)))
                .Select(members => new BatchPlan(members, requests)),
        ];
    }
}
