using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Seats features in bands, each of one class and in ascending order, and lists the tiles that hold wanted pairs.
/// A pair (i, j), i &lt; j, lives in one cell: i's row and j's column.
/// </summary>
internal sealed class TileLayout
{
    /// <param name="featureCount">Including those in no class, which get no seat.</param>
    /// <param name="classes">Ascending features.</param>
    /// <param name="wanted">Says, from a member of each, whether two classes form pairs.</param>
    public TileLayout(int featureCount, IEnumerable<int[]> classes, Func<int, int, bool> wanted)
    {
        Bands = [.. classes.SelectMany(members => members.Chunk(Tile.Side))];
        FeatureAt = new int[Slots];
        SlotOf = new int[featureCount];
        Array.Fill(SlotOf, -1);
        Debug.Assert(Bands.All(band => band.SequenceEqual(band.Order())), "A band is in ascending order.");
        List<(int, int)> tiles = [];
        for (int row = 0; row < Bands.Length; row++)
        {
            Bands[row].CopyTo(FeatureAt, row * Tile.Side);
            for (int seat = 0; seat < Bands[row].Length; seat++)
                SlotOf[Bands[row][seat]] = row * Tile.Side + seat;
            for (int column = 0; column < Bands.Length; column++)
            {
                if (Bands[row][0] < Bands[column][^1] && wanted(Bands[row][0], Bands[column][0]))
                    tiles.Add((row, column));
            }
        }

        Tiles = [.. tiles];
    }

    public int[][] Bands { get; }

    public (int Row, int Column)[] Tiles { get; }

    public int Slots => Bands.Length * Tile.Side;

    public int FeatureCount => SlotOf.Length;

    /// <summary>By slot; 0 for an empty one.</summary>
    public int[] FeatureAt { get; }

    /// <summary>By feature; −1 if it has no seat.</summary>
    public int[] SlotOf { get; }

    public static TileLayout OfAllPairs(int features) =>
        new(
            features,
            [
                [.. Enumerable.Range(0, features)],
            ],
            (_, _) => true
        );

    /// <summary>The pairs of the allowed types; if a focus is given, only those with a feature in it.</summary>
    public static TileLayout Of(FeatureAnnotation features, PairTypes types, bool[]? focus = null)
    {
        int[] classOfType = Grouping.Of(features.Types.Select(types.KeyOf)).GroupOf;
        IEnumerable<int[]> classes = Enumerable
            .Range(0, features.Count)
            .GroupBy(feature => 2 * classOfType[feature] + (IsInFocus(feature) ? 0 : 1))
            .Select(members => members.ToArray());
        return new TileLayout(features.Count, classes, IsWanted);

        bool IsInFocus(int feature) => focus is null || focus[feature];

        bool IsWanted(int first, int second) =>
            (IsInFocus(first) || IsInFocus(second)) && types.Allows(features.Types[first], features.Types[second]);
    }

    /// <summary>Writes a bit for each of a tile's cells that holds a pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PairBits(int tile, Span<ulong> bits)
    {
        var (rowBand, columnBand) = Tiles[tile];
        int[] rows = Bands[rowBand];
        bits[..Tile.Words].Clear();
        for (int seat = 0; seat < rows.Length; seat++)
        {
            UInt128 later = SeatsAfter(rows[seat], columnBand);
            bits[2 * seat] = (ulong)later;
            bits[2 * seat + 1] = (ulong)(later >> 64);
        }
    }

    /// <summary>A bit for each seat of the band whose feature comes after this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UInt128 SeatsAfter(int feature, int band)
    {
        int[] members = Bands[band];
        if (feature >= members[^1])
            return 0;
        UInt128 taken = UInt128.MaxValue >> (Tile.Side - members.Length);
        if (feature < members[0])
            return taken;
        int found = Array.BinarySearch(members, feature);
        return taken & (UInt128.MaxValue << (found >= 0 ? found + 1 : ~found));
    }

    /// <summary>How many of a tile's rows can hold a pair. Where two bands overlap, the later rows hold none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int RowsOf(int tile)
    {
        var (rows, columns) = FeaturesOf(tile);
        int count = rows.Length;
        while (rows[count - 1] >= columns[^1])
            count--;
        return count;
    }

    /// <summary>The features along a tile's two edges.</summary>
    public (int[] Rows, int[] Columns) FeaturesOf(int tile) => (Bands[Tiles[tile].Row], Bands[Tiles[tile].Column]);
}
