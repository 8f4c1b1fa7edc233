using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figures of lifts with their intervals.</summary>
internal static class EvidencePlotter
{
    private const int MostRows = 24;
    private const int MostCollections = 5;

    /// <summary>
    /// The figure <c>evidence.png</c>: the lift before and after cleaning, on unseen samples. At most 24 rows are
    /// drawn.
    /// </summary>
    public static Figure Plot(Evidence evidence, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(evidence);
        EvidenceRow[] rows =
            evidence.Count == 2 ? [evidence[0]] : [.. evidence.Parts.Take(MostRows - 1), evidence.Overall];
        options ??= SizedFor(2 * rows.Length);
        var chart = new Chart(
            options,
            "Known pairs at the top, on unseen samples",
            "Lift over chance, with its 95% interval",
            ""
        );
        foreach (var (n, row) in rows.Index())
        {
            Whisker(chart, row.RawLift, 0.14 - n, chart.Colour(1));
            Whisker(chart, row.CleanLift, -0.14 - n, chart.Colour(0));
        }

        chart.Key("Raw", chart.Colour(1), null);
        chart.Key("Clean", chart.Colour(0), null);
        Interval[] all = [.. rows.SelectMany(row => new[] { row.RawLift, row.CleanLift })];
        return new Figure([Finish(chart, [.. rows.Select(LabelOf)], all, guide: 1, "Chance")], 1, options);
    }

    /// <summary>
    /// The figure <c>compare.png</c>: each method's lift, and its change from raw; overall, then for up to five
    /// collections if there are several and one group.
    /// </summary>
    public static Figure PlotComparison(ComparisonTable comparison, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        options ??= SizedFor(comparison.Overall.Count);
        MethodScore[][] parts =
        [
            .. comparison.GroupBy(row => (row.Group, row.Collection)).Select(rows => rows.ToArray()),
        ];
        MethodScore[][] shown = parts.Length is 1
            ? parts
            :
            [
                [.. comparison.Overall],
                .. parts.Take(MostCollections),
            ];
        List<Plot> panels = [];
        foreach (MethodScore[] rows in shown)
        {
            string title = LabelOf(rows[0].Group, rows[0].Collection);
            panels.Add(Panel(rows, row => row.Lift, title, "Lift over chance, with its 95% interval", 1, "Chance"));
            panels.Add(Panel(rows, row => row.LiftChange, title, "Change in lift from raw, paired", 0, "No change"));
        }

        return new Figure(panels, 2, options);

        Plot Panel(
            MethodScore[] rows,
            Func<MethodScore, Interval> pick,
            string title,
            string axis,
            double guide,
            string guideName
        )
        {
            var chart = new Chart(options, title, axis, "");
            foreach (var (n, row) in rows.Index())
                Whisker(chart, pick(row), -n, row.Method == comparison.Recommended ? chart.Colour(0) : Chart.Grey);
            chart.Key("Recommended", chart.Colour(0), null);
            return Finish(
                chart,
                [.. rows.Select(row => Chart.Label(row.Method, 20))],
                Array.ConvertAll(rows, row => pick(row)),
                guide,
                guideName
            );
        }
    }

    internal static FigureOptions SizedFor(int rows) => new() { PanelHeight = Math.Clamp(1.7 + 0.27 * rows, 2.4, 16) };

    private static string LabelOf(EvidenceRow row) => LabelOf(row.Group, row.Collection);

    private static string LabelOf(string group, string collection) =>
        group switch
        {
            SampleDesign.Mean => "Mean of all",
            SampleDesign.DefaultGroup => Chart.Label(collection, 24),
            _ => $"{Chart.Label(collection, 16)}, {Chart.Label(group, 16)}",
        };

    private static void Whisker(Chart chart, Interval interval, double height, Color colour)
    {
        chart.Line([interval.Low, interval.High], [height, height], colour);
        chart.Line([interval.Value], [height], colour, markerSize: 8);
    }

    private static Plot Finish(Chart chart, string[] labels, Interval[] intervals, double guide, string guideName)
    {
        Chart.Guide(chart.Plot.Add.VerticalLine(guide));
        chart.Key(guideName, Chart.Grey, Chart.Dashed);
        Chart.Ticks(chart.Plot.Axes.Left, labels.Select((label, n) => (-(double)n, label)));
        double left = Math.Min(guide, intervals.Min(each => each.Low));
        double right = Math.Max(guide, intervals.Max(each => each.High));
        double margin = Math.Max(0.01, 0.06 * (right - left));
        return chart.Finish(left - margin, right + margin, 0.4 - labels.Length, 0.6);
    }
}
