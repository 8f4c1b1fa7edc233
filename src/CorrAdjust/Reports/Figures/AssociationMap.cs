using ScottPlot;

namespace CorrAdjustNet;

/// <summary>A heat map of the variance that each variable explains in each of some components.</summary>
internal static class AssociationMap
{
    private const int MostVariables = 40;

    /// <summary>Room for the rows and columns.</summary>
    public static FigureOptions SizedFor(IEnumerable<Association> tests, int columns)
    {
        int rows = Math.Min(MostVariables, tests.DistinctBy(test => test.Variable).Count());
        return new FigureOptions
        {
            PanelWidth = Math.Clamp(2.4 + 0.29 * columns, 6.4, 40),
            PanelHeight = Math.Max(2.4, 1.7 + 0.27 * rows),
        };
    }

    /// <summary>Draws the most significant variables, and the given components, from left to right.</summary>
    public static Plot Draw(Chart chart, IEnumerable<Association> tests, int[] components, Func<int, string> labelOf)
    {
        string[] variables =
        [
            .. tests.OrderBy(test => test.PValue).Select(test => test.Variable).Distinct().Take(MostVariables),
        ];
        foreach (Association test in tests.OrderBy(test => test.PValue).DistinctBy(test => (test.PC, test.Variable)))
        {
            int x = Array.IndexOf(components, test.PC);
            int row = Array.IndexOf(variables, test.Variable);
            if (x < 0 || row < 0)
                continue;
            var cell = chart.Plot.Add.Rectangle(x - 0.47, x + 0.47, -row - 0.46, -row + 0.46);
            cell.FillColor = Shade(test.Strength);
            cell.LineWidth = 0;
            if (test.AdjustedPValue <= Enrichment.SignificanceLevel)
                chart.Line([x], [-row], test.Strength > 0.5 ? Colors.White : Chart.Ink, markerSize: 5);
        }

        foreach (double share in new[] { 0.1, 0.25, 0.5, 1 })
            chart.Key(Invariant($"R² {share}"), Shade(share), LinePattern.Solid);
        chart.Plot.Legend.ManualItems.ForEach(item => item.LineWidth = 11);
        chart.Key("padj ≤ 0.05", Chart.Ink, null);
        Chart.Ticks(chart.Plot.Axes.Left, variables.Select((name, n) => (-(double)n, Chart.Label(name, 28))));
        Chart.Ticks(chart.Plot.Axes.Bottom, components.Select((component, n) => ((double)n, labelOf(component))));
        return chart.Finish(-0.55, components.Length - 0.45, 0.45 - variables.Length, 0.55);

        Color Shade(double share) => new Color(244, 246, 248).MixedWith(chart.Colour(0), Math.Pow(share, 0.7));
    }
}
