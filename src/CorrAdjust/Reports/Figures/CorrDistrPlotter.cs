using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figure <c>corr_distr.png</c>.</summary>
public static class CorrDistrPlotter
{
    /// <summary>
    /// A row per collection, with curves for Raw and Clean, reference and other pairs: the density of r, and on a log
    /// axis the fraction of pairs ranked at or above each value.
    /// </summary>
    public static Figure Plot(FeatureScores scores, CorrDistrOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(scores);
        options ??= new CorrDistrOptions();
        List<Plot> panels = [];
        foreach (var (collection, table) in scores.Raw)
        {
            Curve[] curves =
            [
                .. Curves(scores, collection, options.PairsSubset ?? scores.PairsSubset)
                    .Where(curve => curve.Counts.Sum() > 0),
            ];
            panels.Add(Density(curves, Chart.Label(collection, 48), options));
            panels.Add(Tail(curves, Chart.Label(collection, 48), table, options));
        }

        return new Figure(panels, 2, options);
    }

    private static IEnumerable<Curve> Curves(FeatureScores scores, string collection, PairSubset subset)
    {
        foreach (var (state, tables) in scores.States)
        {
            CorrHistogram histogram = tables[collection].Histogram;
            yield return new Curve(state, IsReference: true, histogram.Counts(subset, reference: true));
            yield return new Curve(state, IsReference: false, histogram.Counts(subset, reference: false));
        }
    }

    private static double Edge(double bin) => 2 * bin / CorrHistogram.Bins - 1;

    private static Plot Density(Curve[] curves, string title, FigureOptions options)
    {
        var chart = new Chart(options, title, "Correlation", "Density");
        double top = 0;
        foreach (Curve curve in curves)
        {
            // Wider bins for fewer pairs keep the curve smooth.
            double total = curve.Counts.Sum();
            int merged = total switch
            {
                > 5e6 => 10,
                > 5e5 => 20,
                > 2e4 => 40,
                > 2e3 => 80,
                _ => 125,
            };
            double[] density =
            [
                .. curve.Counts.Chunk(merged).Select(bins => bins.Sum() / total * CorrHistogram.Bins / (2 * merged)),
            ];
            curve.Draw(chart, [.. density.Select((_, n) => Edge((n + 0.5) * merged))], density);
            top = Math.Max(top, density.Max());
        }

        return chart.Finish(-1, 1, 0, top * 1.05);
    }

    private static Plot Tail(Curve[] curves, string title, FeatureScoreTable table, FigureOptions options)
    {
        const int Half = CorrHistogram.Bins / 2;
        CorrSign sign = table.Sign;
        var chart = new Chart(
            options,
            title,
            sign == CorrSign.Absolute ? "Absolute correlation" : "Correlation",
            $"Fraction of pairs at or {(sign == CorrSign.Negative ? "below" : "above")}"
        );
        double lowest = Math.Log10(table.HighCorrFrac) - 1;
        foreach (Curve curve in curves)
        {
            List<double> xs = [];
            List<double> ys = [];
            double total = curve.Counts.Sum();
            double ahead = 0;
            for (int step = 0; step < (sign == CorrSign.Absolute ? Half : CorrHistogram.Bins); step++)
            {
                ahead +=
                    (sign == CorrSign.Positive ? 0 : curve.Counts[step])
                    + (sign == CorrSign.Negative ? 0 : curve.Counts[^(step + 1)]);
                if (ahead == 0)
                    continue;
                xs.Add(sign == CorrSign.Negative ? Edge(step + 1) : -Edge(step + 1));
                ys.Add(Math.Log10(ahead / total));
            }

            curve.Draw(chart, [.. xs], [.. ys]);
            lowest = Math.Min(lowest, ys[0]);
        }

        int decades = (int)Math.Ceiling(-Math.Max(lowest, Math.Log10(table.HighCorrFrac) - 3) - 1e-9);
        Chart.Guide(chart.Plot.Add.HorizontalLine(Math.Log10(table.HighCorrFrac)));
        chart.Key(Invariant($"Top {100 * table.HighCorrFrac:0.####}%"), Chart.Grey, Chart.Dashed);
        Chart.Ticks(
            chart.Plot.Axes.Left,
            Enumerable.Range(0, decades + 1).Select(power => (-(double)power, Chart.Number(Math.Pow(10, -power))))
        );
        return chart.Finish(sign == CorrSign.Absolute ? 0 : -1, 1, -decades, 0.1);
    }

    private sealed record Curve(string State, bool IsReference, long[] Counts)
    {
        public void Draw(Chart chart, double[] xs, double[] ys)
        {
            Color colour = chart.Colour(State == "Clean" ? 0 : 1);
            LinePattern pattern = IsReference ? LinePattern.Solid : Chart.Dotted;
            chart.Line(xs, ys, colour, pattern);
            chart.Key($"{State}, {(IsReference ? "reference" : "other")} pairs", colour, pattern);
        }
    }
}
