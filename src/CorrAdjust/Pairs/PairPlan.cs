using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// The quick half of indexing: coverage and tile layout, from which a job's memory is known before any of it is spent.
/// </summary>
internal sealed class PairPlan
{
    public PairPlan(FeatureAnnotation features, IReadOnlyList<ReferenceCollection> collections)
    {
        Features = features;
        Grouping names = Grouping.Of(features.Names);
        Grouping types = Grouping.Of(features.Types);
        var byName = names.Names.Zip(names.Rows).ToDictionary();
        Memberships = [.. collections.Select(collection => new Membership(collection, features, byName))];

        // Features that pair alike share a class. Splitting each class by index mod 4 makes every tile all training or
        // all validation.
        string[] typeKeys = Array.ConvertAll(types.Names, type =>
            string.Join('\n', Memberships.Select(membership => membership.Types.KeyOf(type)))
        );
        int[] typeClass = Grouping.Of(typeKeys).GroupOf;
        var classes = Enumerable
            .Range(0, features.Count)
            .Where(j => Array.Exists(Memberships, membership => membership.Covered[j]))
            .GroupBy(j => 4 * typeClass[types.GroupOf[j]] + j % 4)
            .Select(members => members.ToArray());
        Layout = new TileLayout(features.Count, classes, (first, second) =>
            Array.Exists(Memberships, membership => Allows(membership, first, second))
        );
    }

    public FeatureAnnotation Features { get; }

    public Membership[] Memberships { get; }

    public TileLayout Layout { get; }

    /// <summary>The reference bits, the per-feature totals and the sampled pairs.</summary>
    public long IndexBytes =>
        Memberships.Sum(membership =>
            (long)Layout.Tiles.Length * Tile.Words * sizeof(ulong)
            + 64L * Features.Count
            + 8L * PairSample.SizeFor(membership.EligiblePairs)
            + 80L * membership.Collection.Sets.Members.Length
        );

    public bool Allows(Membership membership, int first, int second) =>
        membership.Types.Allows(Features.Types[first], Features.Types[second]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairSubset SubsetOf(int rowBand, int columnBand) =>
        Pairs.SubsetOf(Layout.Bands[rowBand][0], Layout.Bands[columnBand][0], Features.Count);

    public PairSubset SubsetOf(int tile) => SubsetOf(Layout.Tiles[tile].Row, Layout.Tiles[tile].Column);

    /// <summary>What counting the top pairs of one set of correlations takes, for all three subsets.</summary>
    public long CountingBytes(Execution execution) =>
        CountingBytes(execution.Threads, LaneUpdates.LanesOf(execution.Width));

    private long CountingBytes(int threads, int lanes) =>
        Memberships.Sum(membership =>
            2L * threads * (2L * Layout.Slots * lanes * sizeof(float) + ContenderList.ChunkBytes)
            + 3L * Layout.Slots * lanes * sizeof(float)
            + 4L * PairSample.SizeFor(membership.EligiblePairs)
            + (long)(
                (Contender.Bytes + 6)
                * membership.EligiblePairs
                * Brackets.ExpectedShare(membership.EligiblePairs, membership.Collection.HighCorrFrac)
            )
        );
}
