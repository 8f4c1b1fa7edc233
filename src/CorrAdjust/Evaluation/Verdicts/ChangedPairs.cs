namespace CorrAdjustNet;

/// <summary>A known pair whose correlation cleaning changed.</summary>
public sealed class ChangedPair
{
    private readonly FeatureAnnotation features;
    private readonly PairChange pair;

    internal ChangedPair(string collection, FeatureAnnotation features, PairChange pair)
    {
        Collection = collection;
        this.features = features;
        this.pair = pair;
    }

    /// <summary>The collection that knows the pair.</summary>
    public string Collection { get; }

    /// <summary>The id of the feature that comes first in the annotation.</summary>
    public string FeatureId1 => features.Ids[pair.First];

    /// <summary>The other feature's id.</summary>
    public string FeatureId2 => features.Ids[pair.Second];

    /// <summary>The first feature's name.</summary>
    public string FeatureName1 => features.Names[pair.First];

    /// <summary>The other feature's name.</summary>
    public string FeatureName2 => features.Names[pair.Second];

    /// <summary>Pearson's r before cleaning.</summary>
    public float CorrRaw => pair.Raw;

    /// <summary>Pearson's r after cleaning.</summary>
    public float CorrClean => pair.Clean;

    /// <summary>
    /// The change in what the collection ranks by: r, −r or |r|. It is negative for a pair that was weakened.
    /// </summary>
    public float Change => pair.Change;

    /// <summary>The names and both correlations.</summary>
    public override string ToString() =>
        Invariant($"{FeatureName1} - {FeatureName2}: Raw {CorrRaw:0.000}, Clean {CorrClean:0.000}");
}

/// <summary>
/// For each collection, the 100 known pairs that cleaning weakened most in one group, then the 100 that it strengthened
/// most: the table <c>changed_pairs.tsv</c>.
/// </summary>
public sealed class ChangedPairs : ResultTable<ChangedPair>
{
    private const int EachWay = 100;

    private ChangedPairs(string group, IEnumerable<ChangedPair> rows)
        : base(rows) => Group = group;

    /// <summary>The group of samples.</summary>
    public string Group { get; }

    internal static ChangedPairs None(string group) => new(group, []);

    internal static ChangedPairs Of(PairIndex index, CleanedGroup group, Execution execution)
    {
        using var raw = GramTiles.OfCorrelations(index.Layout, [], group.Raw, execution);
        using var clean = GramTiles.OfCorrelations(index.Layout, [], group.Clean!, execution);
        using var changes = new LargestChanges(index, clean, EachWay, execution.Threads);
        TilePass.Run(raw, TilePass.InRuns(index.TilesOf(PairSubset.All)), [changes], execution);
        return new ChangedPairs(group.Name, index.Collections.SelectMany(RowsOf));

        IEnumerable<ChangedPair> RowsOf(CollectionIndex collection, int c) =>
            changes
                .Falls(c)
                .Concat(changes.Rises(c))
                .Select(pair => new ChangedPair(collection.Name, index.Features, pair));
    }

    internal override PlainTable ToTable() =>
        new PlainTable()
            .Text("collection", this.Select(row => row.Collection))
            .Text("direction", this.Select(row => row.Change < 0 ? "weakened" : "strengthened"))
            .Text("feature_id1", this.Select(row => row.FeatureId1))
            .Text("feature_id2", this.Select(row => row.FeatureId2))
            .Text("feature_name1", this.Select(row => row.FeatureName1))
            .Text("feature_name2", this.Select(row => row.FeatureName2))
            .Number("corr_raw", this.Select(row => Math.Round(row.CorrRaw, 6)))
            .Number("corr_clean", this.Select(row => Math.Round(row.CorrClean, 6)));
}
