using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figure <c>volcano.png</c>.</summary>
public static class VolcanoPlotter
{
    /// <summary>
    /// A row per collection, Raw beside Clean on the same axes: each scored feature's balanced precision against its
    /// adjusted p-value, with the marker's area by its number of highly ranked pairs.
    /// </summary>
    public static Figure Plot(FeatureScores scores, VolcanoOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scores);
        options ??= new VolcanoOptions();
        List<Plot> panels = [];
        foreach (string collection in scores.Raw.Keys)
        {
            FeatureScore[] both =
            [
                .. scores.States.SelectMany(state => state.Tables[collection]).Where(row => row.IsScored),
            ];
            double top = Math.Max(2, both.Max(Height)) * 1.12;
            double mostPairs = Math.Max(1, both.Max(row => row.PairsAtK));
            panels.AddRange(
                scores.States.Select(state =>
                    Panel(
                        state.Tables[collection],
                        $"{Chart.Label(collection, 24)}, {Caution(state.Name)}",
                        scores.Metric,
                        top,
                        mostPairs,
                        options
                    )
                )
            );
        }

        return new Figure(panels, scores.States.Count(), options);

        string Caution(string state) => scores.IsCircular && state == "Clean" ? "Clean (circular)" : state;
    }

    private static double Height(FeatureScore row) => -Math.Log10(row.AdjustedPValue);

    private static Plot Panel(
        FeatureScoreTable table,
        string title,
        ScoreMetric metric,
        double top,
        double mostPairs,
        VolcanoOptions options
    )
    {
        var chart = new Chart(
            options,
            Invariant($"{title}: {(metric == ScoreMetric.EnrichmentBased ? "score" : "BP@K")} {table.Score:g3}"),
            "Balanced precision",
            "−log₁₀ adjusted p-value"
        );
        Color strong = chart.Colour(0);
        Color weak = options.Palette is { Count: > 1 } ? chart.Colour(1) : new Color(165, 165, 165);
        FeatureScore[] scored = [.. table.Where(row => row.IsScored)];
        int significant = table.SignificantFeatures;
        int labelled = Math.Min(significant, options.AnnotateFeatures);
        Bubble[] bubbles = [.. scored.Select(BubbleOf)];
        Chart.Guide(chart.Plot.Add.HorizontalLine(-Math.Log10(Enrichment.SignificanceLevel)));
        chart.Plot.Add.Plottable(new BubbleCloud(bubbles, Chart.Units(options.LabelFontSize)));
        chart.Key(
            Invariant($"padj ≤ 0.05: {significant:N0} ({100.0 * significant / scored.Length:0.#}%)"),
            strong,
            null
        );
        chart.Key(Invariant($"Other features: {scored.Length - significant:N0}"), weak, null);
        Chart.Ticks(chart.Plot.Axes.Bottom, Enumerable.Range(0, 6).Select(n => (n / 5.0, Chart.Number(n / 5.0))));
        return chart.Finish(-0.02, 1.16, -0.03 * top, top);

        Bubble BubbleOf(FeatureScore row, int rank)
        {
            var centre = new Coordinates(row.BalancedPrecision, Height(row));
            float radius = (float)Math.Sqrt(0.8 + 42 * row.PairsAtK / mostPairs);
            Color colour = rank < significant ? strong : weak;
            return new Bubble(centre, radius, colour.WithAlpha(0.55), rank < labelled ? LabelOf(row) : null);
        }

        string LabelOf(FeatureScore row)
        {
            string name = row.FeatureName.Length > 0 ? row.FeatureName : row.FeatureId;
            return Chart.Label(options.LabelFormatter?.Invoke(row) ?? name);
        }
    }
}
