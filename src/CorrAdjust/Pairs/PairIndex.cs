namespace CorrAdjustNet;

/// <summary>
/// Every collection laid over one set of features. It does not depend on the data, and any thread may read it.
/// </summary>
internal sealed class PairIndex
{
    private const int RowsTogether = 3;
    private readonly int[][] tilesBySubset;
    private readonly CorrAdjustOptions options;

    public PairIndex(PairPlan plan, CorrAdjustOptions options, Execution execution)
    {
        Plan = plan;
        this.options = options;
        Collections = execution.Map(plan.Memberships, membership => new CollectionIndex(
            plan,
            membership,
            options.MinPairsToScore,
            options is { AdaptsMinPairs: true, AsPublished: false },
            execution
        ));

        int[] used = [.. Enumerable.Range(0, Layout.Tiles.Length).Where(HasEligiblePairs)];
        Array.Sort(Array.ConvertAll(used, VisitingOrder), used);
        tilesBySubset = Array.ConvertAll(Enum.GetValues<PairSubset>(), subset =>
            Array.FindAll(used, tile => subset == PairSubset.All || plan.SubsetOf(tile) == subset)
        );
    }

    public PairPlan Plan { get; }

    public TileLayout Layout => Plan.Layout;

    public FeatureAnnotation Features => Plan.Features;

    public ScoreMetric Metric => options.Metric;

    public CollectionIndex[] Collections { get; }

    public PairSample[] Samples => Array.ConvertAll(Collections, collection => collection.Sample);

    /// <summary>The tiles with eligible pairs of a subset.</summary>
    public int[] TilesOf(PairSubset subset) => tilesBySubset[(int)subset];

    /// <summary>Whether any collection has the pair as a reference pair; first &lt; second.</summary>
    public bool IsKnown(int first, int second)
    {
        foreach (CollectionIndex collection in Collections)
        {
            if (collection.Masks.Flag(first, second) == 1)
                return true;
        }

        return false;
    }

    public PairMasks MasksOf(string collection) =>
        Array.Find(Collections, each => each.Name == collection)?.Masks
        ?? throw new ArgumentException($"There is no collection {Wording.Quote(collection)}.", nameof(collection));

    /// <summary>A value for each collection, under its name.</summary>
    public OrderedDictionary<string, T> ByName<T>(IEnumerable<T> values) =>
        new(Collections.Zip(values, (collection, value) => KeyValuePair.Create(collection.Name, value)));

    /// <summary>The index as if the sets named only some features, which are about the given share of all.</summary>
    public PairIndex Among(bool[] kept, double share, Execution execution)
    {
        // A feature has fewer partners there, and with some luck fewer still.
        int minPairs = Math.Max(1, (int)(0.8 * share * options.MinPairsToScore));
        bool[] stillKept = [.. kept.Select((isKept, feature) => isKept && Layout.SlotOf[feature] >= 0)];
        var plan = new PairPlan(Features, [.. Collections.Select(each => each.Membership.Collection)], stillKept);
        return new PairIndex(
            plan,
            options with
            {
                MinPairsToScore = minPairs,
                AdaptsMinPairs = options.AdaptsMinPairs,
            },
            execution
        );
    }

    private bool HasEligiblePairs(int tile) => Array.Exists(Collections, each => each.Masks.HasEligiblePairs(tile));

    /// <summary>
    /// A few rows at a time: their bands stay in cache, and each column band is fetched once for all.
    /// </summary>
    private long VisitingOrder(int tile)
    {
        var (row, column) = Layout.Tiles[tile];
        long step = (long)(row / RowsTogether) * Layout.Bands.Length + column;
        return step * RowsTogether + row % RowsTogether;
    }
}
