namespace CorrAdjustNet;

/// <summary>Sets one PC's weight.</summary>
internal readonly record struct WeightChange(int PC, double Weight)
{
    public double[] AppliedTo(double[] weights)
    {
        double[] changed = [.. weights];
        changed[PC] = Weight;
        return changed;
    }
}

/// <summary>Scores what is left of the training data after removing PCs, for every group and collection, within a memory budget.</summary>
internal sealed class RemovalScorer : IDisposable
{
    private readonly PairIndex index;
    private readonly Execution execution;
    private readonly TopPairCounter counter;
    private readonly List<GroupResidual> groups = [];
    private readonly int setsPerPass;
    private readonly bool isTight;

    /// <param name="index">The pairs.</param>
    /// <param name="data">The training data.</param>
    /// <param name="scores">Samples × candidate PCs.</param>
    /// <param name="loadings">Features × PCs.</param>
    /// <param name="revisited">The pairs that many passes will need; only their tiles are worth keeping.</param>
    /// <param name="spareBytes">Memory beyond <see cref="BytesNeeded"/>.</param>
    /// <param name="execution">How to run.</param>
    public RemovalScorer(PairIndex index, Preprocessed data, Columns scores, Columns loadings, PairSubset revisited, long spareBytes, Execution execution)
    {
        (this.index, this.execution, PCs) = (index, execution, scores.Count);
        counter = new TopPairCounter(index, execution);
        long perSet = BytesPerSet(index.Plan, PCs, execution.Threads);
        setsPerPass = (int)Math.Min(PCs + 1, 1 + spareBytes / 2 / perSet);
        int[] tiles = [.. TopPairCounter.TilesOf(index, revisited).OrderBy(index.Plan.SubsetOf)];
        long room = (spareBytes - (setsPerPass - 1) * perSet) / GramTiles.TileBytes;
        isTight = room < 2L * tiles.Length * data.Groups.Count && spareBytes > 0;
        if (isTight) MemoryBudget.Reclaim();
        for (int g = 0; g < data.Groups.Count; g++)
        {
            groups.Add(new GroupResidual(index, new GroupData(data.Data.Values, data.Groups.Rows[g], data.Constant[g], 0), scores, loadings, execution));
            int kept = (int)Math.Min(room, tiles.Length);
            groups[g].Tiles.Keep(tiles[..kept]);
            room -= kept;
        }
    }

    public int PCs { get; }

    public static long BytesNeeded(PairPlan plan, int samples, int groups, int pcs, int threads) => GramTiles.Bytes(plan.Layout, samples) + BytesPerSet(plan, pcs, threads)
        + (2L * groups + threads + 1) * pcs * plan.Layout.Slots * sizeof(double) + groups * plan.Memberships.Sum(membership => 4L * PairSample.SizeFor(membership.EligiblePairs));

    /// <summary>The training scores after each one of the changes.</summary>
    public ScoreGrid[] Try(double[] weights, IReadOnlyList<WeightChange> changes, Action<double>? advance) => Score(changes.Count, [PairSubset.Training], advance, group =>
    {
        GroupResidual.State current = group.At(weights);
        return (current.Term, n => group.Step(current, changes[n].PC, changes[n].Weight) ?? group.Correlations(group.At(changes[n].AppliedTo(weights))));
    });

    /// <summary>The scores for each list of weights.</summary>
    public ScoreGrid[] Evaluate(IReadOnlyList<double[]> weights, IReadOnlyList<PairSubset> subsets, Action<double>? advance) =>
        Score(weights.Count, subsets, advance, group => (null, n => group.Correlations(group.At(weights[n]))));

    public void Dispose()
    {
        counter.Dispose();
        groups.ForEach(group => group.Dispose());
    }

    private static long BytesPerSet(PairPlan plan, int pcs, int threads) => plan.CountingBytes(threads) + LowRankTerm.Bytes(plan.Layout.Slots, pcs) + 32L * plan.Layout.Slots;

    private ScoreGrid[] Score(int count, IReadOnlyList<PairSubset> subsets, Action<double>? advance, Func<GroupResidual, (LowRankTerm? Shared, Func<int, CorrelationSet> Make)> prepare)
    {
        ScoreGrid[] grids = [.. Enumerable.Range(0, count).Select(_ => new ScoreGrid(groups.Count, index.Collections.Length))];
        for (int g = 0; g < groups.Count; g++)
        {
            var (term, make) = prepare(groups[g]);
            using LowRankTerm? shared = term;
            for (int first = 0; first < count; first += setsPerPass)
            {
                var sets = new CorrelationSet[Math.Min(setsPerPass, count - first)];
                try
                {
                    execution.For(sets.Length, n => sets[n] = make(first + n));
                    int[] order = [.. Enumerable.Range(0, sets.Length).OrderBy(n => sets[n].Term != shared)];
                    if (isTight) GC.Collect();
                    counter.Count(
                        groups[g].Tiles, Array.ConvertAll(order, n => sets[n]), subsets,
                        (set, c, subset, counts) => grids[first + order[set]].Set(g, c, subset, Enrichment.Score(index, index.Collections[c], subset, counts)),
                        done => advance?.Invoke((g + (first + done * sets.Length) / count) / groups.Count));
                }
                finally
                {
                    foreach (CorrelationSet? own in sets.Where(set => set?.Term != shared)) own?.Term?.Dispose();
                }
            }
        }

        advance?.Invoke(1);
        return grids;
    }
}
