using ScottPlot;

namespace CorrAdjustNet;

/// <summary>The figure <c>module_associations.png</c>: modules, named by their meaning or hubs, against variables, with signs and values.</summary>
internal static class TraitMap
{
    private const int MostModules = 30;
    private const int MostVariables = 20;

    private static readonly Color Paper = new(247, 247, 247);

    public static Figure Plot(NetworkResult network, string? title)
    {
        ModuleAssociation[] tests =
        [
            .. network.Associations.Ranked.DistinctBy(test => (test.Module, LabelOf(test), test.Variable)),
        ];
        int[] modules = [.. tests.Select(test => test.Module).Distinct().Take(MostModules)];
        ModuleAssociation[] variables =
        [
            .. tests.DistinctBy(test => (LabelOf(test), test.Variable)).Take(MostVariables),
        ];
        var options = new FigureOptions
        {
            Title = title,
            PanelWidth = Math.Max(6.2, 3.9 + 0.62 * variables.Length),
            PanelHeight = 2.6 + 0.25 * modules.Length,
        };
        string heading =
            modules.Length < network.Modules.Count
                ? Invariant($"The {modules.Length} modules most related to a variable")
                : "Modules and variables";
        var chart = new Chart(options, heading, "", "");

        foreach (ModuleAssociation test in tests)
        {
            int row = Array.IndexOf(modules, test.Module);
            int column = Array.FindIndex(variables, first =>
                first.Variable == test.Variable && LabelOf(first) == LabelOf(test)
            );
            if (row >= 0 && column >= 0)
                AddCell(chart, test, column, -row, options);
        }

        Chart.Ticks(
            chart.Plot.Axes.Left,
            modules.Select(
                (number, row) =>
                    (-(double)row, Invariant($"{number}: {Chart.Label(network.Modules[number - 1].Caption, 34)}"))
            )
        );
        Chart.Ticks(chart.Plot.Axes.Bottom, variables.Select((test, column) => ((double)column, LabelOf(test))));
        chart.Plot.Axes.Bottom.TickLabelStyle.Rotation = -40;
        chart.Plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
        chart.Plot.Axes.Bottom.MinimumSize = 150;
        return new Figure([chart.Finish(-0.55, variables.Length - 0.45, 0.45 - modules.Length, 0.55)], 1, options);
    }

    /// <summary>Of two levels, it names the one that is high where r is positive.</summary>
    private static string LabelOf(ModuleAssociation test)
    {
        string trait = test switch
        {
            { PositiveLevel: { } level } => $"{Chart.Label(test.Variable, 18)} = {Chart.Label(level, 10)}",
            { Test: TestKind.Anova } => $"{Chart.Label(test.Variable, 19)}, by level",
            { Test: TestKind.Cox } => $"{Chart.Label(test.Variable, 20)}, hazard",
            _ => Chart.Label(test.Variable, 28),
        };
        return test.Studies is [var only] ? Chart.Label($"{Chart.Label(only, 8)}: {trait}", 34) : trait;
    }

    private static string MarkOf(LinkVerdict verdict) =>
        verdict switch
        {
            LinkVerdict.Specific => "*",
            LinkVerdict.Broad => "°",
            _ => "",
        };

    private static void AddCell(Chart chart, ModuleAssociation test, double x, double y, FigureOptions options)
    {
        double strength = Math.Sqrt(test.Strength);
        Color colour = test.Test == TestKind.Anova ? Chart.Grey : chart.Colour(test.Estimate > 0 ? 1 : 0);
        string number = test.Test switch
        {
            TestKind.Anova => Invariant($"{strength:0.00}"),
            TestKind.Cox => Invariant($"×{Math.Exp(test.Estimate):0.00}"),
            _ => Wording.Signed(test.Correlation),
        };
        var cell = chart.Plot.Add.Rectangle(x - 0.48, x + 0.48, y - 0.46, y + 0.46);
        cell.FillColor = Paper.MixedWith(colour, strength);
        cell.LineWidth = 0;

        var label = chart.Plot.Add.Text("", x, y);
        Chart.Style(label.LabelStyle, Chart.Units(options.LegendFontSize - 1), number + MarkOf(test.Verdict));
        label.LabelFontColor = strength > 0.8 ? Colors.White : Chart.Ink;
        label.Alignment = Alignment.MiddleCenter;
    }
}
