namespace CorrAdjustNet;

internal static class CandidateFiles
{
    public const string Candidates = "candidates.tsv";
    public const string Recovery = "set_recovery.tsv";

    public static string[] AllNames => [Candidates, Recovery];
}
