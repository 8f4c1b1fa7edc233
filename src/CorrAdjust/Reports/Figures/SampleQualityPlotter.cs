using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figure <c>sample_qc.png</c>: each sample's distance from the typical one, by its place in the table and by its total.</summary>
internal static class SampleQualityPlotter
{
    public const string FileName = "sample_qc.png";

    private const int MostLabels = 5;

    public static Figure Plot(SampleQualityTable table, FigureOptions options)
    {
        double median = OrderStatistics.Median([.. table.Select(row => Math.Abs(row.Total))]);
        return new Figure(
            [
                Panel("Sample, in the table's order", n => n + 1),
                Panel("Total of its values, over the median", n => table[n].Total / (median > 0 ? median : 1)),
            ],
            2,
            options
        );

        Plot Panel(string axis, Func<int, double> xOf)
        {
            var chart = new Chart(options, "", axis, "Distance from the typical sample");
            var points = table
                .Select((row, n) => (X: xOf(n), Y: double.IsFinite(row.Distance) ? row.Distance : 0, Row: row))
                .ToArray();
            foreach (var kind in points.GroupBy(point => point.Row.IsFlagged).OrderBy(kind => kind.Key))
            {
                Color colour = chart.Colour(kind.Key ? 1 : 0);
                chart
                    .Line(
                        [.. kind.Select(point => point.X)],
                        [.. kind.Select(point => point.Y)],
                        colour,
                        markerSize: kind.Key ? 7 : 5
                    )
                    .LineWidth = 0;
                chart.Key(kind.Key ? "Flagged" : "Like the others", colour, null);
            }

            var (left, right) = (points.Min(point => point.X), points.Max(point => point.X));
            double top = 1.1 * Math.Max(2, points.Max(point => point.Y));
            double lastLabel = double.PositiveInfinity;
            foreach (
                var (x, y, row) in points
                    .Where(point => point.Row.IsFlagged)
                    .OrderByDescending(point => point.Y)
                    .Take(MostLabels)
            )
            {
                if (lastLabel - y < 0.06 * top)
                    continue;

                var label = chart.Plot.Add.Text("", x, y);
                Chart.Style(
                    label.LabelStyle,
                    Chart.Units(options.LegendFontSize),
                    $"  {Chart.Label(row.SampleId, 16)}  "
                );
                label.Alignment = 2 * x > left + right ? Alignment.MiddleRight : Alignment.MiddleLeft;
                lastLabel = y;
            }

            double margin = Math.Max(1e-3, 0.04 * (right - left));
            return chart.Finish(left - margin, right + margin, 0, top);
        }
    }
}
