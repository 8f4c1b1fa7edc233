using System.Collections.Concurrent;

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

/// <summary>Removals that are each at most one change from the same weights, and so share most of their work.</summary>
/// <param name="Weights">The share removed of each candidate PC.</param>
/// <param name="Changes">One for each removal; null stands for the weights as they are.</param>
internal sealed record Neighbourhood(double[] Weights, params WeightChange?[] Changes)
{
    public static Neighbourhood Only(double[] weights) => new(weights, [null]);
}

/// <summary>
/// Scores what is left of the training data after removing PCs, for every group and collection, within a memory budget.
/// </summary>
internal sealed class RemovalScorer : IDisposable
{
    private readonly PairIndex index;
    private readonly Execution execution;
    private readonly TopPairCounter counter;
    private readonly Enrichment enrichment;
    private readonly List<GroupResidual> groups = [];
    private readonly ResidualScratch scratch;
    private readonly int setsPerPass;
    private readonly bool isTight;

    /// <param name="index">The pairs.</param>
    /// <param name="data">The training data.</param>
    /// <param name="scores">Samples × candidate PCs.</param>
    /// <param name="loadings">Features × PCs.</param>
    /// <param name="revisited">The pairs that many passes will need; only their tiles are worth storing.</param>
    /// <param name="spareBytes">Memory beyond <see cref="BytesNeeded"/>.</param>
    /// <param name="execution">How to run.</param>
    public RemovalScorer(
        PairIndex index,
        Preprocessed data,
        Columns scores,
        Columns loadings,
        PairSubset revisited,
        long spareBytes,
        Execution execution
    )
    {
        this.index = index;
        this.execution = execution;
        PCs = scores.Count;
        counter = new TopPairCounter(index, execution);
        enrichment = new Enrichment(index);
        scratch = new ResidualScratch(index.Layout.Slots);

        // Up to half of the spare memory goes to scoring many candidates a pass, and the rest to storing tiles.
        long perSet = BytesPerSet(index.Plan, PCs, execution);
        setsPerPass = (int)Math.Min(PCs + 1, 1 + spareBytes / 2 / perSet);
        long roomForTiles = (spareBytes - (setsPerPass - 1) * perSet) / GramTiles.TileBytes;
        int[] tiles = [.. index.TilesOf(PairSubset.Training).Union(index.TilesOf(revisited))];
        isTight = spareBytes > 0 && roomForTiles < 2L * tiles.Length * data.Groups.Count;
        if (isTight)
            MemoryBudget.Reclaim();

        for (int g = 0; g < data.Groups.Count; g++)
        {
            groups.Add(new GroupResidual(index, GroupData.Of(data, g), scores, loadings, scratch, execution));
            int stored = (int)Math.Min(roomForTiles, tiles.Length);
            groups[g].Tiles.Store(tiles[..stored]);
            roomForTiles -= stored;
        }
    }

    public int PCs { get; }

    public static long BytesNeeded(PairPlan plan, int samples, int groups, int pcs, Execution execution)
    {
        long factors = (2L * groups + 1) * pcs * plan.Layout.Slots * sizeof(double);
        long sampled = groups * plan.Memberships.Sum(each => 4L * PairSample.SizeFor(each.EligiblePairs));
        return GramTiles.Bytes(plan.Layout, samples) + BytesPerSet(plan, pcs, execution) + factors + sampled;
    }

    /// <summary>The scores of every removal, neighbourhood by neighbourhood.</summary>
    public ScoreGrid[] Score(
        IReadOnlyList<Neighbourhood> neighbourhoods,
        IReadOnlyList<PairSubset> subsets,
        Action<double>? advance
    )
    {
        List<Removal> removals = [];
        foreach (var (number, neighbourhood) in neighbourhoods.Index())
        {
            foreach (WeightChange? change in neighbourhood.Changes)
            {
                removals.Add(
                    new Removal(
                        number,
                        neighbourhood.Weights,
                        change,
                        new ScoreGrid.Builder(groups.Count, index.Collections.Length)
                    )
                );
            }
        }

        var progress = new Progression(groups.Count * removals.Count, advance);
        for (int group = 0; group < groups.Count; group++)
        {
            foreach (Removal[] pass in removals.Chunk(setsPerPass))
                ScorePass(group, pass, subsets, progress.Next(pass.Length));
        }

        advance?.Invoke(1);
        return [.. removals.Select(removal => removal.Scores.Build())];
    }

    public void Dispose()
    {
        counter.Dispose();
        groups.ForEach(group => group.Dispose());
    }

    private static long BytesPerSet(PairPlan plan, int pcs, Execution execution)
    {
        long state = (40L + 8L * pcs) * plan.Layout.Slots;
        return TopPairCounter.BytesPerSet(plan, execution) + LowRankTerm.Bytes(plan.Layout.Slots, pcs) + state;
    }

    private void ScorePass(int group, Removal[] removals, IReadOnlyList<PairSubset> subsets, Action<double> advance)
    {
        var terms = new ConcurrentBag<LowRankTerm?>();
        try
        {
            CorrelationSet[] sets = Prepare(groups[group], removals, terms);
            if (isTight)
                GC.Collect();
            counter.Count(groups[group].Tiles, sets, subsets, Receive, advance);
        }
        finally
        {
            foreach (LowRankTerm? term in terms)
                term?.Dispose();
            scratch.TakeBackAll();
        }

        void Receive(int set, int collection, PairSubset subset, TopCounts counts)
        {
            SubsetScore score = enrichment.Score(index.Collections[collection], subset, counts);
            removals[set].Scores.Set(group, collection, subset, score);
        }
    }

    /// <summary>Each removal's correlations. The terms that they rest on are added to the bag, for disposal.</summary>
    private CorrelationSet[] Prepare(GroupResidual group, Removal[] removals, ConcurrentBag<LowRankTerm?> terms)
    {
        Removal[][] neighbourhoods =
        [
            .. removals.GroupBy(removal => removal.Neighbourhood).Select(each => each.ToArray()),
        ];
        Execution within = neighbourhoods.Length == 1 ? execution : execution with { Threads = 1 };
        return [.. execution.Map(neighbourhoods, PrepareNeighbours).SelectMany(sets => sets)];

        CorrelationSet[] PrepareNeighbours(Removal[] neighbours)
        {
            GroupResidual.State centre = StateAt(neighbours[0].From);
            return within.Map(neighbours, removal => OneStepFrom(centre, removal.Change));
        }

        CorrelationSet OneStepFrom(GroupResidual.State centre, WeightChange? step)
        {
            if (step is not { } change)
                return group.Correlations(centre);
            CorrelationSet? updated = group.Step(centre, change.PC, change.Weight);
            return updated ?? group.Correlations(StateAt(change.AppliedTo(centre.Weights)));
        }

        GroupResidual.State StateAt(double[] weights)
        {
            GroupResidual.State state = group.At(weights);
            terms.Add(state.Term);
            return state;
        }
    }

    private sealed record Removal(int Neighbourhood, double[] From, WeightChange? Change, ScoreGrid.Builder Scores);
}
