namespace CorrAdjustNet;

/// <summary>The memory that a pass of a <see cref="TopPairCounter"/> takes.</summary>
internal sealed class CountingCost(PairPlan plan, Execution execution)
{
    // A worker's tile, and the tally kernel's lists.
    private const long WorkerBytes = 2 << 20;

    // Brackets hold more or fewer pairs than expected.
    private const double Luck = 1.25;

    private readonly int collections = plan.Memberships.Length;
    private readonly long sampled = plan.Memberships.Sum(each => (long)PairSample.SizeFor(each.EligiblePairs));
    private readonly long contenders = plan.Memberships.Sum(ContendersOf);

    /// <summary>Whatever the number of sets: each worker's room to open and settle one tally.</summary>
    public long Fixed =>
        execution.Threads
        * (WorkerBytes + 64L * plan.Features.Count + plan.Memberships.Select(RoomToSettle).DefaultIfEmpty().Max());

    /// <param name="sets">How many.</param>
    /// <param name="halves">1 if only training or only validation pairs are counted, and 2 for both.</param>
    public long OfSetsSharingATerm(int sets, int halves)
    {
        int slots = plan.Layout.Slots;
        int mostLanes = LaneUpdates.LanesOf(execution.Width);
        int rest = sets % mostLanes;
        long lanes = sets - rest + (rest == 0 ? 0 : LaneUpdates.LanesOf(LaneUpdates.WidthFor(rest, execution.Width)));
        long parts = (long)collections * halves * execution.Threads;
        long copies = (long)collections * halves * Math.Min(execution.Threads, Tally.MostCopies);
        long perLane = (3 + 2 * copies) * slots * sizeof(float);
        long perSet =
            ScanUpdates.BytesPerSet(slots)
            + parts * ContenderList.ChunkBytes
            + contenders * Contender.Bytes * halves / 2;
        return lanes * perLane + sets * perSet + sampled * sizeof(float);
    }

    private static long ContendersOf(Membership membership) =>
        (long)(
            Luck
            * membership.EligiblePairs
            * Brackets.ExpectedShare(membership.EligiblePairs, membership.Collection.HighCorrFrac)
        );

    private long RoomToSettle(Membership membership)
    {
        // Of the sampled pairs, those that any lane ranks near the top are kept.
        double keptShare = Math.Min(1, 6 * membership.Collection.HighCorrFrac);
        long perKept = 12 + sizeof(float) * LaneUpdates.LanesOf(execution.Width);
        return (long)(keptShare * perKept * PairSample.SizeFor(membership.EligiblePairs))
            + 2 * sizeof(long) * ContendersOf(membership);
    }
}
