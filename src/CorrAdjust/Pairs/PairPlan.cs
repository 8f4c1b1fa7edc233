using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The quick half of indexing: coverage and tile layout, from which a job's memory is known before any of it is spent.
/// </summary>
internal sealed class PairPlan
{
    /// <param name="features">In pair order.</param>
    /// <param name="collections">The known pairs.</param>
    /// <param name="kept">If given, the other features are in no set.</param>
    public PairPlan(FeatureAnnotation features, IReadOnlyList<ReferenceCollection> collections, bool[]? kept = null)
    {
        Features = features;
        IReadOnlyList<string> known = kept is null
            ? features.Names
            : [.. features.Names.Select((name, j) => kept[j] ? name : "")];
        Dictionary<string, int[]> featuresByName = ByName(known);

        Memberships = [.. collections.Select(collection => new Membership(collection, features, featuresByName))];
        Layout = new TileLayout(features.Count, Classes(), AnyAllows);
    }

    public FeatureAnnotation Features { get; }

    public Membership[] Memberships { get; }

    public TileLayout Layout { get; }

    public long IndexBytes => Memberships.Sum(IndexBytesOf);

    public bool Allows(Membership membership, int first, int second) =>
        membership.Types.Allows(Features.Types[first], Features.Types[second]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairSubset SubsetOf(int rowBand, int columnBand) =>
        Pairs.SubsetOf(Layout.Bands[rowBand][0], Layout.Bands[columnBand][0], Features.Count);

    public PairSubset SubsetOf(int tile) => SubsetOf(Layout.Tiles[tile].Row, Layout.Tiles[tile].Column);

    /// <summary>
    /// Covered features that pair alike share a class. Splitting each class by index mod 4 makes every tile all
    /// training or all validation.
    /// </summary>
    private IEnumerable<int[]> Classes()
    {
        Grouping types = Grouping.Of(Features.Types);
        int[] classOfType = Grouping.Of(types.Names.Select(PartnersOf)).GroupOf;
        return Enumerable
            .Range(0, Features.Count)
            .Where(IsCovered)
            .GroupBy(feature => 4 * classOfType[types.GroupOf[feature]] + feature % 4)
            .Select(members => members.ToArray());

        string PartnersOf(string type) => string.Join('\n', Memberships.Select(each => each.Types.KeyOf(type)));

        bool IsCovered(int feature) => Array.Exists(Memberships, each => each.Covered[feature]);
    }

    private bool AnyAllows(int first, int second) => Array.Exists(Memberships, each => Allows(each, first, second));

    private long IndexBytesOf(Membership membership)
    {
        long referenceBits = (long)Layout.Tiles.Length * Tile.Words * sizeof(ulong);
        long totals = 64L * Features.Count;
        long sample = 8L * PairSample.SizeFor(membership.EligiblePairs);
        long setBitmaps = 80L * membership.Collection.Sets.Members.Length;
        return referenceBits + totals + sample + setBitmaps;
    }

    /// <summary>A feature with several names is found under each of them.</summary>
    private static Dictionary<string, int[]> ByName(IReadOnlyList<string> names)
    {
        Grouping namesakes = Grouping.Of(names);
        Dictionary<string, int[]> byName = [];
        for (int n = 0; n < namesakes.Count; n++)
        {
            string name = namesakes.Names[n];
            Add(name, namesakes.Rows[n]);
            if (Spellings.HasSeveral(name))
                Array.ForEach(Spellings.Names(name), each => Add(each, namesakes.Rows[n]));
        }

        return byName;

        void Add(string name, int[] features) =>
            byName[name] = byName.TryGetValue(name, out int[]? others) ? [.. others.Union(features)] : features;
    }
}
