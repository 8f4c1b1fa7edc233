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

/// <summary>
/// The weights of a residual, perhaps with one changed. Removals that start from the same array share most of their
/// work.
/// </summary>
internal sealed record Removal(double[] From, WeightChange? Change = null);

/// <summary>
/// Scores what is left of the training data after removing PCs, for every group and collection, within a memory budget.
/// </summary>
internal sealed class RemovalScorer : IDisposable
{
    private readonly PairIndex index;
    private readonly Execution execution;
    private readonly TopPairCounter counter;
    private readonly List<GroupResidual> groups = [];
    private readonly ResidualScratch scratch;
    private readonly int setsPerPass;
    private readonly bool isTight;

    /// <param name="index">The pairs.</param>
    /// <param name="data">The training data.</param>
    /// <param name="scores">Samples × candidate PCs.</param>
    /// <param name="loadings">Features × PCs.</param>
    /// <param name="revisited">The pairs that many passes will need; only their tiles are worth keeping.</param>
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
        scratch = new ResidualScratch(index.Layout.Slots);
        long perSet = BytesPerSet(index.Plan, PCs, execution);
        setsPerPass = (int)Math.Min(PCs + 1, 1 + spareBytes / 2 / perSet);
        int[] tiles = [.. index.TilesOf(PairSubset.Training).Union(index.TilesOf(revisited))];
        long room = (spareBytes - (setsPerPass - 1) * perSet) / GramTiles.TileBytes;
        isTight = room < 2L * tiles.Length * data.Groups.Count && spareBytes > 0;
        if (isTight)
            MemoryBudget.Reclaim();
        for (int g = 0; g < data.Groups.Count; g++)
        {
            groups.Add(
                new GroupResidual(
                    index,
                    new GroupData(data.Data.Values, data.Groups.Rows[g], data.Constant[g], 0),
                    scores,
                    loadings,
                    scratch,
                    execution
                )
            );
            int kept = (int)Math.Min(room, tiles.Length);
            groups[g].Tiles.Keep(tiles[..kept]);
            room -= kept;
        }
    }

    public int PCs { get; }

    public static long BytesNeeded(PairPlan plan, int samples, int groups, int pcs, Execution execution) =>
        GramTiles.Bytes(plan.Layout, samples)
        + BytesPerSet(plan, pcs, execution)
        + (2L * groups + 1) * pcs * plan.Layout.Slots * sizeof(double)
        + groups * plan.Memberships.Sum(membership => 4L * PairSample.SizeFor(membership.EligiblePairs));

    /// <summary>The scores of each removal.</summary>
    public ScoreGrid[] Score(
        IReadOnlyList<Removal> removals,
        IReadOnlyList<PairSubset> subsets,
        Action<double>? advance
    )
    {
        ScoreGrid[] grids = [.. removals.Select(_ => new ScoreGrid(groups.Count, index.Collections.Length))];
        for (int g = 0; g < groups.Count; g++)
        {
            for (int first = 0; first < grids.Length; first += setsPerPass)
            {
                Removal[] pass = [.. removals.Skip(first).Take(setsPerPass)];
                var terms = new ConcurrentBag<LowRankTerm?>();
                try
                {
                    CorrelationSet[] sets = Prepare(groups[g], pass, terms);
                    if (isTight)
                        GC.Collect();
                    counter.Count(
                        groups[g].Tiles,
                        sets,
                        subsets,
                        (set, c, subset, counts) =>
                            grids[first + set]
                                .Set(g, c, subset, Enrichment.Score(index, index.Collections[c], subset, counts)),
                        done => advance?.Invoke((g + (first + done * pass.Length) / grids.Length) / groups.Count)
                    );
                }
                finally
                {
                    foreach (LowRankTerm? term in terms)
                        term?.Dispose();
                    scratch.TakeBackAll();
                }
            }
        }

        advance?.Invoke(1);
        return grids;
    }

    public void Dispose()
    {
        counter.Dispose();
        groups.ForEach(group => group.Dispose());
    }

    private static long BytesPerSet(PairPlan plan, int pcs, Execution execution) =>
        plan.CountingBytes(execution)
        + LowRankTerm.Bytes(plan.Layout.Slots, pcs)
        + (40L + 8L * pcs) * plan.Layout.Slots;

    private CorrelationSet[] Prepare(GroupResidual group, Removal[] removals, ConcurrentBag<LowRankTerm?> terms)
    {
        var sets = new CorrelationSet[removals.Length];
        int[][] sharing =
        [
            .. Enumerable.Range(0, sets.Length).GroupBy(n => removals[n].From).Select(members => members.ToArray()),
        ];
        execution.For(sharing.Length, start =>
        {
            GroupResidual.State state = At(removals[sharing[start][0]].From);
            (sharing.Length == 1 ? execution : execution with { Threads = 1 }).For(sharing[start].Length, member =>
            {
                Removal removal = removals[sharing[start][member]];
                sets[sharing[start][member]] = removal.Change is not { } change
                    ? group.Correlations(state)
                    : group.Step(state, change.PC, change.Weight)
                        ?? group.Correlations(At(change.AppliedTo(removal.From)));
            });
        });
        return sets;

        GroupResidual.State At(double[] weights)
        {
            GroupResidual.State state = group.At(weights);
            terms.Add(state.Term);
            return state;
        }
    }
}
