namespace CorrAdjustNet;

/// <summary>The scores of one residual by group, collection and subset; NaN where not computed.</summary>
internal sealed class ScoreGrid(int groups, int collections, double[] values)
{
    private int significant;

    public ScoreGrid(int groups, int collections)
        : this(groups, collections, [.. Enumerable.Repeat(double.NaN, 3 * groups * collections)]) { }

    public double[] Values => values;

    /// <summary>Significant features on all pairs, summed over groups and collections.</summary>
    public int Significant => significant;

    public double Training => Mean(null, null, PairSubset.Training);

    public double Validation => Mean(null, null, PairSubset.Validation);

    public void Set(int group, int collection, PairSubset subset, SubsetScore score)
    {
        values[3 * (group * collections + collection) + (int)subset] = score.Value;
        if (subset == PairSubset.All)
            Interlocked.Add(ref significant, score.Significant);
    }

    /// <summary>A null asks for the mean: over collections within each group, then over groups.</summary>
    public double Mean(int? group, int? collection, PairSubset subset) =>
        group is not int g ? Enumerable.Range(0, groups).Average(each => Mean(each, collection, subset))
        : collection is not int c ? Enumerable.Range(0, collections).Average(each => Mean(g, each, subset))
        : values[3 * (g * collections + c) + (int)subset];

    public SubsetScores Means(int? group, int? collection) => new(subset => Mean(group, collection, subset));

    public ScoreGrid WithTrainingOf(ScoreGrid other)
    {
        for (int at = (int)PairSubset.Training; at < values.Length; at += 3)
            values[at] = other.Values[at];
        return this;
    }
}
