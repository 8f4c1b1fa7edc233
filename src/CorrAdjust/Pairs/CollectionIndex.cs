namespace CorrAdjustNet;

/// <summary>A collection laid over the features: which pairs count, and which features are scored.</summary>
public sealed class CollectionIndex
{
    private readonly long[] highCorrPairs;
    private Chances? chances;

    internal CollectionIndex(PairPlan plan, Membership membership, int minPairs, bool adapts, Execution execution)
    {
        Membership = membership;
        Masks = new PairMasks(plan, membership, execution);
        Sample = PairSample.Draw(membership, plan.Layout);

        int[] training = Masks.Eligible[(int)PairSubset.Training];
        int[] validation = Masks.Eligible[(int)PairSubset.Validation];
        int[] fewest = [.. training.Zip(validation, Math.Min)];
        if (adapts && fewest.Max() < minPairs)
            minPairs = Math.Max(1, fewest.Max() / 2);
        ScoringFeaturesMask = Array.ConvertAll(fewest, pairs => pairs >= minPairs).AsReadOnly();
        Scored = [.. Enumerable.Range(0, fewest.Length).Where(j => ScoringFeaturesMask[j])];

        EligiblePairs = Array.ConvertAll(Masks.Eligible, PairsFromTotals);
        long eligible = EligiblePairs[(int)PairSubset.All];
        long top = (long)(eligible * HighCorrFrac);
        highCorrPairs = Array.ConvertAll(EligiblePairs, inSubset => (long)((Int128)top * inSubset / eligible));

        long known = PairsFromTotals(Masks.Reference[(int)PairSubset.All]);
        int matched = membership.Covered.Count(covered => covered);
        Coverage = new CollectionCoverage(Name, fewest.Length, matched, eligible, known, Scored.Length);
        RefuseIfUnscorable(plan.Features, minPairs, fewest.Max());

        static long PairsFromTotals(int[] totals) => totals.Sum(total => (long)total) / 2;
    }

    /// <summary>The collection's name.</summary>
    public string Name => Membership.Collection.Name;

    /// <summary>Which correlations rank highest.</summary>
    public CorrSign Sign => Membership.Collection.Sign;

    /// <summary>The share of eligible pairs that are highly ranked.</summary>
    public double HighCorrFrac => Membership.Collection.HighCorrFrac;

    /// <summary>How many features and pairs the collection reaches.</summary>
    public CollectionCoverage Coverage { get; }

    /// <summary>For each feature, whether it is in enough pairs to be scored.</summary>
    public IReadOnlyList<bool> ScoringFeaturesMask { get; }

    internal Membership Membership { get; }

    internal PairMasks Masks { get; }

    internal PairSample Sample { get; }

    internal int[] Scored { get; }

    /// <summary>E, by subset.</summary>
    internal long[] EligiblePairs { get; }

    /// <summary>K: how many of the subset's pairs are highly ranked.</summary>
    public long GetHighCorrPairs(PairSubset subset) => highCorrPairs[(int)subset];

    /// <summary>For each feature, the number of the subset's reference pairs it is in.</summary>
    public int[] GetFeaturesTotalPos(PairSubset subset) => [.. Masks.Reference[(int)subset]];

    /// <summary>For each feature, the number of the subset's other eligible pairs it is in.</summary>
    public int[] GetFeaturesTotalNeg(PairSubset subset) =>
        [.. Masks.Eligible[(int)subset].Zip(Masks.Reference[(int)subset], (all, known) => all - known)];

    /// <summary>
    /// Builds, for each pair in upper-triangle row order: 1 for a reference pair, 0 for another eligible pair, −1
    /// otherwise.
    /// </summary>
    public sbyte[] GetMask() => PerPair(Masks.Flag);

    /// <summary>
    /// Builds, for each pair in upper-triangle row order: 0 for training, 1 for validation, −1 if not eligible.
    /// </summary>
    public sbyte[] GetTrainValMask() =>
        PerPair((first, second) => Masks.TrainVal(first, second, Masks.Flag(first, second)));

    /// <summary>Solved when first needed. Two threads that race find the same.</summary>
    internal Chances Chances(Execution execution) =>
        chances ??= new Chances(Membership, Masks.Reference[(int)PairSubset.All], execution);

    private sbyte[] PerPair(Func<int, int, int> value)
    {
        int features = ScoringFeaturesMask.Count;
        int at = 0;
        sbyte[] values = new sbyte[Pairs.FlatLength(features)];
        for (int first = 0; first < features; first++)
        {
            for (int second = first + 1; second < features; second++)
                values[at++] = (sbyte)value(first, second);
        }

        return values;
    }

    private void RefuseIfUnscorable(FeatureAnnotation features, int minPairs, int mostPairs)
    {
        string place =
            $"The collection {Wording.Quote(Name)} ({Coverage.FeaturesMatched} of {features.Count} features matched)";
        if (Coverage.ReferencePairs == 0)
        {
            string remedy = Membership.LikelyCause(features) ?? "Check the features' names and feature_pair_types.";
            throw new CorrAdjustException(
                $"{place} has no reference pair: no set holds two features of an allowed pair type. {remedy}"
            );
        }

        if (Coverage.ReferencePairs == Coverage.EligiblePairs)
        {
            throw new CorrAdjustException(
                $"{place} has no non-reference pair: every eligible pair shares a set, so none can stand out. "
                    + $"Remove the sets that hold nearly every feature."
            );
        }

        if (Scored.Length == 0)
        {
            throw new CorrAdjustException(
                $"{place} has no feature to score: none is in {minPairs:N0} training and {minPairs:N0} "
                    + $"validation pairs; "
                    + $"the most is {mostPairs:N0}. Lower {Option("MinPairsToScore")}, or use a larger collection. "
                    + $"{Membership.LikelyCause(features)}"
            );
        }

        if (highCorrPairs.Contains(0))
        {
            throw new CorrAdjustException(
                $"{place} has {Coverage.EligiblePairs:N0} eligible pairs, "
                    + $"so a high_corr_frac of {HighCorrFrac} leaves no highly ranked training or validation pair. "
                    + $"Raise high_corr_frac (HighCorrFrac)."
            );
        }
    }

    /// <summary>The coverage.</summary>
    public override string ToString() => Coverage.ToString();
}
