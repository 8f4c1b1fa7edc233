using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figures <c>fit.&lt;group&gt;.png</c>.</summary>
public static class GreedyOptimizationPlotter
{
    internal static FigureOptions Usual => new() { PanelWidth = 6.4 };

    /// <summary>
    /// The score by iteration: a colour per collection, training solid and validation dotted, with the peak marked.
    /// </summary>
    /// <param name="trajectory">From a fit.</param>
    /// <param name="group">By default the mean over groups.</param>
    /// <param name="options">The look.</param>
    public static Figure Plot(Trajectory trajectory, string? group = null, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        options ??= Usual;
        group ??= trajectory.Groups.Count == 1 ? trajectory.Groups[0] : SampleDesign.Mean;
        bool namesPCs = trajectory.Count <= 26;
        string title =
            group == SampleDesign.DefaultGroup ? "All samples"
            : group == SampleDesign.Mean ? "Mean over groups"
            : "Group " + Chart.Label(group, 48);
        var chart = new Chart(
            options,
            title,
            namesPCs ? "PC removed at each iteration" : "Iteration (PCs removed)",
            Chart.ScoreName(trajectory.Metric)
        );
        double[] iterations = [.. trajectory.Select(step => (double)step.Iteration)];
        List<double> shown = [];
        IEnumerable<string?> curves = trajectory.Collections;
        foreach (var (n, collection) in (trajectory.Collections.Count > 1 ? curves.Append(null) : curves).Index())
        {
            Color colour = collection is null ? Chart.Ink : chart.Colour(n);
            SubsetScores[] scores = [.. trajectory.Select(step => step.GetScores(group, collection))];
            chart.Line(
                iterations,
                Array.ConvertAll(scores, score => score.Training),
                colour,
                markerSize: namesPCs ? 4 : 0
            );
            chart.Line(iterations, Array.ConvertAll(scores, score => score.Validation), colour, Chart.Dotted);
            chart.Key(collection is null ? "Mean" : Chart.Label(collection), colour, null);
            shown.AddRange(scores.SelectMany(score => new[] { score.Training, score.Validation }));
        }

        Chart.Guide(chart.Plot.Add.VerticalLine(trajectory.Peak));
        chart.Key("Training pairs", Chart.Grey, LinePattern.Solid);
        chart.Key("Validation pairs", Chart.Grey, Chart.Dotted);
        string removed = Wording.Count(trajectory.Peak, "PC");
        bool isOneOfSeveral = trajectory.Groups.Count > 1 && group != SampleDesign.Mean;
        chart.Key(
            isOneOfSeveral ? $"{removed} removed, by the mean over groups" : $"Peak: {removed} removed",
            Chart.Grey,
            Chart.Dashed
        );
        if (isOneOfSeveral)
            MarkOwnPeak(chart, [.. trajectory.Select(step => step.GetScores(group).Validation)]);
        if (namesPCs)
        {
            Chart.Ticks(
                chart.Plot.Axes.Bottom,
                trajectory.Select(step => ((double)step.Iteration, step.PC is int pc ? Chart.Number(pc) : "–"))
            );
        }
        else
        {
            chart.CountTicks(0, trajectory.Count - 1);
        }
        double bottom = trajectory.Metric == ScoreMetric.EnrichmentBased ? 0 : shown.Min();
        double margin = 0.05 * (shown.Max() - bottom);
        return new Figure(
            [chart.Finish(-0.5, trajectory.Count - 0.5, bottom - margin / 2, shown.Max() + margin)],
            1,
            options
        );
    }

    private static void MarkOwnPeak(Chart chart, double[] validation)
    {
        int peak = Peak.Find(validation);
        chart.Line([peak], [validation[peak]], Chart.Ink, markerSize: 10);
        chart.Key($"This group's own peak: {Wording.Count(peak, "PC")}", Chart.Ink, null);
    }
}
