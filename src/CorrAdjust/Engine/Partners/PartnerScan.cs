using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Is told each partner of a feature whose key reaches that feature's threshold, and perhaps others.</summary>
internal interface IPartnerSink
{
    /// <summary>By slot.</summary>
    float[] Thresholds { get; }

    /// <param name="slot">The feature's.</param>
    /// <param name="rank">The pair's key, with the partner in place of a first feature.</param>
    void Offer(int slot, long rank);
}

/// <summary>Shows each pair of a tile to both its features.</summary>
internal static class PartnerScan
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<TSink>(
        TileLayout layout,
        int tile,
        ReadOnlySpan<float> cells,
        ReadOnlySpan<ulong> pairBits,
        RankKey key,
        TSink sink
    )
        where TSink : struct, IPartnerSink
    {
        var (rowBand, columnBand) = layout.Tiles[tile];
        float[] thresholds = sink.Thresholds;
        for (int word = 0; word < Tile.Words; word++)
        {
            if (pairBits[word] == 0)
                continue;
            int rowSlot = rowBand * Tile.Side + word / Tile.WordsPerRow;
            int firstColumnSlot = columnBand * Tile.Side + word % Tile.WordsPerRow * 64;
            ReadOnlySpan<float> values = cells[(64 * word)..];
            ulong reaching = KeyFilter.Reaching(values, key, thresholds[rowSlot], thresholds.AsSpan(firstColumnSlot));
            for (ulong left = pairBits[word] & reaching; left != 0; left &= left - 1)
            {
                int bit = BitOperations.TrailingZeroCount(left);
                int columnSlot = firstColumnSlot + bit;
                sink.Offer(rowSlot, key.Rank(values[bit], layout.FeatureAt[columnSlot]));
                sink.Offer(columnSlot, key.Rank(values[bit], layout.FeatureAt[rowSlot]));
            }
        }
    }
}
