using ScottPlot;

namespace CorrAdjustNet;

public sealed partial class NetworkResult
{
    private const int HubsDrawn = 20;
    private const int VariablesDrawn = 3;
    private const int MostLevelsNamed = 12;

    /// <summary>Draws one module: its hubs with their edges, and its activity against the three variables most related to it.</summary>
    /// <param name="number">From 1.</param>
    /// <param name="options">The look.</param>
    public Figure PlotModule(int number, FigureOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Modules.Count);
        options ??= new FigureOptions { PanelHeight = 4 };
        FeatureModule module = Modules[number - 1];
        var tests =
            from study in Clustering.ActivityByStudy
            from test in study.Test()
            where test.PC == number - 1
            orderby test.PValue
            select (study, test);
        Plot[] panels =
        [
            ModulePlotter.HubPanel(
                module,
                new ModuleMembers(module.Members.Take(HubsDrawn)),
                Clustering.Graph.Edges,
                options
            ),
            .. tests.Take(VariablesDrawn).Select(each => ActivityPanel(each.study, each.test, options)),
        ];
        return new Figure(panels, Math.Min(2, panels.Length), options);
    }

    private Plot ActivityPanel(ModuleProfiles activity, Association test, FigureOptions options)
    {
        TestableVariable variable = activity.Study.Variables.First(each => each.Name == test.Variable);
        var (_, labels, numbers) = variable.Trait;
        string[] levels = [.. labels.OfType<string>().Distinct().Order(StringComparer.OrdinalIgnoreCase)];

        // Samples of one level are spread out a little, so that they do not hide each other.
        var jitter = new SeededRandom(1);
        double[] xs = Array.ConvertAll(variable.Present, row =>
            numbers?[row] ?? Array.IndexOf(levels, labels[row]) + 0.4 * (jitter.NextDouble() - 0.5)
        );
        double[] ys = Array.ConvertAll(variable.Present, row => activity.Values[test.PC][row]);

        string study = Studies.Count > 0 ? Chart.Label(activity.Study.Name, 20) + ": " : "";
        string effect = double.IsNaN(test.Correlation)
            ? Invariant($"R² = {test.RSquared:0.00}")
            : $"r = {Wording.Signed(test.Correlation)}";
        var chart = new Chart(
            options,
            Invariant($"{study}{effect}, padj {test.AdjustedPValue:g2}"),
            Chart.Label(test.Variable),
            "Activity before cleaning"
        );
        chart.Line(xs, ys, chart.Colour(0).WithAlpha(0.6), markerSize: 6).LineWidth = 0;
        if (numbers is null)
        {
            Chart.Ticks(
                chart.Plot.Axes.Bottom,
                levels.Length > MostLevelsNamed
                    ? []
                    : levels.Select((level, n) => ((double)n, Chart.Label(level, 60 / levels.Length)))
            );
        }

        double across = 0.08 * (xs.Max() - xs.Min());
        double up = 0.05 * (ys.Max() - ys.Min());
        return chart.Finish(xs.Min() - across, xs.Max() + across, ys.Min() - up, ys.Max() + up);
    }
}
