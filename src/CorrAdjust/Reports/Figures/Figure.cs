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

    // A page has so many rows of panels, or more if they fit in so many inches.
    private const int LeastRowsPerPage = 3;
    private const double TallestPage = 14.5;

    // Of a figure that a job draws by itself, so that its memory is known.
    private const double MostPixels = 15e6;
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

    /// <summary>Runs of whole rows that are short enough to read.</summary>
    internal IEnumerable<Figure> Pages
    {
        get
        {
            int rows = Math.Max(LeastRowsPerPage, (int)(TallestPage / options.PanelHeight));
            return Panels
                .Chunk(rows * columns)
                .Select(panels => new Figure(panels, columns, options) { Title = Title });
        }
    }

    private float TitleHeight => string.IsNullOrEmpty(Title) ? 0 : Chart.Units(options.FontSize) * 2.2f;

    private SKSize PanelSize =>
        new((float)options.PanelWidth * UnitsPerInch, (float)options.PanelHeight * UnitsPerInch);

    private SKSize Size =>
        new(columns * PanelSize.Width, TitleHeight + (Panels.Count + columns - 1) / columns * PanelSize.Height);

    /// <summary>
    /// Writes a PNG or an SVG, as the extension says. A tall figure is cut into pages of three rows, or of 14.5 inches
    /// if that is more. They go to further files, such as
    /// <c>volcano.2.png</c>.
    /// </summary>
    public void Save(string path)
    {
        bool isSvg = IsSvg(path);
        foreach (var (n, page) in Pages.Index())
        {
            byte[] content = isSvg ? Encoding.UTF8.GetBytes(page.ToSvg()) : page.ToPng();
            OutputFile.Write(PageName(path, n), file => file.Write(content));
        }
    }

    /// <summary>The whole figure as a PNG file's bytes.</summary>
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

    string IDisplayable.ToHtml() => string.Concat(Pages.Select(page => page.ToImageTag()));

    /// <summary>The file of a page, from 0.</summary>
    internal static string PageName(string path, int page) =>
        page == 0 ? path : Path.ChangeExtension(path, Invariant($".{page + 1}{Path.GetExtension(path)}"));

    internal static bool IsSvg(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => true,
            ".png" => false,
            _ => throw new ArgumentException($"{path}: a figure's name must end in .png or .svg.", nameof(path)),
        };

    /// <summary>
    /// A PNG of limited size and, given a description, an image tag with a smaller copy of the same drawing.
    /// </summary>
    internal (byte[] Png, string Html) ToPngAndHtml(string? description)
    {
        int dpi = Math.Min(options.Dpi, (int)(UnitsPerInch * Math.Sqrt(MostPixels / (Size.Width * Size.Height))));
        using SKBitmap full = Rasterize(dpi);
        if (description is null)
            return (Encode(full, dpi), "");
        using SKBitmap small = full.Resize(
            PixelsAt(Math.Min(dpi, ScreenDpi)),
            new SKSamplingOptions(SKFilterMode.Linear)
        );
        return (Encode(full, dpi), ImageTag(small, description));
    }

    [GeneratedRegex("""( [xy]="[-0-9., e]*[0-9]),\s*"(?=[^<>]*>)""")]
    private static partial Regex TrailingComma();

    private static byte[] Encode(SKBitmap bitmap, int dpi)
    {
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3))!;
        return Png.WithResolution(png.AsSpan(), dpi);
    }

    private string ToImageTag()
    {
        using SKBitmap bitmap = Rasterize(ScreenDpi);
        return ImageTag(bitmap, "Figure");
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
        using SKFont font = EmbeddedFont.Sized(Chart.Units(options.FontSize) * 1.2f, bold: true);
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawText(Chart.Label(Title, (int)(Size.Width / font.Size * 1.8)), 12, TitleHeight * 0.75f, font, ink);
    }
}
