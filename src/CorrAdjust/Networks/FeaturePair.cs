namespace CorrAdjustNet;

/// <summary>A row of a result that is about two features.</summary>
public abstract class FeaturePair
{
    private protected FeaturePair(PairIndex index, Link link)
    {
        Index = index;
        Link = link;
    }

    /// <summary>The first feature's id.</summary>
    public string FeatureId1 => Index.Features.Ids[Link.Feature];

    /// <summary>The other feature's id.</summary>
    public string FeatureId2 => Index.Features.Ids[Link.Partner];

    /// <summary>The first feature's name.</summary>
    public string FeatureName1 => Index.Features.Names[Link.Feature];

    /// <summary>The other feature's name.</summary>
    public string FeatureName2 => Index.Features.Names[Link.Partner];

    /// <summary>Whether it is a reference pair of some collection.</summary>
    public bool IsKnown => Index.IsKnown(Link.First, Link.Second);

    internal PairIndex Index { get; }

    internal Link Link { get; }

    /// <inheritdoc cref="CorrPair.GetFlag"/>
    public int GetFlag(string collection) => Index.MasksOf(collection).Flag(Link.First, Link.Second);

    /// <summary>The ids, names and types, as an export heads them.</summary>
    internal static PlainTable Labels(IReadOnlyList<FeaturePair> rows) =>
        new PlainTable()
            .Text("feature_id1", rows.Select(row => row.FeatureId1))
            .Text("feature_id2", rows.Select(row => row.FeatureId2))
            .Text("feature_name1", rows.Select(row => row.FeatureName1))
            .Text("feature_name2", rows.Select(row => row.FeatureName2))
            .Text("feature_type1", rows.Select(row => row.Index.Features.Types[row.Link.Feature]))
            .Text("feature_type2", rows.Select(row => row.Index.Features.Types[row.Link.Partner]));

    internal static PlainTable WithFlags(PlainTable table, PairIndex index, IReadOnlyList<FeaturePair> rows)
    {
        foreach (CollectionIndex collection in index.Collections)
        {
            table.Whole(
                collection.Name + "_flag",
                rows.Select(row => (int?)collection.Masks.Flag(row.Link.First, row.Link.Second))
            );
        }
        return table;
    }
}
