namespace CorrAdjustNet;

/// <summary>How the correlations differ between two groups of samples.</summary>
public sealed class DiffResult
{
    internal DiffResult(string[] groups, DifferentPairs pairs, DifferentFeatures features)
    {
        Groups = groups.AsReadOnly();
        Pairs = pairs;
        Features = features;
    }

    /// <summary>The groups A and B.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>The pairs that differ most.</summary>
    public DifferentPairs Pairs { get; }

    /// <summary>The features with the most pairs that differ.</summary>
    public DifferentFeatures Features { get; }

    /// <summary>The pairs with a correlation in both groups.</summary>
    public long TestedPairs { get; internal init; }

    /// <summary>Those with an adjusted p-value of at most the level, whether listed or not.</summary>
    public long SignificantPairs { get; internal init; }

    internal double Level { get; init; }

    /// <summary>The counts.</summary>
    public override string ToString() =>
        Invariant(
            $"{SignificantPairs:N0} of {Wording.Count(TestedPairs, "pair")} differ between "
                + $"{Wording.Quote(Groups[0])} and {Wording.Quote(Groups[1])}, at an adjusted p-value of {Level}."
        );
}
