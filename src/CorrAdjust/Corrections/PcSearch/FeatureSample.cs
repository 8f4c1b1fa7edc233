namespace CorrAdjustNet;

/// <summary>With very many pairs, a random sample of the features ranks the candidate PCs as all of them would.</summary>
internal static class FeatureSample
{
    /// <summary>Those of 12,000 features.</summary>
    public const long UsualPairs = 72_000_000;

    /// <summary>The reference among the sample; null if it would not hold at most half of the features.</summary>
    public static PairIndex? Of(PairIndex index, long pairsWanted, int seed, Execution execution)
    {
        Membership[] collections = index.Plan.Memberships;
        int parts = (int)Math.Sqrt((double)collections.Max(each => each.EligiblePairs) / pairsWanted + 0.5);
        if (parts < 2)
            return null;

        // A small collection has no features to spare.
        Membership[] small = Array.FindAll(collections, each => each.EligiblePairs <= pairsWanted);
        bool[] drawn = new FeatureSplitter(index, parts, SeededRandom.For(seed, RandomPurpose.FeatureFolds, -1)).In(0);
        bool[] kept = [.. drawn.Select((isDrawn, feature) => isDrawn || small.Any(each => each.Covered[feature]))];
        try
        {
            return index.Among(kept, 1.0 / parts, execution);
        }
        catch (CorrAdjustException)
        {
            // A collection with very few known pairs may have none in the sample.
            return null;
        }
    }
}
