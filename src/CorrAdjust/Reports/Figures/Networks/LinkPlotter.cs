using ScottPlot;

namespace CorrAdjustNet;

/// <summary>A module's activity against one trait.</summary>
internal static class LinkPlotter
{
    private const int MostLevelsNamed = 12;
    private const int SurvivalPanels = 4;

    /// <summary>The figure <c>survival.png</c>: the modules that are most surely linked to survival.</summary>
    public static Figure PlotSurvival(NetworkResult network, string? title)
    {
        var options = new FigureOptions { Title = title, PanelHeight = 4 };
        Plot[] panels =
        [
            .. from link in network.Links.OfSurvival.Take(SurvivalPanels)
            let study = network.Studies.Count > 0 ? link.Study.Study.Name : null
            let hubs = Chart.Label(network.Modules[link.Module - 1].Caption, 30)
            let heading = Invariant($"Module {link.Module} ({hubs})\n{TitleOf(link.Test, study)}")
            select Panel(link.Study.Activity[link.Module - 1], link.Model, heading, options),
        ];
        return new Figure(panels, Math.Min(2, panels.Length), options);
    }

    public static string TitleOf(TraitTest test, string? study)
    {
        string place = study is null ? "" : Chart.Label(study, 20) + ": ";
        string verdict = test.Verdict == LinkVerdict.None ? "" : ", " + TraitTest.Word(test.Verdict);
        return Invariant($"{place}{test.InWords}, padj {test.AdjustedPValue:g2}{verdict}");
    }

    public static Plot Panel(ReadOnlySpan<double> activity, TraitModel model, string title, FigureOptions options) =>
        model is CoxModel survival
            ? Curves(activity, survival, title, options)
            : Dots([.. activity], model, title, options);

    private static Plot Dots(double[] activity, TraitModel model, string title, FigureOptions options)
    {
        Trait trait = model.Term.Trait;
        Term shown = Term.AllOf(trait)[0];
        int[] rows = model.Units.Rows;

        // Samples of one level are spread out a little, so that they do not hide each other.
        var jitter = new SeededRandom(1);
        double[] xs = Array.ConvertAll(rows, row =>
            shown.Values[row] + (trait.Numbers is null ? 0.4 * (jitter.NextDouble() - 0.5) : 0)
        );
        double[] ys = Array.ConvertAll(rows, row => activity[row]);

        var chart = new Chart(options, title, Chart.Label(trait.Name), "Activity before cleaning");
        chart.Line(xs, ys, chart.Colour(0).WithAlpha(0.6), markerSize: 6).LineWidth = 0;
        if (trait.Numbers is null)
        {
            string[] named = shown.Levels.Length > MostLevelsNamed ? [] : shown.Levels;
            Chart.Ticks(
                chart.Plot.Axes.Bottom,
                named.Select((level, n) => ((double)n, Chart.Label(level, 60 / named.Length)))
            );
        }

        double across = 0.08 * (xs.Max() - xs.Min());
        double up = 0.05 * (ys.Max() - ys.Min());
        return chart.Finish(xs.Min() - across, xs.Max() + across, ys.Min() - up, ys.Max() + up);
    }

    private static Plot Curves(ReadOnlySpan<double> activity, CoxModel model, string title, FigureOptions options)
    {
        var (low, high) = model.Curves(activity);
        double start = Math.Min(0, Math.Min(low.Times[0], high.Times[0]));
        var chart = new Chart(options, title, Chart.Label(model.Term.Trait.Name), "Share without the event");
        Draw(low, "Low activity", chart.Colour(0), Chart.Dashed);
        Draw(high, "High activity", chart.Colour(1), LinePattern.Solid);
        return chart.Finish(start, start + 1.03 * (Math.Max(low.Times[^1], high.Times[^1]) - start), 0, 1.03);

        void Draw(SurvivalCurve curve, string name, Color colour, LinePattern pattern)
        {
            chart.Line([start, .. curve.Times], [1, .. curve.Shares], colour, pattern).ConnectStyle =
                ConnectStyle.StepHorizontal;
            chart.Key(Invariant($"{name} ({curve.Count})"), colour, pattern);

            double[] censoredAt = [.. curve.Times.Where((_, n) => curve.AreCensored[n])];
            double[] heights = [.. curve.Shares.Where((_, n) => curve.AreCensored[n])];
            chart.Plot.Add.Markers(censoredAt, heights, MarkerShape.VerticalBar, 7, colour);
        }
    }
}
