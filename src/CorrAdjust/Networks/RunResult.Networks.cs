namespace CorrAdjustNet;

public sealed partial class RunResult
{
    /// <summary>The network of each group for which one could be made.</summary>
    public IReadOnlyList<NetworkResult> Networks { get; internal init; } = [];

    /// <summary>With several groups, the modules that they share, which are tested against the groups too. Otherwise null.</summary>
    public NetworkResult? SharedNetwork { get; internal init; }

    /// <summary>What was found, in a few sentences, as the report opens.</summary>
    public IReadOnlyList<string> Findings =>
        [.. new FindingsText(this).Sentences().Select(sentence => Spell(sentence, Spelling))];

    internal int FeatureCount { get; init; }

    internal bool WantsNetwork { get; init; }
}
