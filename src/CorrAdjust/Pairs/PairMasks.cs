using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// One collection's eligible and reference pairs as bits in tile order, with each feature's totals. A tile's row is 128
/// bits, one for each seat of its column band, held as two words.
/// </summary>
internal sealed class PairMasks
{
    // Tiles without an eligible pair all point to this blank one, so that a look-up needs no branch.
    private const int BlankTile = 0;

    private readonly PairPlan plan;
    private readonly TileLayout layout;
    private readonly Membership membership;

    // By band: a bit for each seat whose feature the collection covers.
    private readonly UInt128[] coveredSeats;

    // By feature: its slot, or −1 if the collection does not cover it.
    private readonly int[] coveredSlot;

    // By pair of bands: where the tile's bits start in referenceBits.
    private readonly int[] startOf;
    private readonly ulong[] referenceBits;

    public PairMasks(PairPlan plan, Membership membership, Execution execution)
    {
        this.plan = plan;
        this.membership = membership;
        layout = plan.Layout;
        coveredSeats = Array.ConvertAll(layout.Bands, CoveredSeatsOf);
        coveredSlot = [.. layout.SlotOf.Select((slot, feature) => membership.Covered[feature] ? slot : -1)];
        startOf = PlaceTiles();
        referenceBits = HugePages.NewArray<ulong>(startOf.Max() + Tile.Words);
        Eligible = [.. Pairs.Subsets.Select(_ => new int[layout.FeatureCount])];
        Reference = [.. Pairs.Subsets.Select(_ => new int[layout.FeatureCount])];

        var sets = new SetBitmaps(membership, layout);
        execution.For(layout.Bands.Length, band => FillBand(band, sets));
        Debug.Assert(CountsBothEnds(Eligible, membership.EligiblePairs), "Each eligible pair has two ends.");
        Debug.Assert(
            CountsBothEnds(Reference, referenceBits.Sum(word => (long)ulong.PopCount(word))),
            "Each reference pair has one bit."
        );
    }

    /// <summary>N_j, by subset, then feature.</summary>
    public int[][] Eligible { get; }

    /// <summary>n_j, by subset, then feature.</summary>
    public int[][] Reference { get; }

    public bool HasEligiblePairs(int tile) => Start(tile) != BlankTile;

    public ReadOnlySpan<ulong> ReferenceBits(int tile) => referenceBits.AsSpan(Start(tile), Tile.Words);

    /// <summary>Writes a bit for each eligible cell of a tile that has some.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EligibleBits(int tile, Span<ulong> bits)
    {
        Debug.Assert(HasEligiblePairs(tile), "The bands' types must be an allowed pair.");
        var (rowBand, columnBand) = layout.Tiles[tile];
        int[] rowFeatures = layout.Bands[rowBand];
        UInt128 coveredColumns = coveredSeats[columnBand];
        bits[..Tile.Words].Clear();

        // Away from the diagonal, which is nearly everywhere, all covered rows are alike.
        bool isOffDiagonal = rowFeatures[^1] < layout.Bands[columnBand][0];
        for (int word = 0; word < Tile.WordsPerRow; word++)
        {
            for (ulong seats = (ulong)(coveredSeats[rowBand] >> (64 * word)); seats != 0; seats &= seats - 1)
            {
                int seat = 64 * word + BitOperations.TrailingZeroCount(seats);
                UInt128 row = isOffDiagonal
                    ? coveredColumns
                    : coveredColumns & layout.SeatsAfter(rowFeatures[seat], columnBand);
                SetRow(bits, seat, row);
            }
        }
    }

    /// <summary>1 for a reference pair, 0 for another eligible one, −1 otherwise; first &lt; second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Flag(int first, int second)
    {
        // Without a branch, since the export asks in random order. A shift by 31 turns "negative" into all bits set.
        int uncovered = (coveredSlot[first] | coveredSlot[second]) >> 31;
        uint rowSlot = (uint)(coveredSlot[first] & ~uncovered);
        uint columnSlot = (uint)(coveredSlot[second] & ~uncovered);
        int start = Start((int)(rowSlot / Tile.Side), (int)(columnSlot / Tile.Side));
        int inBlankTile = (start - 1) >> 31;

        uint cell = rowSlot % Tile.Side * Tile.Side + columnSlot % Tile.Side;
        int isReference = (int)(referenceBits[start + cell / 64] >> (int)cell) & 1;
        return isReference | uncovered | inBlankTile;
    }

    /// <summary>0 for training, 1 for validation, −1 if the flag says the pair is not eligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TrainVal(int first, int second, int flag)
    {
        int isValidation = (int)(~Pairs.Index(first, second, layout.FeatureCount) & 1);
        int ineligible = flag >> 31;
        return isValidation | ineligible;
    }

    private static bool CountsBothEnds(int[][] totals, long pairs) =>
        totals[(int)PairSubset.All].Sum(total => (long)total) == 2 * pairs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetRow(Span<ulong> bits, int seat, UInt128 row)
    {
        bits[2 * seat] = (ulong)row;
        bits[2 * seat + 1] = (ulong)(row >> 64);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Start(int rowBand, int columnBand) => startOf[rowBand * coveredSeats.Length + columnBand];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Start(int tile) => Start(layout.Tiles[tile].Row, layout.Tiles[tile].Column);

    private UInt128 CoveredSeatsOf(int[] band)
    {
        UInt128 seats = 0;
        for (int seat = 0; seat < band.Length; seat++)
        {
            if (membership.Covered[band[seat]])
                seats |= UInt128.One << seat;
        }

        return seats;
    }

    /// <summary>Gives room for its bits to each tile that has an eligible pair.</summary>
    private int[] PlaceTiles()
    {
        int[][] covered = Array.ConvertAll(layout.Bands, band => Array.FindAll(band, j => membership.Covered[j]));
        int[] starts = new int[covered.Length * covered.Length];
        int start = BlankTile;
        foreach (var (row, column) in layout.Tiles)
        {
            if (covered[row].Length == 0 || covered[column].Length == 0)
                continue;
            int first = covered[row][0];
            int last = covered[column][^1];
            if (first >= last || !plan.Allows(membership, first, last))
                continue;
            start = checked(start + Tile.Words);
            starts[row * covered.Length + column] = start;
        }

        return starts;
    }

    /// <summary>Sets the bits of one band's rows, and its features' totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBand(int band, SetBitmaps sets)
    {
        int[] features = layout.Bands[band];
        int[] partnerBands = PartnerBands(band);
        ulong[] partners = new ulong[layout.Slots / 64];
        for (int seat = 0; seat < features.Length; seat++)
        {
            int feature = features[seat];
            if (!membership.Covered[feature])
                continue;
            sets.FindPartners(band * Tile.Side + seat, partners);
            foreach (int other in partnerBands)
            {
                UInt128 together = new(upper: partners[2 * other + 1], lower: partners[2 * other]);
                UInt128 later = coveredSeats[other] & layout.SeatsAfter(feature, other);
                UInt128 earlier = coveredSeats[other] & ~layout.SeatsAfter(feature - 1, other);
                AddToTotals(feature, plan.SubsetOf(band, other), later, together);
                AddToTotals(feature, plan.SubsetOf(other, band), earlier, together);
                if (later == 0)
                    continue;
                Debug.Assert(Start(band, other) != BlankTile, "The blank tile must stay blank.");
                SetRow(referenceBits.AsSpan(Start(band, other)), seat, later & together);
            }
        }
    }

    /// <summary>The bands with covered features of a type that pairs with this band's.</summary>
    private int[] PartnerBands(int band)
    {
        return [.. Enumerable.Range(0, layout.Bands.Length).Where(IsPartner)];

        bool IsPartner(int other) =>
            coveredSeats[other] != 0 && plan.Allows(membership, layout.Bands[band][0], layout.Bands[other][0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToTotals(int feature, PairSubset subset, UInt128 pairs, UInt128 together)
    {
        int eligible = (int)UInt128.PopCount(pairs);
        int known = (int)UInt128.PopCount(pairs & together);
        Eligible[(int)subset][feature] += eligible;
        Eligible[(int)PairSubset.All][feature] += eligible;
        Reference[(int)subset][feature] += known;
        Reference[(int)PairSubset.All][feature] += known;
    }
}
