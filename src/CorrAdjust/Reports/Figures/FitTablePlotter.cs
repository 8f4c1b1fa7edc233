using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figures of the tables that a method adds to a fit, such as <c>levels.png</c>.</summary>
internal static class FitTablePlotter
{
    private const int MostBars = 30;
    private const int MostLabels = 14;
    private const int LongestShortLabel = 4;

    /// <summary>A curve with the chosen row marked, or bars for the first 30 rows.</summary>
    public static Figure Plot(FitTable table, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        options ??= new FigureOptions();
        Plot[] panels =
        [
            .. table.Chart.Panels.Select(
                (panel, n) => Panel(table, n == 0 ? table.Chart.Title : " ", panel.Axis, panel.Columns, options)
            ),
        ];
        return new Figure(panels, panels.Length, options);
    }

    private static Plot Panel(FitTable table, string title, string axis, string[] columns, FigureOptions options)
    {
        int chosen = table.Chart.Chosen;
        FitTableRow[] rows = [.. chosen < 0 ? table.Take(MostBars) : table];
        string along = Wording.Words(table.LabelHeading);
        if (rows.Any(row => row.Label.Length > LongestShortLabel))
            return Across(new Chart(options, title, axis, ""), rows, columns);

        var chart = new Chart(options, title, along, axis);
        double[] positions = [.. rows.Select((_, n) => (double)n)];
        foreach (var (n, column) in columns.Index())
        {
            double[] values = Array.ConvertAll(rows, row => row[column]);
            if (chosen >= 0)
            {
                chart.Line(positions, values, chart.Colour(n), markerSize: 5);
            }
            else
            {
                chart.Bars(
                    positions.Zip(values, (position, value) => (position + Offset(n, columns.Length), value)),
                    chart.Colour(n),
                    0.8 / columns.Length
                );
            }
            if (columns.Length > 1)
                chart.Key(Wording.Words(column), chart.Colour(n), null);
        }

        if (chosen >= 0)
        {
            Chart.Guide(chart.Plot.Add.VerticalLine(chosen));
            string upTo = table.LabelHeading == "PC" ? "up to " : "";
            chart.Key($"Chosen: {upTo}{table.LabelHeading} {rows[chosen].Label}", Chart.Grey, Chart.Dashed);
        }

        int step = (rows.Length + MostLabels - 1) / MostLabels;
        Chart.Ticks(
            chart.Plot.Axes.Bottom,
            positions.Zip(rows, (position, row) => (position, row.Label)).Where((_, n) => n % step == 0)
        );
        return chart.Finish(-0.6, rows.Length - 0.4, 0, Highest(rows, columns));
    }

    /// <summary>Bars that lie, so that long labels can be read.</summary>
    private static Plot Across(Chart chart, FitTableRow[] all, string[] columns)
    {
        FitTableRow[] rows = [.. all.Take(MostLabels)];
        foreach (var (n, column) in columns.Index())
        {
            IEnumerable<(double, double)> bars = rows.Select(
                (row, place) => (-place - Offset(n, columns.Length), row[column])
            );
            // Raw and Clean have the same colours in every figure.
            Color colour = chart.Colour(
                column switch
                {
                    "clean" => 0,
                    "raw" => 1,
                    "removed" => 2,
                    _ => n,
                }
            );
            chart.Bars(bars, colour, 0.8 / columns.Length, ScottPlot.Orientation.Horizontal);
            chart.Key(Wording.Words(column), colour, null);
        }

        Chart.Ticks(chart.Plot.Axes.Left, rows.Select((row, place) => (-(double)place, Chart.Label(row.Label, 24))));
        return chart.Finish(0, Highest(rows, columns), 0.4 - rows.Length, 0.6);
    }

    private static double Offset(int series, int count) => 0.8 * (series - (count - 1) / 2.0) / count;

    private static double Highest(FitTableRow[] rows, string[] columns) =>
        1.06 * rows.Max(row => columns.Max(column => row[column]));
}
