using System.Globalization;
using System.Text;
using System.Xml;

namespace CorrAdjustNet;

/// <summary>The export as an undirected GraphML network. Each node is written just before its first edge.</summary>
internal static class PairGraph
{
    private const string Namespace = "http://graphml.graphdrawing.org/xmlns";

    public static long Write(PairExport export, Stream stream)
    {
        // Cytoscape labels a node by the attribute "name".
        string[] nodeKeys = ["feature_id", "name", "feature_type"];
        string[] statistics = PairFile.StatisticHeadings(export);
        string[] edgeKeys = [.. statistics, .. PairFile.FlagHeadings(export)];
        IReadOnlyList<string>[] labels = PairFile.Labels(export.Index.Features);
        using var xml = XmlWriter.Create(
            stream,
            new XmlWriterSettings
            {
                Indent = true,
                Encoding = new UTF8Encoding(false),
                NewLineChars = "\n",
                NewLineHandling = NewLineHandling.Entitize,
            }
        );
        xml.WriteStartElement("graphml", Namespace);
        foreach (var (n, key) in nodeKeys.Concat(edgeKeys).Index())
        {
            bool ofNode = n < nodeKeys.Length;
            Start(
                "key",
                "id",
                Invariant($"d{n}"),
                "for",
                ofNode ? "node" : "edge",
                "attr.name",
                key,
                "attr.type",
                ofNode ? "string"
                    : n < nodeKeys.Length + statistics.Length ? "double"
                    : "int"
            );
            xml.WriteEndElement();
        }

        Start("graph", "id", "correlations", "edgedefault", "undirected");
        bool[] seen = new bool[labels[0].Count];
        long written = 0;
        foreach (RankedPair pair in export.Runs(1 << 16).SelectMany(run => run))
        {
            Node(pair.First);
            Node(pair.Second);
            Start("edge", "source", labels[0][pair.First], "target", labels[0][pair.Second]);
            End(nodeKeys.Length, EdgeValues(export, pair));
            written++;
        }

        xml.WriteEndDocument();
        return written;

        void Node(int feature)
        {
            if (seen[feature])
                return;
            seen[feature] = true;
            Start("node", "id", labels[0][feature]);
            End(0, labels.Select(column => column[feature]));
        }

        void Start(string element, params string[] attributes)
        {
            xml.WriteStartElement(element, Namespace);
            for (int n = 0; n < attributes.Length; n += 2)
                xml.WriteAttributeString(attributes[n], Markup.Clean(attributes[n + 1]));
        }

        void End(int firstKey, IEnumerable<string> values)
        {
            foreach (var (n, value) in values.Index().Where(item => item.Item.Length > 0))
            {
                Start("data", "key", Invariant($"d{firstKey + n}"));
                xml.WriteString(Markup.Clean(value));
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
        }
    }

    private static IEnumerable<string> EdgeValues(PairExport export, RankedPair pair)
    {
        IEnumerable<string> values =
        [
            .. export.CleanPValues is { } clean ? Statistics(pair.Value, clean) : [],
            .. Statistics(pair.Other, export.RawPValues),
        ];
        foreach (PairMasks masks in export.Index.Collections.Select(collection => collection.Masks))
        {
            int flag = masks.Flag(pair.First, pair.Second);
            values = values.Concat([
                Invariant($"{flag}"),
                Invariant($"{masks.TrainVal(pair.First, pair.Second, flag)}"),
            ]);
        }

        return values;

        string[] Statistics(float r, PairPValues pValues) =>
            [
                float.IsNaN(r) ? "" : r.ToString(CultureInfo.InvariantCulture),
                pValues.Of(r, pair.First, pair.Second) is var p && double.IsNaN(p)
                    ? ""
                    : p.ToString("g8", CultureInfo.InvariantCulture),
            ];
    }
}
