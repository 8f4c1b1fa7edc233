using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace CorrAdjustNet;

/// <summary>One panel in the house style.</summary>
internal sealed class Chart
{
    public static readonly Color Ink = new(34, 34, 34);
    public static readonly Color Grey = new(130, 130, 130);
    public static readonly LinePattern Dotted = new([2, 3.5f], 0, "Dotted");
    public static readonly LinePattern Dashed = new([6, 4], 0, "Dashed");
    private static readonly string[] OkabeIto =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#F0E442",
    ];
    private static readonly int[] TickSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 200_000];
    private readonly FigureOptions options;

    public Chart(FigureOptions options, string title, string xLabel, string yLabel)
    {
        // The font is registered first: ScottPlot's list of fonts must not change while another thread makes a plot.
        _ = EmbeddedFont.Name;
        this.options = options;
        Plot = new Plot();
        float size = Units(options.FontSize);
        Plot.RenderManager.ClearCanvasBeforeEachRender = false;
        Plot.FigureBackground.Color = Colors.Transparent;
        Plot.HideGrid();
        Style(Plot.Axes.Title.Label, size * 1.05f, title);
        foreach (IAxis axis in Plot.Axes.GetAxes())
        {
            Style(
                axis.Label,
                size,
                axis.Edge == Edge.Bottom ? xLabel
                    : axis.Edge == Edge.Left ? yLabel
                    : ""
            );
            Style(axis.TickLabelStyle, size * 0.88f, "");
            axis.MinorTickStyle.Length = 0;
            axis.MajorTickStyle.AntiAlias = axis.FrameLineStyle.AntiAlias = true;
            axis.MajorTickStyle.Hairline = axis.FrameLineStyle.Hairline = false;
            axis.FrameLineStyle.Width = axis.Edge is Edge.Left or Edge.Bottom ? 1 : 0;
            if (axis.TickGenerator is NumericAutomatic ticks)
            {
                ticks.LabelFormatter = Number;
                ticks.MinimumTickSpacing = axis.Edge == Edge.Left ? 28 : 45;
            }
        }

        Plot.Axes.Left.MinimumSize = size * 4.4f;
        Plot.Axes.Right.MinimumSize = size * 1.5f;
        Plot.Legend.IsVisible = false;
    }

    public Plot Plot { get; }

    public static float Units(double points) => (float)points * Figure.UnitsPerInch / 72;

    /// <summary>Users' text, on one line and short enough to fit.</summary>
    public static string Label(string text, int longest = 32)
    {
        var elements = new StringInfo(Markup.Clean(Wording.Printable(text)));
        return elements.LengthInTextElements > longest
            ? elements.SubstringByTextElements(0, longest - 1) + "…"
            : elements.String;
    }

    public static string Number(double value)
    {
        double rounded = Math.Round(value, 12);
        return rounded == 0 ? "0" : rounded.ToString("0.############", CultureInfo.InvariantCulture).Replace('-', '−');
    }

    public static string ScoreName(ScoreMetric metric) =>
        metric == ScoreMetric.EnrichmentBased ? "Enrichment score" : "BP@K";

    public static void Style(LabelStyle label, float size, string text)
    {
        label.Text = text;
        label.FontName = EmbeddedFont.Name;
        label.FontSize = size;
        label.Bold = false;
        label.ForeColor = Ink;
    }

    /// <summary>For a drawing that has no scale. The title stays.</summary>
    public void HideAxes()
    {
        foreach (IAxis axis in Plot.Axes.GetAxes())
        {
            axis.FrameLineStyle.Width = 0;
            axis.MinimumSize = 0;
            Ticks(axis, []);
        }
    }

    public Color Colour(int number) =>
        options.Palette is { } palette
            ? Color.FromHex(palette[number % palette.Count])
            : Color.FromHex(OkabeIto[number % OkabeIto.Length]);

    public Scatter Line(double[] xs, double[] ys, Color colour, LinePattern? pattern = null, float markerSize = 0)
    {
        Scatter line = Plot.Add.Scatter(xs, ys, colour);
        line.LineWidth = 1.8f;
        line.LinePattern = pattern ?? LinePattern.Solid;
        line.MarkerSize = markerSize;
        return line;
    }

    public static void Guide(AxisLine line)
    {
        line.Color = Grey;
        line.LineWidth = 1;
        line.LinePattern = Dashed;
    }

    public void Bars(
        IEnumerable<(double Position, double Height)> bars,
        Color colour,
        double width = 0.8,
        ScottPlot.Orientation direction = ScottPlot.Orientation.Vertical
    ) =>
        Plot.Add.Bars(
            bars.Select(bar => new Bar
                {
                    Position = bar.Position,
                    Value = bar.Height,
                    FillColor = colour,
                    LineWidth = 0,
                    Size = width,
                    Orientation = direction,
                })
                .ToList()
        );

    /// <summary>A legend entry: a line, or a dot if there is no pattern.</summary>
    public void Key(string text, Color colour, LinePattern? pattern)
    {
        var item = pattern is { } line
            ? new LegendItem
            {
                LineColor = colour,
                LineWidth = 1.8f,
                LinePattern = line,
            }
            : new LegendItem
            {
                MarkerShape = MarkerShape.FilledCircle,
                MarkerFillColor = colour,
                MarkerSize = 7,
                MarkerLineWidth = 0,
            };
        Style(item.LabelStyle, Units(options.LegendFontSize), text);
        Plot.Legend.ManualItems.Add(item);
    }

    /// <summary>Whole-number ticks from first to last, thinned to about a dozen.</summary>
    public void CountTicks(int first, int last)
    {
        int step = TickSteps.First(size => (last - first) / size <= (last < 100 ? 14 : 8));
        Ticks(
            Plot.Axes.Bottom,
            Enumerable.Range(first, last - first + 1).Where(n => n % step == 0).Select(n => ((double)n, Number(n)))
        );
    }

    public static void Ticks(IAxis axis, IEnumerable<(double Position, string Label)> ticks)
    {
        Tick[] all = [.. ticks.Select(tick => new Tick(tick.Position, tick.Label, isMajor: true))];
        axis.TickGenerator = new NumericManual(all);
        axis.TickLabelStyle.FontName = EmbeddedFont.Name;
    }

    public Plot Finish(double left, double right, double bottom, double top)
    {
        Plot.Axes.SetLimits(left, right, bottom, top > bottom ? top : bottom + 1);
        Legend legend = Plot.Legend;
        legend.ShadowColor = Colors.Transparent;
        legend.OutlineWidth = 0;
        legend.SymbolWidth = 24;
        if (legend.ManualItems.Count == 0 || options.Legend == LegendPlace.None)
            return Plot;
        if (options.Legend == LegendPlace.Below)
            Plot.Axes.AddPanel(new LegendStrip(legend, (float)options.PanelWidth * Figure.UnitsPerInch));
        else
            Plot.ShowLegend(Enum.Parse<Alignment>(options.Legend.ToString()));
        return Plot;
    }
}
