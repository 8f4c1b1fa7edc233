using System.Text;

namespace CorrAdjustNet;

/// <summary>The explorer's script and styles, which a page holds in itself.</summary>
internal static class ExplorerAssets
{
    // They share one scope, and the last one starts the page.
    private static readonly string[] Scripts =
    [
        "dom.js",
        "table.js",
        "charts.js",
        "layout.js",
        "network.js",
        "views.js",
        "main.js",
    ];

    public static string Script { get; } = string.Concat(Scripts.Select(Read));

    public static string Style { get; } = Read("explorer.css");

    /// <summary>The page's policy lets this script run, and no other.</summary>
    public static string ScriptHash { get; } = Convert.ToBase64String(Checksum.Of(Encoding.UTF8.GetBytes(Script)));

    /// <summary>A browser hashes a script with its line ends made plain.</summary>
    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ExplorerAssets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
