using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>The options that take modules from elsewhere.</summary>
internal static class ModuleFlags
{
    private const string SavedSet = ".corradjust";

    public static Option<string> Given(string purpose) =>
        Flags.Text(
            "--modules",
            "FILE",
            $"{purpose}: feature_id and module, with grey or 0 for none, or the folder of a network."
        );

    public static ModuleList? Read(string? path, System.Text.Encoding? encoding) =>
        path is null ? null
        : path.EndsWith(SavedSet, StringComparison.Ordinal) ? ModuleSet.Load(path).ToList()
        : ModuleList.Read(path, encoding);
}
