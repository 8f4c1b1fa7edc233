using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The best ranks so far of each slot that is asked about, ascending.</summary>
internal readonly struct Shortlists : IPartnerSink
{
    private const long Empty = long.MinValue;
    private const int NotAsked = -1;

    private readonly long[] ranks;
    private readonly int length;

    // By slot: which of the lists is its own.
    private readonly int[] listOf;

    private Shortlists(int[] listOf, int lists, int length)
    {
        this.listOf = listOf;
        this.length = length;
        ranks = HugePages.NewArray<long>(checked(lists * length));
        Array.Fill(ranks, Empty);
        Thresholds = Array.ConvertAll(listOf, list =>
            list == NotAsked ? float.PositiveInfinity : float.NegativeInfinity
        );
    }

    /// <summary>By slot: the key that a partner must reach.</summary>
    public float[] Thresholds { get; }

    /// <summary>So many empty copies, for the features asked about or else for all.</summary>
    public static Shortlists[] For(TileLayout layout, int[]? asked, int length, int copies)
    {
        int[] slots = [.. (asked?.Select(feature => layout.SlotOf[feature]) ?? layout.SlotOf).Where(slot => slot >= 0)];
        int[] listOf = new int[layout.Slots];
        Array.Fill(listOf, NotAsked);
        foreach (var (list, slot) in slots.Index())
            listOf[slot] = list;
        return [.. Enumerable.Range(0, copies).Select(_ => new Shortlists(listOf, slots.Length, length))];
    }

    public ReadOnlySpan<long> Of(int slot) =>
        slot < 0 || listOf[slot] == NotAsked ? [] : ranks.AsSpan(listOf[slot] * length, length).TrimStart(Empty);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int slot, long rank)
    {
        // The thresholds are in cache, and the lists mostly are not.
        if (RankKey.KeyOf(rank) < Thresholds[slot])
            return;

        Span<long> list = ranks.AsSpan(listOf[slot] * length, length);
        if (rank <= list[0])
            return;

        int place = 0;
        for (; place + 1 < list.Length && list[place + 1] < rank; place++)
            list[place] = list[place + 1];
        list[place] = rank;
        if (list[0] != Empty)
            Thresholds[slot] = RankKey.KeyOf(list[0]);
    }
}
