using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The best ranks so far of each slot that is asked about. A list takes ranks in any order until it is full, and then drops
/// all but the best, so a long list costs no more for each rank than a short one.
/// </summary>
internal sealed class Shortlists
{
    private const int NotAsked = -1;

    private readonly int length;
    private readonly int capacity;

    // By band: its lists. By slot: which of those is its own, and how full that is.
    private readonly long[][] ranks;
    private readonly int[] listOf;
    private readonly int[] filled;

    /// <summary>For the features asked about, or else for all.</summary>
    public Shortlists(TileLayout layout, int[]? asked, int length)
    {
        this.length = length;
        capacity = CapacityFor(length);
        filled = new int[layout.Slots];
        listOf = new int[layout.Slots];
        Array.Fill(listOf, NotAsked);
        int[] lists = new int[layout.Bands.Length];
        foreach (
            int slot in (asked?.Select(feature => layout.SlotOf[feature]) ?? layout.SlotOf).Where(slot => slot >= 0)
        )
        {
            listOf[slot] = lists[slot / Tile.Side]++;
        }

        ranks = Array.ConvertAll(lists, count => GC.AllocateUninitializedArray<long>(count * capacity));
        Thresholds = Array.ConvertAll(listOf, list =>
            list == NotAsked || length == 0 ? float.PositiveInfinity : float.NegativeInfinity
        );
    }

    /// <summary>By slot: the key that a partner must reach. They only rise, so any thread may read them at any time.</summary>
    public float[] Thresholds { get; }

    public static int CapacityFor(int length) => length + length / 2 + 8;

    /// <summary>The best first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] Of(int slot)
    {
        if (slot < 0 || listOf[slot] == NotAsked)
            return [];

        Span<long> all = ListOf(slot)[..filled[slot]].ToArray();
        int surplus = Math.Max(0, all.Length - length);
        if (surplus > 0)
            OrderStatistics.Select(all, surplus);
        Span<long> best = all[surplus..];
        best.Sort();
        best.Reverse();
        return best.ToArray();
    }

    /// <summary>Takes offers to the slots of one band, from any thread.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int band, ReadOnlySpan<PartnerOffer> offers)
    {
        if (offers.IsEmpty)
            return;

        lock (ranks[band])
        {
            foreach (var (slot, rank) in offers)
            {
                Span<long> list = ListOf(slot);
                list[filled[slot]++] = rank;
                if (filled[slot] < capacity)
                    continue;

                Thresholds[slot] = RankKey.KeyOf(OrderStatistics.Select(list, capacity - length));
                list[^length..].CopyTo(list);
                filled[slot] = length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> ListOf(int slot) => ranks[slot / Tile.Side].AsSpan(listOf[slot] * capacity, capacity);
}
