namespace CorrAdjustNet;

/// <summary>Where the K-th rank proved to be.</summary>
internal enum BracketOutcome
{
    Inside,
    Above,
    Below,
}

/// <summary>A bracket that did not hold the K-th rank.</summary>
internal sealed record Miss(Bracket Bracket, BracketOutcome Side)
{
    /// <summary>The next bracket starts where this one ended, and reaches as far as a new estimate does.</summary>
    public Bracket Aim(Bracket estimate) =>
        Side == BracketOutcome.Above
            ? new Bracket(Bracket.High, Math.Max(estimate.High, Bracket.High))
            : new Bracket(Math.Min(estimate.Low, Bracket.Low), Bracket.Low);
}

/// <summary>Asks for the top pairs of some subsets of one collection; again, if there was a miss.</summary>
internal sealed record CountRequest(int Collection, IReadOnlyList<PairSubset> Subsets, Miss? Miss = null);

/// <summary>
/// Sets of correlations that share a term and fill at most one vector. Every request applies to each.
/// </summary>
internal sealed record BatchPlan(int[] Sets, CountRequest[] Requests);

/// <summary>A plan, made ready for a pass.</summary>
internal sealed class Batch(BatchPlan plan, IReadOnlyList<CorrelationSet> sets, VectorWidth width) : IDisposable
{
    /// <summary>The sets' numbers, by lane.</summary>
    public int[] Sets => plan.Sets;

    public CountRequest[] Requests => plan.Requests;

    /// <summary>Null for none.</summary>
    public LowRankTerm? Term { get; } = sets[plan.Sets[0]].Term;

    public LaneUpdates Updates { get; } = new(width, Array.ConvertAll(plan.Sets, set => sets[set].Update));

    /// <summary>The same updates, for the scan.</summary>
    public ScanUpdates Coarse { get; } = new(Array.ConvertAll(plan.Sets, set => sets[set].Update));

    /// <summary>By request. They are filled in before the pass.</summary>
    public Tally[] Tallies { get; } = new Tally[plan.Requests.Length];

    public void Dispose()
    {
        Updates.Dispose();
        Coarse.Dispose();
        foreach (Tally tally in Tallies.OfType<Tally>())
            tally.Dispose();
    }
}
