using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figure <c>preservation.png</c>: each module's z against its size, with a panel for each study.</summary>
internal static class PreservationPlotter
{
    private const int MostLabels = 8;

    public static Figure Plot(PreservationTable table, FigureOptions options)
    {
        Preservation[] tested = [.. table.Where(row => double.IsFinite(row.Z))];
        double right = 1.15 * tested.Max(row => row.Shared);
        double top = 1.08 * Math.Max(Preservation.StrongZ, tested.Max(row => row.Z));
        double bottom = Math.Min(0, tested.Min(row => row.Z)) - 0.04 * top;
        Plot[] panels = [.. tested.GroupBy(row => row.Study, Panel)];
        return new Figure(panels, Math.Min(2, panels.Length), options);

        Plot Panel(string study, IEnumerable<Preservation> rows)
        {
            var chart = new Chart(options, Chart.Label(study), "Features of the module", "z");
            Chart.Guide(chart.Plot.Add.HorizontalLine(Preservation.StrongZ));
            foreach (var kind in rows.GroupBy(row => row.IsPreserved).OrderByDescending(kind => kind.Key))
            {
                Color colour = kind.Key ? chart.Colour(0) : chart.Colour(4);
                chart
                    .Line(
                        [.. kind.Select(row => (double)row.Shared)],
                        [.. kind.Select(row => row.Z)],
                        colour,
                        markerSize: 7
                    )
                    .LineWidth = 0;
                chart.Key(kind.Key ? "Preserved (padj ≤ 0.05)" : "No evidence", colour, null);
            }

            foreach (Preservation row in rows.OrderByDescending(row => row.Z).Take(MostLabels))
            {
                bool isCrowded = rows.Any(other =>
                    other != row
                    && Math.Abs(other.Z - row.Z) < 0.04 * top
                    && other.Shared >= row.Shared
                    && other.Shared - row.Shared < 0.1 * right
                );
                if (isCrowded)
                    continue;

                var label = chart.Plot.Add.Text("", row.Shared + 0.015 * right, row.Z);
                Chart.Style(label.LabelStyle, Chart.Units(options.LegendFontSize), Chart.Label(row.Module, 12));
                label.Alignment = Alignment.MiddleLeft;
            }

            return chart.Finish(0, right, bottom, top);
        }
    }
}
