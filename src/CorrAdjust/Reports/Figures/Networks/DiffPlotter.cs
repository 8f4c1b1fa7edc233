using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figure <c>diff_modules.png</c>: the correlations of a module's hubs in both groups, side by side.</summary>
internal static class DiffPlotter
{
    public const int MostModules = 3;

    private static readonly Color Paper = new(247, 247, 247);

    public static Figure Plot(IEnumerable<DifferentModule> modules, IReadOnlyList<string> groups, string? title)
    {
        var options = new FigureOptions
        {
            Title = title,
            PanelWidth = 5.2,
            PanelHeight = 4.6,
        };
        return new Figure(
            [.. modules.SelectMany(module => groups.Select((group, g) => Panel(module, group, g, options)))],
            2,
            options
        );
    }

    private static Plot Panel(DifferentModule module, string group, int position, FigureOptions options)
    {
        double mean = position == 0 ? module.CorrA : module.CorrB;
        string heading = Invariant(
            $"Module {Chart.Label(module.Module, 14)} in {Chart.Label(group, 20)}: mean r {mean:0.00}"
        );
        string test = Invariant($"The same hubs; darker is a stronger r. Difference: padj {module.AdjustedPValue:g2}");
        var chart = new Chart(options, heading, test, "");
        Columns correlations = module.HubCorrelations[position];
        for (int row = 0; row < correlations.Rows; row++)
        {
            for (int column = 0; column < correlations.Count; column++)
            {
                double r = correlations[column][row];
                var cell = chart.Plot.Add.Rectangle(column - 0.5, column + 0.5, -row - 0.5, -row + 0.5);
                cell.FillColor =
                    row == column ? Paper : Paper.MixedWith(chart.Colour(r > 0 ? 1 : 0), Math.Min(1, Math.Abs(r)));
                cell.LineWidth = 0;
            }
        }

        Chart.Ticks(chart.Plot.Axes.Left, module.HubNames.Select((name, row) => (-(double)row, Chart.Label(name, 16))));
        Chart.Ticks(chart.Plot.Axes.Bottom, []);
        chart.Plot.Axes.Left.TickLabelStyle.FontSize = Chart.Units(6.5);
        return chart.Finish(-0.5, correlations.Count - 0.5, 0.5 - correlations.Rows, 0.5);
    }
}
