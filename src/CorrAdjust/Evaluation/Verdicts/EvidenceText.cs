namespace CorrAdjustNet;

/// <summary>Sentences that a fit, a comparison and a run share.</summary>
internal static class EvidenceText
{
    public const string Shuffled = "NEGATIVE CONTROL: the feature names were shuffled, so nothing below is a finding.";

    /// <summary>What to do about the evidence for a correction.</summary>
    public static string Advice(Evidence evidence) =>
        evidence.Shortfall switch
        {
            Shortfall.None =>
                "Use data_clean.tsv. For the genes that you study, an export shows each pair before and after cleaning.",
            Shortfall.NotLinked =>
                $"Check the coverage and the names, or try a larger collection. Until then, use the Raw data ({Option("RemovePCs", "none")}).",
            Shortfall.LiftFell =>
                $"Prefer the Raw data ({Option("RemovePCs", "none")}), since what was removed may be biology.",
            Shortfall.AlreadyPrecise => $"Prefer the Raw data ({Option("RemovePCs", "none")}). "
                + "Its top pairs were nearly all known already, so what was removed may be biology.",
            Shortfall.ScoreDidNotRise =>
                "Do not assume that the cleaned data is better, since the score does not agree.",
            _ =>
                $"Do not assume that the cleaned data is better. More splits ({Option("Splits", 10)}) narrow the interval.",
        };
}
