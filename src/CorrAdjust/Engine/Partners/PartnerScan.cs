using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>A partner for the feature in a slot. The rank is the pair's key, with the partner in place of a first feature.</summary>
internal readonly record struct PartnerOffer(int Slot, long Rank);

/// <summary>Finds the pairs of a tile whose key reaches the threshold of either feature. It serves one thread.</summary>
internal sealed class PartnerScan(TileLayout layout, RankKey key, float[] thresholds)
{
    public const long Bytes = 2 * Tile.Cells * 16;

    private readonly PartnerOffer[] toRows = GC.AllocateUninitializedArray<PartnerOffer>(Tile.Cells);
    private readonly PartnerOffer[] toColumns = GC.AllocateUninitializedArray<PartnerOffer>(Tile.Cells);
    private int rowOffers;
    private int columnOffers;

    /// <summary>What the last tile offers to the features of its rows.</summary>
    public ReadOnlySpan<PartnerOffer> ToRows => toRows.AsSpan(0, rowOffers);

    public ReadOnlySpan<PartnerOffer> ToColumns => toColumns.AsSpan(0, columnOffers);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int tile, ReadOnlySpan<float> cells, ReadOnlySpan<ulong> pairBits)
    {
        var (rowBand, columnBand) = layout.Tiles[tile];
        int[] featureAt = layout.FeatureAt;
        RankKey byKey = key;
        int forRows = 0;
        int forColumns = 0;
        for (int word = 0; word < Tile.Words; word++)
        {
            if (pairBits[word] == 0)
                continue;

            int rowSlot = rowBand * Tile.Side + word / Tile.WordsPerRow;
            int firstColumnSlot = columnBand * Tile.Side + word % Tile.WordsPerRow * 64;
            ReadOnlySpan<float> values = cells[(64 * word)..];
            var (ofRow, ofColumns) = KeyFilter.ReachingEach(
                values,
                byKey,
                thresholds[rowSlot],
                thresholds.AsSpan(firstColumnSlot)
            );
            for (ulong left = pairBits[word] & ofRow; left != 0; left &= left - 1)
            {
                int bit = BitOperations.TrailingZeroCount(left);
                toRows[forRows++] = new(rowSlot, byKey.Rank(values[bit], featureAt[firstColumnSlot + bit]));
            }

            for (ulong left = pairBits[word] & ofColumns; left != 0; left &= left - 1)
            {
                int bit = BitOperations.TrailingZeroCount(left);
                toColumns[forColumns++] = new(firstColumnSlot + bit, byKey.Rank(values[bit], featureAt[rowSlot]));
            }
        }

        rowOffers = forRows;
        columnOffers = forColumns;
    }
}
