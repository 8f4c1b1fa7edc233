using ScottPlot;
using ScottPlot.Panels;
using SkiaSharp;

namespace CorrAdjustNet;

/// <summary>
/// A plot's legend in even columns under its axes. ScottPlot's own outside legend does not make room when it wraps.
/// </summary>
internal sealed class LegendStrip : PanelBase
{
    private const float Symbol = 26;
    private const float Gap = 14;
    private readonly Legend legend;
    private readonly float panelWidth;

    public LegendStrip(Legend legend, float panelWidth)
    {
        this.legend = legend;
        this.panelWidth = panelWidth;
        Edge = Edge.Bottom;
    }

    private float RowHeight => legend.ManualItems.Select(item => item.LabelFontSize).DefaultIfEmpty(0).Max() * 1.45f;

    public override float Measure(Paint paint) => IsVisible ? Arrange().Rows * RowHeight + 12 : 0;

    public override void Render(RenderPack rp, float size, float offset)
    {
        if (!IsVisible)
            return;
        var (rows, widths) = Arrange();
        float left = Math.Clamp(
            rp.DataRect.HorizontalCenter - widths.Sum() / 2,
            4,
            Math.Max(4, panelWidth - widths.Sum())
        );
        float top = rp.DataRect.Bottom + offset + 2;
        foreach (var (n, item) in legend.ManualItems.Index())
        {
            float x = left + widths.Take(n / rows).Sum();
            float y = top + (n % rows + 0.5f) * RowHeight;
            if (item.LineWidth > 0)
                item.LineStyle.Render(rp.Canvas, new PixelLine(x, y, x + Symbol - 5, y), rp.Paint);
            else
                item.MarkerStyle.Render(rp.Canvas, new Pixel(x + Symbol - 11, y), rp.Paint);
            using SKFont font = EmbeddedFont.Sized(item.LabelFontSize);
            using var ink = new SKPaint { Color = item.LabelFontColor.ToSKColor(), IsAntialias = true };
            rp.Canvas.DrawText(item.LabelText, x + Symbol, y + 0.35f * font.Size, font, ink);
        }
    }

    /// <summary>The fewest rows whose columns fit the panel.</summary>
    private (int Rows, float[] Widths) Arrange()
    {
        float[] each =
        [
            .. legend.ManualItems.Select(item =>
            {
                using SKFont font = EmbeddedFont.Sized(item.LabelFontSize);
                return Symbol + font.MeasureText(item.LabelText) + Gap;
            }),
        ];
        for (int rows = 1; ; rows++)
        {
            float[] widths = [.. each.Chunk(rows).Select(column => column.Max())];
            if (widths.Sum() <= panelWidth - 8 || rows >= each.Length)
                return (rows, widths);
        }
    }
}
