using SkiaSharp;

namespace CorrAdjustNet;

/// <summary>
/// Finds an installed font for text that ours cannot draw. On Linux, Skia is built without fontconfig and cannot search
/// by character, so every font is tried.
/// </summary>
internal static class SystemFonts
{
    private static readonly Lazy<SKTypeface[]> All = new(Load);

    /// <summary>
    /// The one that lacks the fewest of the text's characters, if that is fewer than the given font lacks.
    /// </summary>
    public static SKTypeface? BetterThan(SKTypeface usual, string text) =>
        Best([usual, .. All.Value], text) is var best && best != usual ? best : null;

    /// <summary>Of equally good ones, the first.</summary>
    public static SKTypeface Best(IEnumerable<SKTypeface> fonts, string text) =>
        fonts.MinBy(font => font.GetGlyphs(text).Count(glyph => glyph == 0))!;

    private static SKTypeface[] Load()
    {
        SKFontManager manager = SKFontManager.Default;
        IEnumerable<SKTypeface?> known = manager.FontFamilies.Select(family =>
            manager.MatchFamily(family, SKFontStyle.Normal)
        );
        IEnumerable<SKTypeface?> unknown = OperatingSystem.IsLinux()
            ? FilesThatSkiaMisses().Select(file => SKTypeface.FromFile(file))
            : [];
        return
        [
            .. known
                .Concat(unknown)
                .OfType<SKTypeface>()
                .OrderBy(Unlikeness)
                .ThenBy(font => font.FamilyName, StringComparer.Ordinal),
        ];
    }

    /// <summary>It looks only in /usr/share/fonts.</summary>
    private static IEnumerable<string> FilesThatSkiaMisses()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            "/usr/local/share/fonts",
            Path.Combine(home, ".local/share/fonts"),
            Path.Combine(home, ".fonts"),
        ];
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
        return folders
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", everywhere))
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc");
    }

    /// <summary>How far a font's look is from ours.</summary>
    private static int Unlikeness(SKTypeface font)
    {
        bool[] differences =
        [
            font.IsFixedPitch,
            font.IsItalic,
            font.IsBold,
            !font.FamilyName.Contains("Sans", StringComparison.Ordinal),
        ];
        return differences.Count(differs => differs);
    }
}
