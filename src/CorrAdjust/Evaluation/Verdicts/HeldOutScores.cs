namespace CorrAdjustNet;

/// <summary>One group and collection, before and after cleaning.</summary>
internal sealed record BeforeAndAfter(string Group, string Collection, Judgement Raw, Judgement Clean)
{
    /// <summary>Every group of the data, against every collection of the index.</summary>
    public static BeforeAndAfter[] Of(CleanedData data, PairIndex index, Execution execution)
    {
        using var scorer = new GroupScorer(index, execution);
        return [.. data.Groups.Select(name => data.Of(name, Reporter.Silent)).SelectMany(Judge)];

        IEnumerable<BeforeAndAfter> Judge(CleanedGroup group)
        {
            Judgement[] raw = scorer.Judge(group.Raw);
            Judgement[] clean = scorer.Judge(group.Clean!);
            return index.Collections.Select(
                (collection, c) => new BeforeAndAfter(group.Name, collection.Name, raw[c], clean[c])
            );
        }
    }
}

/// <summary>Raw against Clean on unseen samples and all pairs, as means over groups and collections.</summary>
/// <param name="Raw">By the model's metric.</param>
/// <param name="Clean">By the model's metric.</param>
/// <param name="RawPrecision">The share of reference pairs among the highly ranked.</param>
/// <param name="CleanPrecision">The same after cleaning.</param>
/// <param name="Significant">Features, after cleaning, in all.</param>
internal sealed record HeldOutScores(
    double Raw,
    double Clean,
    double RawPrecision,
    double CleanPrecision,
    int Significant
)
{
    public static HeldOutScores Of(IReadOnlyList<BeforeAndAfter> parts) =>
        new(
            parts.Average(part => part.Raw.Score.Value),
            parts.Average(part => part.Clean.Score.Value),
            parts.Average(part => part.Raw.Precision),
            parts.Average(part => part.Clean.Precision),
            parts.Sum(part => part.Clean.Score.Significant)
        );
}
