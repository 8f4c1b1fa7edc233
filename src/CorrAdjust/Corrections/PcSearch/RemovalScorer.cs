using System.Collections.Concurrent;

namespace CorrAdjustNet;

/// <summary>
/// Scores what is left of the training data after removing PCs, for every group and collection, within a memory budget.
/// </summary>
internal sealed class RemovalScorer : IDisposable
{
    // Candidates so strong that they need a state of their own.
    private const int LikelyApart = 3;

    // Scoring a candidate takes about as long as so many multiplications for each pair.
    private const double CostOfCandidate = 6;

    private readonly PairIndex index;
    private readonly Execution execution;
    private readonly TopPairCounter counter;
    private readonly Enrichment enrichment;
    private readonly List<GroupResidual> groups = [];
    private readonly ResidualScratch scratch;
    private readonly CountingCost cost;

    // The PCs that have needed a state of their own, and probably will again.
    private readonly HashSet<int> strongPCs = [];

    // What a pass may take.
    private readonly long passBytes;

    // What each pass spends on tiles that are not stored, in multiplications for a pair.
    private readonly double recomputedDepth;

    /// <param name="index">The pairs.</param>
    /// <param name="data">The training data.</param>
    /// <param name="scores">Samples × candidate PCs.</param>
    /// <param name="loadings">Features × PCs.</param>
    /// <param name="revisited">The pairs that many passes will need; only their tiles are worth storing. Null for none.</param>
    /// <param name="spareBytes">Memory beyond <see cref="BytesNeeded"/>.</param>
    /// <param name="execution">How to run.</param>
    public RemovalScorer(
        PairIndex index,
        Preprocessed data,
        Columns scores,
        Columns loadings,
        PairSubset? revisited,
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

        cost = new CountingCost(index.Plan, execution);

        // A pass gets what two iterations take, up to half of the spare memory. Tiles get the rest.
        long least = BytesOf(cost, index.Plan, PCs, sets: 1, halves: 2);
        long wanted =
            2 * BytesOf(cost, index.Plan, PCs, PCs, halves: 1)
            + LikelyApart * BytesOf(cost, index.Plan, PCs, sets: 1, halves: 1);
        long forPasses = Math.Clamp(wanted - least, 0, spareBytes / 2);
        int[] tiles = revisited is { } subset
            ? [.. index.TilesOf(PairSubset.Training).Union(index.TilesOf(subset))]
            : [];
        long roomForTiles = Math.Min(
            (spareBytes - forPasses) / GramTiles.TileBytes,
            (long)tiles.Length * data.Groups.Count
        );
        passBytes = least + spareBytes - roomForTiles * GramTiles.TileBytes;

        for (int g = 0; g < data.Groups.Count; g++)
        {
            groups.Add(new GroupResidual(index, GroupData.Of(data, g), scores, loadings, scratch, execution));
            int stored = (int)Math.Min(roomForTiles, tiles.Length);
            groups[g].Tiles.Store(tiles[..stored]);
            roomForTiles -= stored;
            recomputedDepth +=
                data.Groups.Rows[g].Length
                * Math.Max(0, 1 - (double)stored / index.TilesOf(PairSubset.Training).Length);
        }
    }

    public int PCs { get; }

    /// <summary>Made so far, over all groups.</summary>
    public int Passes { get; private set; }

    public static long BytesNeeded(PairPlan plan, int samples, int groups, int pcs, Execution execution)
    {
        long factors = (2L * groups + 1) * pcs * plan.Layout.Slots * sizeof(double);
        long sampled = groups * plan.Memberships.Sum(each => 4L * PairSample.SizeFor(each.EligiblePairs));
        var cost = new CountingCost(plan, execution);

        // Each group's samples are packed twice, but one copy is freed before the first pass.
        long packed = GramTiles.Bytes(plan.Layout, samples) / 2;
        long pass = cost.Fixed + BytesOf(cost, plan, pcs, sets: 1, halves: 2);
        return packed + Math.Max(packed, pass) + factors + sampled;
    }

    /// <summary>
    /// Whether a pass of training scores should take the last of these neighbourhoods along, which may prove not to be
    /// needed. That can spare a pass, and with it the tiles that must be computed again.
    /// </summary>
    public bool IsWorthGuessing(IReadOnlyList<Neighbourhood> together, double chanceNeeded)
    {
        double saved = chanceNeeded * recomputedDepth;
        double wasted = (1 - chanceNeeded) * CostOfCandidate * groups.Count * together[^1].Changes.Length;

        // A candidate that found no room would cost the very pass that the guess is to spare.
        int surprises = Passes == 0 ? LikelyApart * together.Count : 1;
        long forSurprises = surprises * BytesOfOneApart(halves: 1);
        return saved > wasted && together.Sum(ExpectedBytes) + forSurprises <= passBytes;
    }

    /// <summary>The scores of every removal, neighbourhood by neighbourhood.</summary>
    public ScoreGrid[] Score(
        IReadOnlyList<Neighbourhood> neighbourhoods,
        IReadOnlyList<PairSubset> subsets,
        Action<double>? advance
    )
    {
        List<Removal> removals = [];
        foreach (Neighbourhood neighbourhood in neighbourhoods)
        {
            foreach (WeightChange? change in neighbourhood.Changes)
            {
                removals.Add(
                    new Removal(
                        neighbourhood.Weights,
                        change,
                        new ScoreGrid.Builder(groups.Count, index.Collections.Length)
                    )
                );
            }
        }

        var progress = new Progression(groups.Count * removals.Count, advance);
        int halves = subsets is [PairSubset.Training] or [PairSubset.Validation] ? 1 : 2;
        for (int group = 0; group < groups.Count; group++)
        {
            List<Removal> waiting = [.. removals];
            while (waiting.Count > 0)
                ScorePass(group, waiting, subsets, halves, progress);
        }

        advance?.Invoke(1);
        return [.. removals.Select(removal => removal.Scores.Build())];
    }

    public void Dispose()
    {
        counter.Dispose();
        groups.ForEach(group => group.Dispose());
    }

    /// <summary>Of a state, and some sets that are each one change from it.</summary>
    private static long BytesOf(CountingCost cost, PairPlan plan, int pcs, int sets, int halves)
    {
        int slots = plan.Layout.Slots;
        long state = (pcs + 1L) * slots * sizeof(double) + LowRankTerm.Bytes(slots, pcs);
        long updates = (long)sets * slots * (sizeof(double) + 3 * sizeof(float));
        return state + updates + cost.OfSetsSharingATerm(sets, halves);
    }

    /// <summary>A state counts even if all its removals are left out, since it has been made.</summary>
    private long BytesOf(IEnumerable<Removal> pass, int halves, Removal[] leftOut) =>
        pass.GroupBy(removal => removal.From)
            .Sum(sharing => BytesOf(cost, index.Plan, PCs, sharing.Except(leftOut).Count(), halves));

    private long BytesOfOneApart(int halves) => BytesOf(cost, index.Plan, PCs, sets: 1, halves);

    /// <summary>Of a neighbourhood's training scores.</summary>
    private long ExpectedBytes(Neighbourhood neighbourhood)
    {
        int apart = neighbourhood.Changes.Count(change => change is { } known && strongPCs.Contains(known.PC));
        int sharing = neighbourhood.Changes.Length - apart;
        return BytesOf(cost, index.Plan, PCs, sharing, halves: 1) + apart * BytesOfOneApart(halves: 1);
    }

    /// <summary>Scores as many of the waiting removals as fit, and takes them off the list.</summary>
    private void ScorePass(
        int group,
        List<Removal> waiting,
        IReadOnlyList<PairSubset> subsets,
        int halves,
        Progression progress
    )
    {
        int count = waiting.Count;
        while (count > 1 && BytesOf(waiting[..count], halves, leftOut: []) > passBytes)
            count--;
        List<Removal> taken = waiting[..count];
        waiting.RemoveRange(0, count);

        var terms = new ConcurrentBag<LowRankTerm?>();
        try
        {
            List<Prepared> pass = Prepare(groups[group], taken, terms);

            // A change too large for an update needs a state of its own. Those that find no room wait for the next
            // pass.
            Removal[] tooLarge = [.. pass.Where(each => each.Set is null).Select(each => each.Removal)];
            strongPCs.UnionWith(tooLarge.Select(removal => removal.Change!.Value.PC));
            pass.RemoveAll(each => each.Set is null);
            long room = (passBytes - BytesOf(taken, halves, leftOut: tooLarge)) / BytesOfOneApart(halves);
            int fitting = (int)Math.Clamp(room, 0, tooLarge.Length);
            Removal[] apart = Array.ConvertAll(tooLarge, removal => removal.Alone());
            waiting.AddRange(apart[fitting..]);
            pass.AddRange(Prepare(groups[group], apart[..fitting], terms));
            if (pass.Count > 0)
                Count(group, pass, subsets, progress.Next(pass.Count));
        }
        finally
        {
            foreach (LowRankTerm? term in terms)
                term?.Dispose();
            scratch.TakeBackAll();
        }
    }

    private void Count(int group, List<Prepared> pass, IReadOnlyList<PairSubset> subsets, Action<double> advance)
    {
        Passes++;
        counter.Count(groups[group].Tiles, [.. pass.Select(each => each.Set!)], subsets, Receive, advance);

        void Receive(int set, int collection, PairSubset subset, TopCounts counts)
        {
            SubsetScore score = enrichment.Score(index.Collections[collection], subset, counts);
            pass[set].Removal.Scores.Set(group, collection, subset, score);
        }
    }

    /// <summary>Each removal's correlations. The terms that they rest on are added to the bag, for disposal.</summary>
    private List<Prepared> Prepare(
        GroupResidual group,
        IEnumerable<Removal> removals,
        ConcurrentBag<LowRankTerm?> terms
    )
    {
        Removal[][] neighbourhoods = [.. removals.GroupBy(removal => removal.From).Select(each => each.ToArray())];
        Execution within = neighbourhoods.Length == 1 ? execution : execution with { Threads = 1 };
        return [.. execution.Map(neighbourhoods, PrepareNeighbours).SelectMany(sets => sets)];

        Prepared[] PrepareNeighbours(Removal[] neighbours)
        {
            GroupResidual.State centre = group.At(neighbours[0].From);
            terms.Add(centre.Term);
            return within.Map(neighbours, removal => new Prepared(removal, OneStepFrom(centre, removal.Change)));
        }

        CorrelationSet? OneStepFrom(GroupResidual.State centre, WeightChange? step) =>
            step is { } change ? group.Step(centre, change.PC, change.Weight) : group.Correlations(centre);
    }

    /// <summary>Removals share a state if they have the very same array of weights.</summary>
    private sealed record Removal(double[] From, WeightChange? Change, ScoreGrid.Builder Scores)
    {
        public Removal Alone() => new(Change!.Value.AppliedTo(From), null, Scores);
    }

    /// <summary>The set is null if an update would lose precision.</summary>
    private sealed record Prepared(Removal Removal, CorrelationSet? Set);
}
