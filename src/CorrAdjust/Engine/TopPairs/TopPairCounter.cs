using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>
/// The engine: finds each feature's share of the exact top K pairs, for many sets of correlations in one pass over the
/// tiles, without storing or sorting them.
/// </summary>
internal sealed class TopPairCounter(PairIndex index, Execution execution) : IDisposable
{
    private const int TilesPerJob = 12;
    private readonly TileWorker[] workers =
    [
        .. Enumerable.Range(0, execution.Threads).Select(worker => new TileWorker(worker, index, execution.Width)),
    ];
    private readonly ConcurrentStack<Contender[]> spare = new();

    /// <summary>The counts are valid only during the call, which may come from several threads at once.</summary>
    public delegate void Receiver(int set, int collection, PairSubset subset, TopCounts counts);

    /// <summary>Tests narrow it to force misses.</summary>
    public double Margin { get; init; } = Brackets.UsualMargin;

    public int Misses { get; private set; }

    /// <param name="source">The matrix that all sets start from.</param>
    /// <param name="sets">The correlations.</param>
    /// <param name="subsets">The subsets to count.</param>
    /// <param name="receive">Gets each result once.</param>
    /// <param name="advance">Is told the share of the first pass done.</param>
    /// <param name="histograms">One per collection, to fill from the source's own values.</param>
    public void Count(
        TileSource source,
        IReadOnlyList<CorrelationSet> sets,
        IReadOnlyList<PairSubset> subsets,
        Receiver receive,
        Action<double>? advance = null,
        CorrHistogram[]? histograms = null
    )
    {
        Question[] open =
        [
            .. sets.SelectMany(
                (_, set) => index.Collections.Select((_, c) => new Question(set, c, [.. subsets], null, 0))
            ),
        ];
        for (double margin = Margin; open.Length > 0; margin = 3 * margin + 1, advance = null, histograms = null)
        {
            // The first pass batches the sets. Misses are few, and each has its own bracket, so later passes take them
            // singly.
            Question[][] grouped = open[0].Missed is not null
                ? [.. open.Select(question => new[] { question })]
                :
                [
                    .. open.GroupBy(question => sets[question.Set].Term)
                        .SelectMany(sharing =>
                            sharing.Chunk(LaneUpdates.LanesOf(execution.Width) * index.Collections.Length)
                        ),
                ];
            var batches = new Batch[grouped.Length];
            try
            {
                Open(source, sets, grouped, margin, batches);
                int[] tiles = index.TilesOf(histograms is null && subsets is [var only] ? only : PairSubset.All);
                execution.ForWorkers((tiles.Length + TilesPerJob - 1) / TilesPerJob, (worker, job) =>
                {
                    for (int n = job * TilesPerJob, end = Math.Min(tiles.Length, n + TilesPerJob); n < end; n++)
                        workers[worker].Visit(tiles[n], tiles[Math.Min(n + 1, end - 1)], source, batches, histograms);
                    if (job % 16 == 15)
                        advance?.Invoke((double)job * TilesPerJob / tiles.Length);
                });
                open = Settle(grouped, batches, receive);
                Misses += open.Length;
            }
            finally
            {
                foreach (Batch batch in batches.OfType<Batch>())
                {
                    batch.Updates.Dispose();
                    foreach (Tally tally in batch.Tallies.OfType<Tally>())
                        tally.Dispose();
                }
            }
        }
    }

    public void Dispose() => Array.ForEach(workers, worker => worker.Dispose());

    private void Open(
        TileSource source,
        IReadOnlyList<CorrelationSet> sets,
        Question[][] grouped,
        double margin,
        Batch[] batches
    )
    {
        int collections = index.Collections.Length;
        LowRankTerm?[] terms = [.. grouped.Select(questions => sets[questions[0].Set].Term).Distinct()];
        float[][] atSamples = new float[terms.Length * collections][];
        execution.For(atSamples.Length + batches.Length, job =>
        {
            if (job < atSamples.Length)
            {
                float[] plain = source.AtSample(job % collections);
                atSamples[job] = terms[job / collections]?.AddTo(plain, index.Collections[job % collections].Sample)
                    ?? plain;
                return;
            }

            Question[] questions = grouped[job - atSamples.Length];
            int[] members = [.. questions.Select(question => question.Set).Distinct()];
            var updates = new LaneUpdates(execution.Width, Array.ConvertAll(members, set => sets[set].Update));
            batches[job - atSamples.Length] = new Batch(
                members,
                sets[members[0]].Term,
                updates,
                new Tally[questions.Length / members.Length]
            );
        });

        int each = batches[0].Tallies.Length;
        execution.For(batches.Length * each, job =>
        {
            Batch batch = batches[job / each];
            Question question = grouped[job / each][job % each];
            float[] atSample = atSamples[Array.IndexOf(terms, batch.Term) * collections + question.Collection];
            Bracket[] brackets = Brackets.Estimate(
                batch.Updates,
                atSample,
                index.Collections[question.Collection],
                index.Layout,
                margin
            );
            batch.Tallies[job % each] = new Tally(
                question.Collection,
                Array.ConvertAll(brackets, question.Aim),
                batch.Updates.Lanes,
                index.Layout,
                workers.Length,
                spare
            );
        });
    }

    /// <summary>Returns the questions whose bracket missed.</summary>
    private Question[] Settle(Question[][] grouped, Batch[] batches, Receiver receive)
    {
        var jobs = grouped
            .Zip(batches)
            .SelectMany(pair =>
                pair.First.SelectMany(question =>
                    question.Subsets.Select(subset => (question, subset, Batch: pair.Second))
                )
            )
            .ToArray();
        var missed = new Question?[jobs.Length];
        long[]?[] packed = new long[workers.Length][];
        execution.ForWorkers(jobs.Length, (worker, n) =>
        {
            var (question, subset, batch) = jobs[n];
            Tally tally = Array.Find(batch.Tallies, each => each.Collection == question.Collection)!;
            long[] counts = packed[worker] ??= new long[index.Features.Count];
            int lane = Array.IndexOf(batch.Sets, question.Set);
            int side = tally.Settle(
                lane,
                subset,
                index.Collections[question.Collection].GetHighCorrPairs(subset),
                counts
            );
            if (side == 0)
                receive(question.Set, question.Collection, subset, new TopCounts(counts));
            else
                missed[n] = question with { Subsets = [subset], Missed = tally.Brackets[lane], Side = side };
        });
        return [.. missed.OfType<Question>()];
    }

    private sealed record Question(int Set, int Collection, PairSubset[] Subsets, Bracket? Missed, int Side)
    {
        /// <summary>
        /// A miss says which side to look on. Ever wider estimates end in an open side, which cannot miss.
        /// </summary>
        public Bracket Aim(Bracket estimate) =>
            Missed is not { } old ? estimate
            : Side > 0 ? new Bracket(old.High, Math.Max(estimate.High, old.High))
            : new Bracket(Math.Min(estimate.Low, old.Low), old.Low);
    }
}
