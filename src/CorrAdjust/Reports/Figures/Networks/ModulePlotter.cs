using System.Diagnostics.CodeAnalysis;
using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figures of a network. Each needs at least one module.</summary>
internal static class ModulePlotter
{
    private const int ModulesWithHubs = 9;
    private const int MostShown = 30;

    internal static FigureOptions ForSizes => new() { PanelHeight = 3.2 };

    internal static FigureOptions ForHubs => new() { PanelWidth = 3.7, PanelHeight = 2.9 };

    /// <summary>
    /// The figure <c>module_sizes.png</c>: each module's size, and the variance that its eigengene explains.
    /// </summary>
    public static Figure PlotSizes(NetworkResult network, FigureOptions? options = null)
    {
        Require(network?.Modules, "modules");
        options ??= ForSizes;
        return new Figure(
            [
                Panel("Size", "Features", module => module.Members.Count),
                Panel("Variance explained by the eigengene", "Share", module => module.VarianceExplained),
            ],
            2,
            options
        );

        Plot Panel(string title, string axis, Func<FeatureModule, double> height)
        {
            var chart = new Chart(options, title, "Module", axis);
            chart.Bars(network.Modules.Select(module => ((double)module.Number, height(module))), chart.Colour(0));
            chart.CountTicks(1, network.Modules.Count);
            return chart.Finish(0.3, network.Modules.Count + 0.7, 0, 1.06 * network.Modules.Max(height));
        }
    }

    /// <summary>The figure <c>hubs.png</c>: the hubs of nine modules, and the edges between them.</summary>
    public static Figure PlotHubs(NetworkResult network, FigureOptions? options = null)
    {
        Require(network?.Modules, "modules");
        options ??= ForHubs;
        Plot[] panels =
        [
            .. network
                .ByInterest()
                .Take(ModulesWithHubs)
                .Select(module => HubPanel(module, module.Hubs, network.Clustering.Graph.Edges, options)),
        ];
        return new Figure(panels, Math.Min(3, panels.Length), options);
    }

    /// <summary>The figure <c>module_enrichment.png</c>: each module's best gene set, for up to 30 modules.</summary>
    public static Figure PlotEnrichment(NetworkResult network, FigureOptions? options = null)
    {
        Require(network?.Enrichment, "enriched sets");
        options ??= ForEnrichment(network);
        EnrichedSet[] sets = BestSets(network);
        var chart = new Chart(options, "Each module's most enriched set", "−log10 of the adjusted p-value", "");
        chart.Bars(
            sets.Select((set, n) => (-(double)n, Strength(set))),
            chart.Colour(0),
            direction: ScottPlot.Orientation.Horizontal
        );

        Chart.Ticks(
            chart.Plot.Axes.Left,
            sets.Select((set, n) => (-(double)n, Invariant($"{set.Module}: {Chart.Label(set.Set, 52)}")))
        );
        return new Figure([chart.Finish(0, 1.04 * sets.Max(Strength), 0.4 - sets.Length, 0.6)], 1, options);

        static double Strength(EnrichedSet set) => -Math.Log10(set.AdjustedPValue);
    }

    internal static FigureOptions ForEnrichment(NetworkResult network) =>
        new() { PanelWidth = 10, PanelHeight = Math.Max(2.4, 1.5 + 0.22 * BestSets(network).Length) };

    private static EnrichedSet[] BestSets(NetworkResult network) =>
        [
            .. network
                .Modules.SelectMany(module => network.Enrichment.BestOf(module.Number).Take(1))
                .OrderBy(set => set.AdjustedPValue)
                .Take(MostShown),
        ];

    private static void Require<T>([NotNull] IReadOnlyList<T>? rows, string what)
    {
        if (rows is not { Count: > 0 })
            throw new ArgumentException($"The network has no {what} to draw.");
    }

    /// <summary>The hubs stand on an ellipse, clockwise from the top, each with its name outside.</summary>
    public static Plot HubPanel(FeatureModule module, ModuleMembers hubs, GraphEdge[] edges, FigureOptions options)
    {
        var chart = new Chart(
            options,
            Invariant($"Module {module.Number} ({module.Members.Count:N0} features)"),
            "",
            ""
        );
        chart.HideAxes();
        Dictionary<int, Coordinates> places = [];
        foreach (var (n, hub) in hubs.Index())
        {
            var (x, y) = Math.SinCos(Math.Tau * (n + 0.5) / hubs.Count);
            places[hub.Feature] = new Coordinates(x, y);
        }

        foreach (var (first, second, weight) in edges)
        {
            if (places.TryGetValue(first, out Coordinates from) && places.TryGetValue(second, out Coordinates to))
                chart.Line([from.X, to.X], [from.Y, to.Y], Chart.Grey.WithAlpha(weight * weight)).LineWidth = 1.2f;
        }

        foreach (ModuleMember hub in hubs)
        {
            Coordinates place = places[hub.Feature];
            chart.Line([place.X], [place.Y], chart.Colour(0), markerSize: 9);
            var label = chart.Plot.Add.Text("", place.X + Math.CopySign(0.12, place.X), 1.06 * place.Y);
            Chart.Style(label.LabelStyle, Chart.Units(options.LegendFontSize), Chart.Label(hub.FeatureName, 12));
            label.Alignment = place.X > 0 ? Alignment.MiddleLeft : Alignment.MiddleRight;
        }

        return chart.Finish(-2.2, 2.2, -1.3, 1.3);
    }
}
