namespace CorrAdjustNet;

/// <summary>The reference as a fit is told it, and as it is judged: no feature is covered in both.</summary>
internal sealed record FeatureSplit(PairIndex Seen, PairIndex Unseen);

/// <summary>
/// Deals the features into folds at random, so that a fit can be judged on memberships that it never saw.
/// </summary>
internal sealed class FeatureSplitter
{
    private readonly int folds;
    private readonly int[] foldOf;

    /// <summary>Features with one name have the same memberships, so they stay together.</summary>
    public FeatureSplitter(PairIndex index, int folds, SeededRandom random)
    {
        this.folds = folds;
        FeatureAnnotation features = index.Features;
        int[][] namesakes = Namesakes(features.Names);
        random.Shuffle(namesakes.AsSpan());

        // Sorting before dealing gives each fold its share of each type's covered features.
        foldOf = new int[features.Count];
        foreach (var (turn, rows) in namesakes.OrderBy(rows => KindOf(rows[0]), StringComparer.Ordinal).Index())
        {
            foreach (int feature in rows)
                foldOf[feature] = turn % folds;
        }

        string KindOf(int feature) =>
            string.Concat(index.Collections.Select(each => each.Membership.Covered[feature] ? '1' : '0'))
            + features.Types[feature];
    }

    /// <exception cref="CorrAdjustException">A collection cannot be scored on so few features.</exception>
    public FeatureSplit Split(PairIndex index, int fold, Execution execution) =>
        new(Without(index, fold, execution), Only(index, fold, execution));

    /// <summary>By feature.</summary>
    public bool[] In(int fold) => Array.ConvertAll(foldOf, own => own == fold);

    public PairIndex Only(PairIndex index, int fold, Execution execution) =>
        index.Among(In(fold), 1.0 / folds, execution);

    public PairIndex Without(PairIndex index, int fold, Execution execution) =>
        index.Among(Array.ConvertAll(foldOf, own => own != fold), 1 - 1.0 / folds, execution);

    /// <summary>A feature with several names joins the bearers of all of them.</summary>
    public static int[][] Namesakes(IReadOnlyList<string> names)
    {
        Dictionary<string, string> joinedTo = [];
        foreach (string[] several in names.Select(Spellings.Names).Where(each => each.Length > 1))
        {
            string root = RootOf(several[0]);
            foreach (string other in several.Select(RootOf).Where(other => other != root))
                joinedTo[other] = root;
        }

        return Grouping.Of(names.Select(name => RootOf(Spellings.Names(name).FirstOrDefault(name)))).Rows;

        string RootOf(string name)
        {
            while (joinedTo.TryGetValue(name, out string? next))
                name = next;
            return name;
        }
    }
}
