namespace CorrAdjustNet;

/// <summary>The files of a comparison between two groups.</summary>
internal static class DiffFiles
{
    public const string Pairs = "diff_pairs.tsv";
    public const string Features = "diff_features.tsv";
    public const string Modules = "diff_modules.tsv";
    public const string Members = "diff_module_members.tsv";
    public const string Figure = "diff_modules.png";

    public static string[] AllNames => [Pairs, Features, Modules, Members, Figure];
}
