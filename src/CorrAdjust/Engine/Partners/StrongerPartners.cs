using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrAdjustNet;

/// <summary>For some ranks of each slot, counts the offers that beat them. One offer is held against eight ranks at once.</summary>
internal sealed class StrongerPartners
{
    private const int Lanes = 8;

    // Slot s has the vectors from starts[s] to starts[s + 1]. Spare lanes hold a key that nothing beats.
    private readonly int[] starts;
    private readonly long[] ranks;
    private readonly float[] keys;
    private readonly int[] counts;

    /// <param name="asked">By slot, ascending.</param>
    public StrongerPartners(long[][] asked)
    {
        starts = new int[asked.Length + 1];
        foreach (var (slot, own) in asked.Index())
            starts[slot + 1] = starts[slot] + (own.Length + Lanes - 1) / Lanes;

        ranks = new long[checked(Lanes * starts[^1])];
        Array.Fill(ranks, RankKey.Descending.Rank(float.PositiveInfinity, 0));
        foreach (var (slot, own) in asked.Index())
            own.CopyTo(ranks, Lanes * starts[slot]);
        keys = Array.ConvertAll(ranks, RankKey.KeyOf);
        counts = new int[ranks.Length];
    }

    /// <summary>Of the slot's n-th rank.</summary>
    public int CountOf(int slot, int n) => counts[Lanes * starts[slot] + n];

    /// <summary>No two threads may have offers to one slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<PartnerOffer> offers)
    {
        ReadOnlySpan<Vector256<float>> asked = MemoryMarshal.Cast<float, Vector256<float>>(keys);
        Span<Vector256<int>> beaten = MemoryMarshal.Cast<int, Vector256<int>>(counts.AsSpan());
        foreach (var (slot, rank) in offers)
        {
            var key = Vector256.Create(RankKey.KeyOf(rank));
            for (int at = starts[slot]; at < starts[slot + 1]; at++)
            {
                // A true comparison is −1.
                beaten[at] -= Vector256.GreaterThan(key, asked[at]).AsInt32();
                if (Vector256.EqualsAny(key, asked[at]))
                    BreakTies(Lanes * at, rank);
            }
        }
    }

    private void BreakTies(int first, long rank)
    {
        for (int n = first; n < first + Lanes; n++)
            counts[n] += keys[n] == RankKey.KeyOf(rank) && rank > ranks[n] ? 1 : 0;
    }
}
