using System.Text;

namespace CorrAdjustNet;

/// <summary>A page's script and styles, which it holds in itself. The script's files share one scope.</summary>
internal sealed class PageScript(string[] files)
{
    private static readonly string[] ForTables = ["dom.js", "table.js", "tables.js"];

    public static PageScript OfTables { get; } = new(ForTables);

    /// <summary>The last file starts the page.</summary>
    public static PageScript OfExplorer { get; } =
        new([
            .. ForTables,
            "charts.js",
            "heat.js",
            "layout.js",
            "network.js",
            "views.js",
            "overview.js",
            "search.js",
            "main.js",
        ]);

    public string Text { get; } = string.Concat(files.Select(Read));

    public string Style { get; } = Read("explorer.css");

    /// <summary>The page's policy lets this script run, and no other.</summary>
    public string Hash => Convert.ToBase64String(Checksum.Of(Encoding.UTF8.GetBytes(Text)));

    /// <summary>A browser hashes a script with its line ends made plain.</summary>
    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(PageScript).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
