namespace CorrAdjustNet;

/// <summary>Copies every pair's correlation into one array, in upper-triangle row order.</summary>
internal sealed class AllCorrelations(TileLayout layout, float[] corrs) : ITileReducer
{
    public static float[] Of(GroupData group, Execution execution) => Of(group, group.Data.Count, execution);

    public static float[] Of(ICorrelated group, int features, Execution execution)
    {
        float[] corrs = new float[Pairs.FlatLength(features)];
        var layout = TileLayout.OfAllPairs(features);
        using var source = GramTiles.OfCorrelations(layout, [], group, execution);
        TilePass.Run(source, TilePass.Over(layout), [new AllCorrelations(layout, corrs)], execution);
        return corrs;
    }

    public void Reduce(in TileVisit visit)
    {
        var (rows, columns) = layout.FeaturesOf(visit.Tile);
        for (int row = 0; row < rows.Length; row++)
        {
            long origin = Pairs.Index(rows[row], 0, layout.FeatureCount);
            for (int column = columns.Length - 1; column >= 0 && columns[column] > rows[row]; column--)
                corrs[origin + columns[column]] = Math.Clamp(visit.Values[row * Tile.Side + column], -1, 1);
        }
    }
}
