namespace CorrAdjustNet;

/// <summary>
/// The scores of one cleaning by group, collection and subset; NaN where not computed. It is immutable.
/// </summary>
/// <param name="groups">How many.</param>
/// <param name="collections">How many.</param>
/// <param name="values">By group, then collection, then subset.</param>
/// <param name="significant">Significant features by subset, summed over groups and collections.</param>
internal sealed class ScoreGrid(int groups, int collections, double[] values, int[]? significant = null)
{
    private const int Subsets = 3;

    public IReadOnlyList<double> Values => values;

    /// <summary>On all pairs.</summary>
    public int Significant => significant?[(int)PairSubset.All] ?? 0;

    /// <summary>On the pairs that a search does not fit to.</summary>
    public int SignificantInValidation => significant?[(int)PairSubset.Validation] ?? 0;

    public double Training => Mean(null, null, PairSubset.Training);

    public double Validation => Mean(null, null, PairSubset.Validation);

    /// <summary>A null asks for the mean: over collections within each group, then over groups.</summary>
    public double Mean(int? group, int? collection, PairSubset subset)
    {
        if (collections == 0)
            return double.NaN;
        if (group is null)
            return Enumerable.Range(0, groups).Average(each => Mean(each, collection, subset));
        if (collection is null)
            return Enumerable.Range(0, collections).Average(each => Mean(group, each, subset));
        return values[Position(group.Value, collection.Value, subset, collections)];
    }

    public SubsetScores Means(int? group = null, int? collection = null) =>
        new(subset => Mean(group, collection, subset));

    /// <summary>A copy with the other's training scores.</summary>
    public ScoreGrid WithTrainingOf(ScoreGrid other)
    {
        double[] merged = [.. values];
        for (int at = (int)PairSubset.Training; at < merged.Length; at += Subsets)
            merged[at] = other.Values[at];
        return new ScoreGrid(groups, collections, merged, significant);
    }

    private static int Position(int group, int collection, PairSubset subset, int collections) =>
        Subsets * (group * collections + collection) + (int)subset;

    /// <summary>Collects scores as they arrive, from any thread.</summary>
    internal sealed class Builder(int groups, int collections)
    {
        private readonly double[] values = [.. Enumerable.Repeat(double.NaN, Subsets * groups * collections)];
        private readonly int[] significant = new int[Subsets];

        public void Set(int group, int collection, PairSubset subset, SubsetScore score)
        {
            values[Position(group, collection, subset, collections)] = score.Value;
            Interlocked.Add(ref significant[(int)subset], score.Significant);
        }

        public ScoreGrid Build() => new(groups, collections, [.. values], [.. significant]);
    }
}
