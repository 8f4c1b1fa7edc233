namespace CorrAdjustNet;

/// <summary>
/// How strongly one feature's highly ranked pairs are enriched for reference pairs. The four statistics are NaN if it
/// is not scored.
/// </summary>
public sealed class FeatureScore
{
    internal FeatureScore(
        string id,
        string name,
        int hits,
        int drawn,
        int known,
        int all,
        double pValue,
        double adjusted
    )
    {
        FeatureId = id;
        FeatureName = name;
        RefPairsAtK = hits;
        PairsAtK = drawn;
        RefPairsTotal = known;
        PairsTotal = all;
        PValue = pValue;
        AdjustedPValue = adjusted;
        if (!IsScored)
            return;

        double share = (double)known / all;
        double smoothHits = hits + CorrAdjustNet.Enrichment.PseudoPairs * share;
        double smoothDrawn = drawn + CorrAdjustNet.Enrichment.PseudoPairs;
        bool hasBothKinds = known > 0 && known < all;
        Enrichment = known == 0 ? 1 : smoothHits / (share * smoothDrawn);
        BalancedPrecision = hasBothKinds
            ? CorrAdjustNet.Enrichment.BalancedPrecision(smoothHits, smoothDrawn, known, all)
            : 0.5;
    }

    /// <summary>The feature's id.</summary>
    public string FeatureId { get; }

    /// <summary>The feature's name.</summary>
    public string FeatureName { get; }

    /// <summary>The reference pairs among its highly ranked pairs.</summary>
    public int RefPairsAtK { get; }

    /// <summary>Its highly ranked pairs.</summary>
    public int PairsAtK { get; }

    /// <summary>The reference pairs among its eligible pairs.</summary>
    public int RefPairsTotal { get; }

    /// <summary>Its eligible pairs.</summary>
    public int PairsTotal { get; }

    /// <summary>Whether it is in enough pairs to be scored.</summary>
    public bool IsScored => !double.IsNaN(PValue);

    /// <summary>
    /// The share of reference pairs among the highly ranked, over their share among all; smoothed by five pseudo-pairs.
    /// </summary>
    public double Enrichment { get; } = double.NaN;

    /// <summary>The precision if reference and other pairs were equally common: 0.5 by chance.</summary>
    public double BalancedPrecision { get; } = double.NaN;

    /// <summary>The hypergeometric upper tail.</summary>
    public double PValue { get; }

    /// <summary>Benjamini-Hochberg, over the scored features.</summary>
    public double AdjustedPValue { get; }

    /// <summary>The name, the counts and the adjusted p-value.</summary>
    public override string ToString() =>
        IsScored
            ? Invariant(
                $"{FeatureName}: {RefPairsAtK}/{PairsAtK} top pairs known, enrichment {Enrichment:g3}, "
                    + $"padj {AdjustedPValue:g2}"
            )
            : $"{FeatureName}: not scored";
}
