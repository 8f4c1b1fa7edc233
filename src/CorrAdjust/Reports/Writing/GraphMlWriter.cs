using System.Text;
using System.Xml;

namespace CorrAdjustNet;

/// <summary>An attribute of nodes or edges, with its GraphML type.</summary>
internal sealed record GraphKey(string Name, string Type)
{
    public static GraphKey[] Of(PlainTable table) =>
        [.. table.Columns.Select(column => new GraphKey(column.Name, TypeOf(column.Values)))];

    private static string TypeOf(Array values) =>
        values switch
        {
            double[] => "double",
            int?[] => "int",
            long[] => "long",
            _ => "string",
        };
}

/// <summary>
/// Writes a network as GraphML. Values are strings or numbers; a null, a NaN or an empty one is left out.
/// </summary>
internal sealed class GraphMlWriter : IDisposable
{
    private const string Namespace = "http://graphml.graphdrawing.org/xmlns";
    private readonly XmlWriter xml;
    private readonly int nodeKeys;

    public GraphMlWriter(Stream stream, GraphKey[] ofNodes, GraphKey[] ofEdges, bool isDirected = false)
    {
        var settings = new XmlWriterSettings
        {
            Indent = true,
            Encoding = new UTF8Encoding(false),
            NewLineChars = "\n",
            NewLineHandling = NewLineHandling.Entitize,
        };
        xml = XmlWriter.Create(stream, settings);
        nodeKeys = ofNodes.Length;
        Start("graphml");
        foreach (var (n, key) in ofNodes.Concat(ofEdges).Index())
        {
            Start(
                "key",
                ("id", KeyId(n)),
                ("for", n < nodeKeys ? "node" : "edge"),
                ("attr.name", key.Name),
                ("attr.type", key.Type)
            );
            xml.WriteEndElement();
        }

        Start("graph", ("id", "correlations"), ("edgedefault", isDirected ? "directed" : "undirected"));
    }

    public void Node(string id, IEnumerable<object?> values)
    {
        Start("node", ("id", Token(id)));
        End(0, values);
    }

    public void Edge(string source, string target, IEnumerable<object?> values)
    {
        Start("edge", ("source", Token(source)), ("target", Token(target)));
        End(nodeKeys, values);
    }

    /// <summary>Closes the open elements.</summary>
    public void Dispose() => xml.Dispose();

    private static string KeyId(int key) => Invariant($"d{key}");

    /// <summary>
    /// The schema allows few characters in an id. Others become _x007C_ and the like, which keeps ids apart.
    /// </summary>
    private static string Token(string id) => XmlConvert.EncodeNmToken(id);

    private static string TextOf(object? value) =>
        value switch
        {
            null or double.NaN or float.NaN => "",

            // igraph refuses a whole file for one number that underflows.
            double number when double.IsSubnormal(number) => "0",
            double number => Invariant($"{number:g8}"),
            _ => Invariant($"{value}"),
        };

    private void Start(string element, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(element, Namespace);
        foreach (var (name, value) in attributes)
            xml.WriteAttributeString(name, Markup.Clean(value));
    }

    private void End(int firstKey, IEnumerable<object?> values)
    {
        foreach (var (n, text) in values.Select(TextOf).Index())
        {
            if (text.Length == 0)
                continue;
            Start("data", ("key", KeyId(firstKey + n)));
            xml.WriteString(Markup.Clean(text));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }
}
