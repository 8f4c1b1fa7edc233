namespace CorrAdjustNet;

/// <summary>The files of a comparison between two groups.</summary>
internal static class DiffFiles
{
    public const string Pairs = "diff_pairs.tsv";
    public const string Features = "diff_features.tsv";

    public static string[] AllNames => [Pairs, Features];
}
