namespace CorrAdjustNet;

/// <summary>The export as an undirected GraphML network. Each node is written just before its first edge.</summary>
internal static class PairGraph
{
    public static long Write(PairExport export, Stream stream)
    {
        FeatureAnnotation features = export.Index.Features;
        PlainTable nodes = Nodes(features);
        GraphKey[] edgeKeys =
        [
            .. PairFile.StatisticHeadings(export).Select(name => new GraphKey(name, "double")),
            .. PairFile.FlagHeadings(export).Select(name => new GraphKey(name, "int")),
        ];
        using var graph = new GraphMlWriter(stream, GraphKey.Of(nodes), edgeKeys);
        HashSet<int> seen = [];
        long written = 0;
        foreach (RankedPair pair in export.Runs(1 << 16).SelectMany(run => run))
        {
            AddNode(pair.First);
            AddNode(pair.Second);
            graph.Edge(features.Ids[pair.First], features.Ids[pair.Second], EdgeValues(export, pair));
            written++;
        }

        return written;

        void AddNode(int feature)
        {
            if (seen.Add(feature))
                graph.Node(features.Ids[feature], nodes.Row(feature));
        }
    }

    /// <summary>A row for each feature. Cytoscape labels a node by the attribute "name".</summary>
    public static PlainTable Nodes(FeatureAnnotation features) =>
        new PlainTable()
            .Text("feature_id", features.Ids)
            .Text("name", features.Names)
            .Text("feature_type", features.Types);

    private static List<object?> EdgeValues(PairExport export, RankedPair pair)
    {
        List<object?> values = [];
        if (export.CleanPValues is { } clean)
            AddStatistics(pair.Value, clean);
        AddStatistics(pair.Other, export.RawPValues);
        foreach (CollectionIndex collection in export.Index.Collections)
        {
            int flag = collection.Masks.Flag(pair.First, pair.Second);
            values.AddRange(flag, collection.Masks.TrainVal(pair.First, pair.Second, flag));
        }

        return values;

        void AddStatistics(float correlation, PairPValues pValues)
        {
            double pValue = pValues.Of(correlation, pair.First, pair.Second);
            values.Add(correlation);
            values.Add(pValue);
            if (export.HasAdjustedPValues)
                values.Add(pValues.Adjusted(pValue));
        }
    }
}
