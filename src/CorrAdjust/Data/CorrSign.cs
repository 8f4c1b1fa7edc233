namespace CorrAdjustNet;

/// <summary>Which correlations rank highest.</summary>
public enum CorrSign
{
    /// <summary>The largest |r|. Suits genes that share a pathway.</summary>
    Absolute,

    /// <summary>The largest r.</summary>
    Positive,

    /// <summary>The most negative r. Suits miRNAs and their targets.</summary>
    Negative,
}
