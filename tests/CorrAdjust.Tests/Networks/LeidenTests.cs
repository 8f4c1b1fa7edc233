using System.Globalization;

namespace CorrAdjustNet.Tests;

public class LeidenTests : Sandbox
{
    private const int Nodes = 600;
    private static readonly GraphEdge[] Edges =
    [
        .. Numbers("graph.tsv").Select(row => new GraphEdge((int)row[0], (int)row[1], row[2])),
    ];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    public void ModularityIsWithinAPercentOfIgraphs(int row, int seed)
    {
        double[] recorded = Numbers("leiden.tsv")[row];
        var graph = Graph.Of(Nodes, Edges);
        int[] labels = Leiden.Cluster(graph, recorded[0], seed, new Execution());
        double modularity = PlainModularity(labels, recorded[0]);
        Assert.Equal(modularity, graph.Modularity(labels, recorded[0]), 1e-12);
        Assert.InRange(modularity / recorded[1], 0.99, 1.01);
        Assert.All(Enumerable.Range(0, Nodes).GroupBy(node => labels[node]), members =>
            Assert.True(AreConnected([.. members]))
        );
    }

    [Fact]
    public void TheSeedAloneDecides()
    {
        var graph = Graph.Of(Nodes, Edges);
        int[] alone = Leiden.Cluster(graph, 4, 1, new Execution { Threads = 1 });
        Assert.Equal(alone, Leiden.Cluster(graph, 4, 1, new Execution { Threads = 7 }));
        Assert.NotEqual(alone, Leiden.Cluster(graph, 4, 2, new Execution()));
    }

    [Fact]
    public void ALabelThatFallsApartIsSplit()
    {
        var graph = Graph.Of(5, [new(0, 1, 1), new(1, 2, 1), new(2, 3, 1)]);
        Assert.Equal([0, 1, 2, 2, 3], graph.ConnectedParts([0, 1, 0, 0, 0]));
        Assert.Equal([0, 1, 2], Leiden.Cluster(Graph.Of(3, []), 1, 1, new Execution()));
    }

    private static double[][] Numbers(string name) =>
        [
            .. ReadTable(Fixture("peers", name))
                .Skip(1)
                .Select(row => Array.ConvertAll(row, cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];

    private static double PlainModularity(int[] labels, double resolution)
    {
        double total = Edges.Sum(edge => edge.Weight);
        double inside = Edges.Where(edge => labels[edge.First] == labels[edge.Second]).Sum(edge => edge.Weight);
        return inside / total - resolution * labels.Distinct().Sum(label => Math.Pow(Degree(label) / (2 * total), 2));

        double Degree(int label) =>
            Edges.Sum(edge => edge.Weight * new[] { edge.First, edge.Second }.Count(end => labels[end] == label));
    }

    private static bool AreConnected(HashSet<int> members)
    {
        GraphEdge[] inside = Array.FindAll(Edges, edge =>
            members.Contains(edge.First) && members.Contains(edge.Second)
        );
        HashSet<int> reached = [members.First()];
        for (int step = 0; step < members.Count; step++)
        {
            foreach (
                GraphEdge edge in inside.Where(edge => reached.Contains(edge.First) || reached.Contains(edge.Second))
            )
            {
                reached.UnionWith([edge.First, edge.Second]);
            }
        }

        return reached.SetEquals(members);
    }
}
