using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>One collection's eligible and reference pairs as bits in tile order, with each feature's totals.</summary>
internal sealed class PairMasks
{
    private readonly PairPlan plan;
    private readonly TileLayout layout;
    private readonly UInt128[] covered;
    private readonly ulong[]?[] reference;

    public PairMasks(PairPlan plan, Membership membership, Execution execution)
    {
        (this.plan, layout) = (plan, plan.Layout);
        covered = Array.ConvertAll(layout.Bands, band => band.Select((feature, seat) => membership.Covered[feature] ? UInt128.One << seat : 0).Aggregate((a, b) => a | b));
        reference = new ulong[layout.Tiles.Length][];
        Eligible = [.. Pairs.Subsets.Select(_ => new int[layout.FeatureCount])];
        Reference = [.. Pairs.Subsets.Select(_ => new int[layout.FeatureCount])];
        var sets = new SetBitmaps(membership, layout);
        execution.For(layout.Bands.Length, band => FillBand(band, membership, sets));
    }

    /// <summary>N_j, by subset, then feature.</summary>
    public int[][] Eligible { get; }

    /// <summary>n_j, by subset, then feature.</summary>
    public int[][] Reference { get; }

    /// <summary>Null if the tile has no eligible pair.</summary>
    public ulong[]? ReferenceBits(int tile) => reference[tile];

    /// <summary>Writes a bit for each eligible cell of a tile that has reference bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EligibleBits(int tile, Span<ulong> bits)
    {
        var (rowBand, columnBand) = layout.Tiles[tile];
        int[] rows = layout.Bands[rowBand];
        bits[..Tile.Words].Clear();
        if (rows[^1] < layout.Bands[columnBand][0])
        {
            // Away from the diagonal, which is nearly everywhere, all covered rows are alike.
            ulong low = (ulong)covered[columnBand], high = (ulong)(covered[columnBand] >> 64);
            for (int half = 0; half < 2; half++)
            {
                for (ulong seats = (ulong)(covered[rowBand] >> (64 * half)); seats != 0; seats &= seats - 1)
                {
                    int seat = 64 * half + BitOperations.TrailingZeroCount(seats);
                    (bits[2 * seat], bits[2 * seat + 1]) = (low, high);
                }
            }

            return;
        }

        for (int seat = 0; seat < rows.Length; seat++)
        {
            if (IsCovered(rowBand, seat)) Put(bits, seat, covered[columnBand] & layout.SeatsAfter(rows[seat], columnBand));
        }
    }

    /// <summary>1 for a reference pair, 0 for another eligible one, −1 otherwise; first &lt; second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Flag(int first, int second)
    {
        int row = layout.SlotOf[first], column = layout.SlotOf[second];
        if (row < 0 || column < 0 || !IsCovered(row / Tile.Side, row % Tile.Side) || !IsCovered(column / Tile.Side, column % Tile.Side)) return -1;
        int tile = layout.TileAt(row / Tile.Side, column / Tile.Side), cell = row % Tile.Side * Tile.Side + column % Tile.Side;
        return tile >= 0 && reference[tile] is { } bits ? (int)(bits[cell / 64] >> cell) & 1 : -1;
    }

    /// <summary>0 for training, 1 for validation, −1 if the flag says the pair is not eligible.</summary>
    public int TrainVal(int first, int second, int flag) => flag < 0 ? -1 : Pairs.SubsetOf(first, second, layout.FeatureCount) == PairSubset.Training ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Span<ulong> bits, int seat, UInt128 row) => (bits[2 * seat], bits[2 * seat + 1]) = ((ulong)row, (ulong)(row >> 64));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCovered(int band, int seat) => ((ulong)(covered[band] >> seat) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBand(int band, Membership membership, SetBitmaps sets)
    {
        int[] members = layout.Bands[band];
        int[] others = [.. Enumerable.Range(0, covered.Length).Where(other => covered[other] != 0 && plan.Allows(membership, members[0], layout.Bands[other][0]))];
        ulong[] partners = new ulong[layout.Slots / 64];
        for (int seat = 0; seat < members.Length; seat++)
        {
            if (!IsCovered(band, seat)) continue;
            int feature = members[seat];
            sets.FindPartners(band * Tile.Side + seat, partners);
            foreach (int other in others)
            {
                UInt128 together = new(partners[2 * other + 1], partners[2 * other]);
                UInt128 after = covered[other] & layout.SeatsAfter(feature, other), before = covered[other] & ~layout.SeatsAfter(feature - 1, other);
                Add(feature, plan.SubsetOf(band, other), after, together);
                Add(feature, plan.SubsetOf(other, band), before, together);
                if (after != 0) Put(reference[layout.TileAt(band, other)] ??= new ulong[Tile.Words], seat, after & together);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int feature, PairSubset subset, UInt128 pairs, UInt128 together)
    {
        int eligible = (int)UInt128.PopCount(pairs), known = (int)UInt128.PopCount(pairs & together);
        Eligible[(int)subset][feature] += eligible;
        Eligible[(int)PairSubset.All][feature] += eligible;
        Reference[(int)subset][feature] += known;
        Reference[(int)PairSubset.All][feature] += known;
    }
}
