using System.Collections.Concurrent;
using System.Diagnostics;

namespace CorrAdjustNet;

/// <summary>
/// One pass of a <see cref="TopPairCounter"/>: open a tally for each request, reduce the tiles, settle.
/// </summary>
internal sealed class TopPairReducer(
    PairIndex index,
    TileWorker[] workers,
    ConcurrentStack<Contender[]> spareChunks,
    Execution execution
) : ITileReducer, IDisposable
{
    private Batch[] batches = [];

    /// <summary>Packs each plan's updates into lanes, and brackets each K-th rank from the sampled pairs.</summary>
    public void Open(TileSource source, IReadOnlyList<CorrelationSet> sets, BatchPlan[] plans, double margin)
    {
        Debug.Assert(
            plans.All(plan => plan.Sets.DistinctBy(set => sets[set].Term).Count() == 1),
            "A batch has one term."
        );
        batches = new Batch[plans.Length];
        execution.For(plans.Length, n => batches[n] = new Batch(plans[n], sets, execution.Width));

        // Batches with one term start from the same sampled values.
        SampleKey[] keys = [.. batches.SelectMany(batch => batch.Requests, KeyOf).Distinct()];
        Dictionary<SampleKey, float[]> sampled = keys.Zip(execution.Map(keys, ValuesAt)).ToDictionary();

        (Batch Batch, int Request)[] jobs =
        [
            .. batches.SelectMany(batch => batch.Requests.Select((_, n) => (batch, n))),
        ];
        execution.For(jobs.Length, n => OpenTally(jobs[n].Batch, jobs[n].Request));

        static SampleKey KeyOf(Batch batch, CountRequest request) => new(batch.Term, request.Collection);

        float[] ValuesAt(SampleKey key)
        {
            float[] plain = source.AtSample(key.Collection);
            return key.Term?.AddTo(plain, index.Collections[key.Collection].Sample) ?? plain;
        }

        void OpenTally(Batch batch, int number)
        {
            CountRequest request = batch.Requests[number];
            CollectionIndex collection = index.Collections[request.Collection];
            Bracket[] brackets = Brackets.Estimate(
                batch.Updates,
                sampled[KeyOf(batch, request)],
                collection,
                index.Layout,
                margin
            );
            if (request.Miss is { } miss)
                brackets = Array.ConvertAll(brackets, miss.Aim);
            batch.Tallies[number] = new Tally(
                request.Collection,
                brackets,
                batch.Updates.Lanes,
                index.Layout,
                workers.Length,
                spareChunks
            );
        }
    }

    public void Reduce(in TileVisit visit) => workers[visit.Worker].Visit(visit, batches);

    /// <summary>
    /// Delivers each count whose bracket held. Returns a plan for each that missed, which gets a batch to itself.
    /// </summary>
    public BatchPlan[] Settle(TopPairCounter.Receiver receive)
    {
        Count[] counts = [.. batches.SelectMany(CountsOf)];
        var retries = new BatchPlan?[counts.Length];
        long[][] scratch = Jagged.New<long>(workers.Length, index.Features.Count);
        execution.ForWorkers(counts.Length, SettleOne);
        return [.. retries.OfType<BatchPlan>()];

        void SettleOne(int worker, int n)
        {
            var (tally, lane, set, subset) = counts[n];
            long k = index.Collections[tally.Collection].GetHighCorrPairs(subset);
            var top = new TopCounts(scratch[worker]);
            BracketOutcome outcome = tally.Settle(lane, subset, k, top, out Cut cut);
            if (outcome == BracketOutcome.Inside)
            {
                receive(set, tally.Collection, subset, top with { Cut = cut });
                return;
            }

            var miss = new Miss(tally.Brackets[lane], outcome);
            retries[n] = new BatchPlan([set], [new CountRequest(tally.Collection, [subset], miss)]);
        }
    }

    public void Dispose()
    {
        foreach (Batch batch in batches.OfType<Batch>())
            batch.Dispose();
    }

    private static IEnumerable<Count> CountsOf(Batch batch)
    {
        foreach (var (lane, set) in batch.Sets.Index())
        {
            foreach (var (request, tally) in batch.Requests.Zip(batch.Tallies))
            {
                foreach (PairSubset subset in request.Subsets)
                    yield return new Count(tally, lane, set, subset);
            }
        }
    }

    private sealed record SampleKey(LowRankTerm? Term, int Collection);

    private sealed record Count(Tally Tally, int Lane, int Set, PairSubset Subset);
}
