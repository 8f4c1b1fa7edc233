namespace CorrAdjustNet;

/// <summary>The features most closely tied to a set, and how far such ties can be trusted.</summary>
public sealed class CandidateResult
{
    internal CandidateResult(CandidateTable candidates, RecoveryTable recovery)
    {
        Candidates = candidates;
        Recovery = recovery;
    }

    /// <summary>The features outside the set. Empty if no set was named.</summary>
    public CandidateTable Candidates { get; }

    /// <summary>Of the set or, if none was named, of every set.</summary>
    public RecoveryTable Recovery { get; }

    /// <summary>The best candidates and the AUROCs.</summary>
    public override string ToString()
    {
        string best =
            Candidates.Count == 0
                ? ""
                : $"Best candidates: {Wording.Printable(string.Join(", ", Candidates.Take(10).Select(row => row.FeatureName)))}.\n";
        if (Recovery is [{ AurocClean: double.NaN }])
            return best + "One gene cannot be hidden from itself, so there is no AUROC.";

        string subject = Recovery is [var only]
            ? Invariant($"The {only.Size} members")
            : $"On average, the members of {Wording.Count(Recovery.Count, "set")}";
        return Invariant(
            $"{best}{subject} are recovered with an AUROC of {Recovery.Average(row => row.AurocClean):0.00} when hidden, "
                + $"where popularity alone gives {Recovery.Average(row => row.PopularityClean):0.00}. "
                + $"Before cleaning: {Recovery.Average(row => row.AurocRaw):0.00} and {Recovery.Average(row => row.PopularityRaw):0.00}."
        );
    }
}
