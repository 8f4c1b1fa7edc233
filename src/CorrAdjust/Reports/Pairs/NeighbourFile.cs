namespace CorrAdjustNet;

/// <summary>Writes neighbours in the format that the file's name asks for.</summary>
internal static class NeighbourFile
{
    /// <summary>Returns the number of rows.</summary>
    public static long Write(NeighbourTable neighbours, string path)
    {
        string extension = TableFile.Extension(path);
        if (extension == ".graphml")
            TableFile.Write(path, (stream, _) => WriteGraph(neighbours, stream));
        else if (extension == ".parquet")
            OutputFile.Write(path, stream => ParquetTable.Write(neighbours.ToTable(), stream));
        else
            neighbours.Write(path);
        return neighbours.Count;
    }

    /// <summary>Ranks have a direction, so each edge leads from a feature to its neighbour.</summary>
    private static void WriteGraph(NeighbourTable neighbours, Stream stream)
    {
        PlainTable nodes = PairGraph.Nodes(neighbours.Features);
        PlainTable edges = neighbours.WithStatistics(new PlainTable());
        using var graph = new GraphMlWriter(stream, GraphKey.Of(nodes), GraphKey.Of(edges), isDirected: true);
        foreach (int feature in neighbours.SelectMany(row => new[] { row.Link.Feature, row.Link.Partner }).Distinct())
            graph.Node(neighbours.Features.Ids[feature], nodes.Row(feature));
        foreach (var (n, row) in neighbours.Index())
            graph.Edge(row.FeatureId1, row.FeatureId2, edges.Row(n));
    }
}
