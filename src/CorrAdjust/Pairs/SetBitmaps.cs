using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// Finds, for any slot, the slots that share a set with it. Large sets are OR-ed in whole; small ones bit by bit.
/// </summary>
internal sealed class SetBitmaps
{
    private readonly List<int> slots = [];
    private readonly int[] setStarts;
    private readonly int[] slotStarts;
    private readonly int[] setsOfSlot;
    private readonly ulong[]?[] bitmaps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SetBitmaps(Membership membership, TileLayout layout)
    {
        int sets = membership.Collection.Sets.Count;
        int words = layout.Slots / 64;
        setStarts = new int[sets + 1];
        slotStarts = new int[layout.Slots + 2];
        bitmaps = new ulong[sets][];
        for (int set = 0; set < sets; set++)
        {
            membership.AppendSlots(set, layout.SlotOf, slots);
            setStarts[set + 1] = slots.Count;
            if (Members(set).Length > Math.Max(4, words / 8))
                SetBits(Members(set), bitmaps[set] = new ulong[words]);
        }

        foreach (int slot in slots)
            slotStarts[slot + 2]++;
        for (int slot = 2; slot < slotStarts.Length; slot++)
            slotStarts[slot] += slotStarts[slot - 1];
        setsOfSlot = new int[slots.Count];
        for (int set = 0; set < sets; set++)
        {
            foreach (int slot in Members(set))
                setsOfSlot[slotStarts[slot + 1]++] = set;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindPartners(int slot, ulong[] partners)
    {
        Array.Clear(partners);
        foreach (int set in setsOfSlot.AsSpan(slotStarts[slot]..slotStarts[slot + 1]))
        {
            if (bitmaps[set] is not { } bitmap)
            {
                SetBits(Members(set), partners);
                continue;
            }

            int word = 0;
            for (; word + Vector<ulong>.Count <= partners.Length; word += Vector<ulong>.Count)
                (new Vector<ulong>(partners, word) | new Vector<ulong>(bitmap, word)).CopyTo(partners, word);
            for (; word < partners.Length; word++)
                partners[word] |= bitmap[word];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetBits(ReadOnlySpan<int> members, ulong[] bitmap)
    {
        foreach (int slot in members)
            bitmap[slot >> 6] |= 1UL << slot;
    }

    private ReadOnlySpan<int> Members(int set) => CollectionsMarshal.AsSpan(slots)[setStarts[set]..setStarts[set + 1]];
}
