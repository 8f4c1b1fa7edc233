namespace CorrAdjustNet;

/// <summary>How much of the data a collection reaches.</summary>
public sealed class CollectionCoverage
{
    internal CollectionCoverage(
        string collection,
        int features,
        int featuresMatched,
        long eligiblePairs,
        long referencePairs,
        int featuresScored
    )
    {
        Collection = collection;
        Features = features;
        FeaturesMatched = featuresMatched;
        EligiblePairs = eligiblePairs;
        ReferencePairs = referencePairs;
        FeaturesScored = featuresScored;
    }

    /// <summary>The collection's name.</summary>
    public string Collection { get; }

    /// <summary>All features.</summary>
    public int Features { get; }

    /// <summary>The features whose name is in some set.</summary>
    public int FeaturesMatched { get; }

    /// <summary>The pairs of matched features that have an allowed pair type.</summary>
    public long EligiblePairs { get; }

    /// <summary>The eligible pairs that share a set.</summary>
    public long ReferencePairs { get; }

    /// <summary>The features in enough pairs to be scored.</summary>
    public int FeaturesScored { get; }

    /// <summary>The figures in one line.</summary>
    public override string ToString() =>
        Invariant(
            $"{Wording.Printable(Collection)}: {FeaturesMatched:N0} of {Features:N0} features matched, "
                + $"{EligiblePairs:N0} eligible pairs, {ReferencePairs:N0} reference pairs, "
                + $"{FeaturesScored:N0} features scored."
        );
}
