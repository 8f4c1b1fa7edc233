using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// Finds, for any slot, the slots that share a set with it. Large sets are OR-ed in whole; small ones bit by bit.
/// </summary>
internal sealed class SetBitmaps
{
    // Set s holds members[setStarts[s]..setStarts[s + 1]], and slots point into setsOfSlots likewise.
    private readonly List<int> members = [];
    private readonly int[] setStarts;
    private readonly int[] setsOfSlots;
    private readonly int[] slotStarts;

    // By set; null for a small one.
    private readonly ulong[]?[] bitmaps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SetBitmaps(Membership membership, TileLayout layout)
    {
        int sets = membership.Collection.Sets.Count;
        int words = layout.Slots / 64;
        int largestSmallSet = Math.Max(4, words / 8);
        setStarts = new int[sets + 1];
        bitmaps = new ulong[sets][];
        for (int set = 0; set < sets; set++)
        {
            membership.AppendSlots(set, layout.SlotOf, members);
            setStarts[set + 1] = members.Count;
            if (MembersOf(set).Length <= largestSmallSet)
                continue;
            ulong[] bitmap = new ulong[words];
            SetBits(MembersOf(set), bitmap);
            bitmaps[set] = bitmap;
        }

        slotStarts = new int[layout.Slots + 1];
        foreach (int slot in members)
            slotStarts[slot + 1]++;
        for (int slot = 0; slot < layout.Slots; slot++)
            slotStarts[slot + 1] += slotStarts[slot];

        int[] next = [.. slotStarts];
        setsOfSlots = new int[members.Count];
        for (int set = 0; set < sets; set++)
        {
            foreach (int slot in MembersOf(set))
                setsOfSlots[next[slot]++] = set;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindPartners(int slot, ulong[] partners)
    {
        Array.Clear(partners);
        foreach (int set in setsOfSlots.AsSpan(slotStarts[slot]..slotStarts[slot + 1]))
        {
            if (bitmaps[set] is { } bitmap)
                Merge(bitmap, partners);
            else
                SetBits(MembersOf(set), partners);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(ulong[] bitmap, ulong[] into)
    {
        int word = 0;
        for (; word + Vector<ulong>.Count <= into.Length; word += Vector<ulong>.Count)
        {
            Vector<ulong> merged = new Vector<ulong>(into, word) | new Vector<ulong>(bitmap, word);
            merged.CopyTo(into, word);
        }

        for (; word < into.Length; word++)
            into[word] |= bitmap[word];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetBits(ReadOnlySpan<int> slots, ulong[] bitmap)
    {
        foreach (int slot in slots)
            bitmap[slot >> 6] |= 1UL << slot;
    }

    private ReadOnlySpan<int> MembersOf(int set) =>
        CollectionsMarshal.AsSpan(members)[setStarts[set]..setStarts[set + 1]];
}
