using ScottPlot;
using SkiaSharp;

namespace CorrAdjustNet;

internal readonly record struct Bubble(Coordinates Centre, float Radius, Color Colour, string? Label);

/// <summary>
/// Markers of differing size, the first on top. Labels are placed when drawn, so they stay apart at any size or axis
/// limits.
/// </summary>
internal sealed class BubbleCloud(Bubble[] bubbles, float fontSize) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => new(bubbles.Select(bubble => bubble.Centre));

    public void Render(RenderPack rp)
    {
        SKPoint[] centres = Array.ConvertAll(bubbles, bubble => Axes.GetPixel(bubble.Centre).ToSKPoint());
        using var ink = new SKPaint { IsAntialias = true, StrokeWidth = 0.6f };
        for (int n = bubbles.Length - 1; n >= 0; n--)
        {
            ink.Color = bubbles[n].Colour.ToSKColor();
            rp.Canvas.DrawCircle(centres[n], bubbles[n].Radius, ink);
        }

        List<(SKRect Box, SKPoint Anchor, string Label)> placed = [];
        for (int n = 0; n < bubbles.Length; n++)
        {
            if (bubbles[n].Label is not { Length: > 0 } label || !rp.DataRect.Contains(centres[n].X, centres[n].Y))
                continue;
            using SKFont font = EmbeddedFont.Sized(fontSize);
            if (
                FindRoom(
                    centres[n],
                    new SKSize(font.MeasureText(label) + 4, fontSize * 1.25f),
                    rp.DataRect.ToSKRect(),
                    centres,
                    placed
                )
                is not { } box
            )
            {
                continue;
            }
            placed.Add((box, centres[n], label));
            ink.Color = new SKColor(90, 90, 90);
            rp.Canvas.DrawLine(centres[n], Nearest(box, centres[n]), ink);
        }

        // Last, so that no line runs through a label.
        foreach (var (box, _, label) in placed)
        {
            using SKFont font = EmbeddedFont.Sized(fontSize);
            ink.Color = SKColors.White.WithAlpha(230);
            rp.Canvas.DrawRect(SKRect.Inflate(box, -1, -1.5f), ink);
            ink.Color = Chart.Ink.ToSKColor();
            rp.Canvas.DrawText(label, box.Left + 2, box.Bottom - 0.28f * fontSize, font, ink);
        }
    }

    private static SKPoint Nearest(SKRect box, SKPoint point) =>
        new(Math.Clamp(point.X, box.Left, box.Right), Math.Clamp(point.Y, box.Top, box.Bottom));

    private static bool Crosses(SKPoint from, SKPoint to, SKRect box) =>
        Enumerable
            .Range(1, 23)
            .Any(step => box.Contains(from.X + (to.X - from.X) * step / 24, from.Y + (to.Y - from.Y) * step / 24));

    /// <summary>
    /// The free spot that is nearest, hides the fewest markers and crosses the fewest lines; null if there is none.
    /// </summary>
    private SKRect? FindRoom(
        SKPoint anchor,
        SKSize size,
        SKRect area,
        SKPoint[] centres,
        List<(SKRect Box, SKPoint Anchor, string Label)> placed
    )
    {
        (SKRect? Box, float Cost) best = (null, float.MaxValue);
        for (float distance = 14; distance < Math.Min(best.Cost, area.Width); distance += 7)
        {
            for (int turn = 0; turn < 24; turn++)
            {
                var (sine, cosine) = MathF.SinCos(MathF.PI + turn * MathF.Tau / 24);
                float left = anchor.X + cosine * (distance + size.Width / 2) - size.Width / 2;
                float top = anchor.Y + sine * (distance + size.Height / 2) - size.Height / 2;
                var box = SKRect.Create(left, top, size.Width, size.Height);
                if (!area.Contains(box) || placed.Exists(other => other.Box.IntersectsWith(box)))
                    continue;
                int crossings = placed.Count(other =>
                    Crosses(anchor, Nearest(box, anchor), other.Box)
                    || Crosses(other.Anchor, Nearest(other.Box, other.Anchor), box)
                );
                float cost = distance + 200 * crossings;
                for (int n = 0; n < centres.Length && cost < best.Cost; n++)
                {
                    bool isHidden = SKPoint.Distance(Nearest(box, centres[n]), centres[n]) < bubbles[n].Radius + 1;
                    if (isHidden)
                        cost += 300;
                }

                if (cost < best.Cost)
                    best = (box, cost);
            }
        }

        return best.Box;
    }
}
