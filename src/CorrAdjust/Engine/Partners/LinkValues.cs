namespace CorrAdjustNet;

/// <summary>Picks some pairs' values out of their tiles, so that they are the very ones that a pass ranks.</summary>
internal sealed class LinkValues(TileLayout layout, Link[] links) : ITileReducer
{
    private readonly float[] values = new float[links.Length];

    private readonly ILookup<long, int> byBands = Enumerable
        .Range(0, links.Length)
        .ToLookup(n => KeyOf(layout.SlotOf[links[n].First] / Tile.Side, layout.SlotOf[links[n].Second] / Tile.Side));

    /// <summary>The layout must hold each link's pair.</summary>
    public static float[] Of(Link[] links, TileLayout layout, TileSource source, Execution execution)
    {
        var picker = new LinkValues(layout, links);
        IEnumerable<int> needed = Enumerable.Range(0, layout.Tiles.Length).Where(tile => picker.In(tile).Any());
        TilePass.Run(source, TilePass.InRuns(needed), [picker], execution);
        return picker.values;
    }

    public void Reduce(in TileVisit visit)
    {
        foreach (int n in In(visit.Tile))
        {
            int row = layout.SlotOf[links[n].First] % Tile.Side;
            int column = layout.SlotOf[links[n].Second] % Tile.Side;
            values[n] = visit.Values[row * Tile.Side + column];
        }
    }

    private static long KeyOf(int rowBand, int columnBand) => rowBand * 1_000_003L + columnBand;

    private IEnumerable<int> In(int tile) => byBands[KeyOf(layout.Tiles[tile].Row, layout.Tiles[tile].Column)];
}
