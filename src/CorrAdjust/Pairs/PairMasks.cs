using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>One collection's eligible and reference pairs as bits in tile order, with each feature's totals.</summary>
internal sealed class PairMasks
{
    private readonly PairPlan plan;
    private readonly TileLayout layout;
    private readonly UInt128[] covered;
    private readonly ulong[] reference;

    // By feature: its slot, or −1 if this collection does not cover it.
    private readonly int[] coveredSlot;

    // By pair of bands: where its reference bits start. 0, a blank tile, stands for no eligible pair.
    private readonly int[] startOf;

    public PairMasks(PairPlan plan, Membership membership, Execution execution)
    {
        this.plan = plan;
        layout = plan.Layout;
        covered = Array.ConvertAll(layout.Bands, band =>
            band.Select((feature, seat) => membership.Covered[feature] ? UInt128.One << seat : 0)
                .Aggregate((a, b) => a | b)
        );
        coveredSlot = [.. layout.SlotOf.Select((slot, feature) => membership.Covered[feature] ? slot : -1)];
        int[][] members = Array.ConvertAll(layout.Bands, band =>
            Array.FindAll(band, feature => membership.Covered[feature])
        );
        startOf = new int[members.Length * members.Length];
        int words = 0;
        foreach (var (row, column) in layout.Tiles)
        {
            if (
                members[row] is [int first, ..]
                && members[column] is [.., int last]
                && first < last
                && plan.Allows(membership, first, last)
            )
            {
                startOf[row * members.Length + column] = checked(words += Tile.Words);
            }
        }

        reference = HugePages.NewArray<ulong>(words + Tile.Words);
        Eligible = [.. Pairs.Subsets.Select(_ => new int[layout.FeatureCount])];
        Reference = [.. Pairs.Subsets.Select(_ => new int[layout.FeatureCount])];
        var sets = new SetBitmaps(membership, layout);
        execution.For(layout.Bands.Length, band => FillBand(band, membership, sets));
    }

    /// <summary>N_j, by subset, then feature.</summary>
    public int[][] Eligible { get; }

    /// <summary>n_j, by subset, then feature.</summary>
    public int[][] Reference { get; }

    public bool HasEligiblePairs(int tile) => Start(layout.Tiles[tile].Row, layout.Tiles[tile].Column) > 0;

    public ReadOnlySpan<ulong> ReferenceBits(int tile) =>
        reference.AsSpan(Start(layout.Tiles[tile].Row, layout.Tiles[tile].Column), Tile.Words);

    /// <summary>Writes a bit for each eligible cell of a tile that has some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EligibleBits(int tile, Span<ulong> bits)
    {
        var (rowBand, columnBand) = layout.Tiles[tile];
        int[] rows = layout.Bands[rowBand];
        bits[..Tile.Words].Clear();
        if (rows[^1] < layout.Bands[columnBand][0])
        {
            // Away from the diagonal, which is nearly everywhere, all covered rows are alike.
            ulong low = (ulong)covered[columnBand];
            ulong high = (ulong)(covered[columnBand] >> 64);
            for (int half = 0; half < 2; half++)
            {
                for (ulong seats = (ulong)(covered[rowBand] >> (64 * half)); seats != 0; seats &= seats - 1)
                {
                    int seat = 64 * half + BitOperations.TrailingZeroCount(seats);
                    bits[2 * seat] = low;
                    bits[2 * seat + 1] = high;
                }
            }

            return;
        }

        for (int seat = 0; seat < rows.Length; seat++)
        {
            if (IsCovered(rowBand, seat))
                Put(bits, seat, covered[columnBand] & layout.SeatsAfter(rows[seat], columnBand));
        }
    }

    /// <summary>1 for a reference pair, 0 for another eligible one, −1 otherwise; first &lt; second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Flag(int first, int second)
    {
        // Without a branch, since the export asks in random order.
        int row = coveredSlot[first];
        int column = coveredSlot[second];
        int missing = (row | column) >> 31;
        uint i = (uint)(row & ~missing);
        uint j = (uint)(column & ~missing);
        uint cell = i % Tile.Side * Tile.Side + j % Tile.Side;
        int start = Start((int)(i / Tile.Side), (int)(j / Tile.Side));
        return (int)(reference[start + cell / 64] >> (int)cell) & 1 | missing | (start - 1) >> 31;
    }

    /// <summary>0 for training, 1 for validation, −1 if the flag says the pair is not eligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TrainVal(int first, int second, int flag) =>
        (int)(~Pairs.Index(first, second, layout.FeatureCount) & 1) | flag >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Span<ulong> bits, int seat, UInt128 row)
    {
        bits[2 * seat] = (ulong)row;
        bits[2 * seat + 1] = (ulong)(row >> 64);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Start(int rowBand, int columnBand) => startOf[rowBand * covered.Length + columnBand];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCovered(int band, int seat) => ((ulong)(covered[band] >> seat) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBand(int band, Membership membership, SetBitmaps sets)
    {
        int[] members = layout.Bands[band];
        int[] others =
        [
            .. Enumerable
                .Range(0, covered.Length)
                .Where(other => covered[other] != 0 && plan.Allows(membership, members[0], layout.Bands[other][0])),
        ];
        ulong[] partners = new ulong[layout.Slots / 64];
        for (int seat = 0; seat < members.Length; seat++)
        {
            if (!IsCovered(band, seat))
                continue;
            int feature = members[seat];
            sets.FindPartners(band * Tile.Side + seat, partners);
            foreach (int other in others)
            {
                UInt128 together = new(partners[2 * other + 1], partners[2 * other]);
                UInt128 after = covered[other] & layout.SeatsAfter(feature, other);
                UInt128 before = covered[other] & ~layout.SeatsAfter(feature - 1, other);
                Add(feature, plan.SubsetOf(band, other), after, together);
                Add(feature, plan.SubsetOf(other, band), before, together);
                if (after != 0)
                    Put(reference.AsSpan(Start(band, other)), seat, after & together);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int feature, PairSubset subset, UInt128 pairs, UInt128 together)
    {
        int eligible = (int)UInt128.PopCount(pairs);
        int known = (int)UInt128.PopCount(pairs & together);
        Eligible[(int)subset][feature] += eligible;
        Eligible[(int)PairSubset.All][feature] += eligible;
        Reference[(int)subset][feature] += known;
        Reference[(int)PairSubset.All][feature] += known;
    }
}
