using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace CorrAdjustNet;

/// <summary>A grid of ScottPlot panels under a title. Change a panel and save the figure again.</summary>
[TypeFormatterSource(typeof(NotebookDisplay))]
public sealed partial class Figure : IDisplayable
{
    /// <summary>Panels are laid out in these units, whatever the resolution.</summary>
    internal const float UnitsPerInch = 96;
    private const int ScreenDpi = 150;
    private readonly int columns;
    private readonly FigureOptions options;

    internal Figure(IReadOnlyList<Plot> panels, int columns, FigureOptions options)
    {
        Panels = panels;
        this.columns = columns;
        this.options = options;
        Title = options.Title;
    }

    /// <summary>Row by row.</summary>
    public IReadOnlyList<Plot> Panels { get; }

    /// <summary>Goes at the top left.</summary>
    public string? Title { get; set; }

    private float TitleHeight => string.IsNullOrEmpty(Title) ? 0 : Chart.Units(options.FontSize) * 2.2f;

    private SKSize PanelSize =>
        new((float)options.PanelWidth * UnitsPerInch, (float)options.PanelHeight * UnitsPerInch);

    private SKSize Size =>
        new(columns * PanelSize.Width, TitleHeight + (Panels.Count + columns - 1) / columns * PanelSize.Height);

    /// <summary>Writes a PNG or an SVG, as the extension says.</summary>
    public void Save(string path)
    {
        byte[] content = IsSvg(path) ? Encoding.UTF8.GetBytes(ToSvg()) : ToPng();
        OutputFile.Write(path, file => file.Write(content));
    }

    /// <summary>The figure as a PNG file's bytes.</summary>
    public byte[] ToPng()
    {
        using SKBitmap bitmap = Rasterize(options.Dpi);
        return Encode(bitmap, options.Dpi);
    }

    /// <summary>The figure as an SVG document, with text as text.</summary>
    public string ToSvg()
    {
        var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(Size), stream))
            Draw(canvas);

        // Skia ends lists of positions with a comma, which strict viewers refuse; and readers may lack the font.
        string svg = TrailingComma().Replace(Encoding.UTF8.GetString(stream.ToArray()), "$1\"");
        return svg.Replace(
            "font-family=\"Liberation Sans\"",
            "font-family=\"Liberation Sans, Arial, Helvetica, sans-serif\"",
            StringComparison.Ordinal
        );
    }

    /// <summary>The number of panels.</summary>
    public override string ToString() => $"A figure of {Wording.Count(Panels.Count, "panel")}";

    string IDisplayable.ToHtml()
    {
        using SKBitmap bitmap = Rasterize(ScreenDpi);
        return ImageTag(bitmap, "Figure");
    }

    internal static bool IsSvg(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => true,
            ".png" => false,
            _ => throw new ArgumentException($"{path}: a figure's name must end in .png or .svg.", nameof(path)),
        };

    /// <summary>The PNG, and an image tag that holds a smaller copy of the same drawing.</summary>
    internal (byte[] Png, string Html) ToPngAndHtml(string description)
    {
        using SKBitmap full = Rasterize(options.Dpi);
        using SKBitmap small = full.Resize(PixelsAt(ScreenDpi), new SKSamplingOptions(SKFilterMode.Linear));
        return (Encode(full, options.Dpi), ImageTag(small, description));
    }

    [GeneratedRegex("""( [xy]="[-0-9., e]*[0-9]),\s*"(?=[^<>]*>)""")]
    private static partial Regex TrailingComma();

    private static byte[] Encode(SKBitmap bitmap, int dpi)
    {
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3))!;
        return Png.WithResolution(png.AsSpan(), dpi);
    }

    private string ImageTag(SKBitmap bitmap, string description)
    {
        string alt = System.Net.WebUtility.HtmlEncode(description);
        string data = Convert.ToBase64String(Encode(bitmap, ScreenDpi));
        return Invariant(
            $"<img alt=\"{alt}\" width=\"{Size.Width:0}\" style=\"max-width:100%\" "
                + $"src=\"data:image/png;base64,{data}\">"
        );
    }

    private SKImageInfo PixelsAt(int dpi)
    {
        float scale = dpi / UnitsPerInch;
        int width = (int)MathF.Round(Size.Width * scale);
        int height = (int)MathF.Round(Size.Height * scale);
        return new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
    }

    private SKBitmap Rasterize(int dpi)
    {
        var bitmap = new SKBitmap(PixelsAt(dpi));
        using var canvas = new SKCanvas(bitmap);
        canvas.Scale(dpi / UnitsPerInch);
        Draw(canvas);
        return bitmap;
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        foreach (var (n, panel) in Panels.Index())
        {
            int saved = canvas.Save();
            canvas.Translate(n % columns * PanelSize.Width, TitleHeight + n / columns * PanelSize.Height);
            panel.Render(canvas, new PixelRect(0, PanelSize.Width, PanelSize.Height, 0));
            canvas.RestoreToCount(saved);
        }

        if (string.IsNullOrEmpty(Title))
            return;
        using SKFont font = EmbeddedFont.Sized(Chart.Units(options.FontSize) * 1.2f, Title, bold: true);
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawText(Chart.Label(Title, (int)(Size.Width / font.Size * 1.8)), 12, TitleHeight * 0.75f, font, ink);
    }
}
