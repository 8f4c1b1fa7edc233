using ScottPlot;
using SkiaSharp;

namespace CorrAdjustNet;

/// <summary>
/// Serves Liberation Sans from this assembly, since with no system fonts all text would vanish. The host's default font
/// is left alone.
/// </summary>
internal sealed class EmbeddedFont : IFontResolver
{
    private const string Family = "CorrAdjust Sans";

    private static readonly Lazy<SKTypeface> Regular = new(() => Load("Regular"));
    private static readonly Lazy<SKTypeface> Bold = new(() => Load("Bold"));
    private static readonly Lazy<string> Registered = new(() =>
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        return Family;
    });

    public static string Name => Registered.Value;

    public static SKFont Sized(float size, bool bold = false) =>
        new(Fonts.GetTypeface(Name, bold, italic: false), size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
        fontName != Family ? null
        : bold ? Bold.Value
        : Regular.Value;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        CreateTypeface(fontName, weight == FontWeight.Bold, italic: false);

    private static SKTypeface Load(string style)
    {
        using Stream file = typeof(EmbeddedFont).Assembly.GetManifestResourceStream($"LiberationSans-{style}.ttf")!;
        using SKData data = SKData.Create(file);
        return SKTypeface.FromData(data);
    }
}
