using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Which features a collection's sets name.</summary>
internal sealed class Membership
{
    private readonly int[][] featuresNamed;

    public Membership(ReferenceCollection collection, FeatureAnnotation features, Dictionary<string, int[]> byName)
    {
        Collection = collection;
        Types = new PairTypes(
            collection.FeaturePairTypes,
            features,
            $"The collection {Wording.Quote(collection.Name)}"
        );
        featuresNamed = Array.ConvertAll(collection.Sets.Names, name => byName.GetValueOrDefault(name, []));
        Covered = new bool[features.Count];
        foreach (int feature in featuresNamed.SelectMany(named => named))
            Covered[feature] = true;
        int[][] byType =
        [
            .. features
                .RowsByType()
                .Select(rows => Array.FindAll(rows, j => Covered[j]))
                .Where(rows => rows.Length > 0),
        ];
        Blocks =
        [
            .. byType.SelectMany(
                (first, t) =>
                    byType
                        .Skip(t)
                        .Where(second => Types.Allows(features.Types[first[0]], features.Types[second[0]]))
                        .Select(second => (first, second))
            ),
        ];
        EligiblePairs = Blocks.Sum(PairsIn);
        if (!Covered.Contains(true))
        {
            throw new CorrAdjustException(
                $"The collection {Wording.Quote(collection.Name)} matches no feature. "
                    + $"The names in {collection.Origin} are {Wording.Few(collection.Sets.Names)}; "
                    + $"the features' names are {Wording.Few(features.Names)}. "
                    + $"{LikelyCause(features) ?? "Give each feature its name in the gene sets, under feature_name in the feature annotation."}"
            );
        }
        if (EligiblePairs == 0)
        {
            throw new CorrAdjustException(
                $"The collection {Wording.Quote(collection.Name)} has no eligible pair: "
                    + $"it covers "
                    + $"{string.Join(" and ", byType.Select(rows => Wording.Count(rows.Length, features.Types[rows[0]] + " feature")))}, "
                    + $"and asks for {string.Join(", ", collection.FeaturePairTypes ?? ["any"])} pairs. "
                    + $"{LikelyCause(features) ?? "Check feature_pair_types and the features' names."}"
            );
        }
    }

    public ReferenceCollection Collection { get; }

    public PairTypes Types { get; }

    public bool[] Covered { get; }

    /// <summary>
    /// The covered features of each allowed pair of types; the same array twice for pairs within a type.
    /// </summary>
    public (int[] First, int[] Second)[] Blocks { get; }

    public long EligiblePairs { get; }

    public static long PairsIn((int[] First, int[] Second) block) =>
        block.First == block.Second ? Pairs.Count(block.First.Length) : (long)block.First.Length * block.Second.Length;

    public string? LikelyCause(FeatureAnnotation features) =>
        IdMismatch.LikelyCause(
            [.. features.Names.Where((name, j) => !Covered[j] && name.Length > 0)],
            [.. Collection.Sets.Names.Where((_, name) => featuresNamed[name].Length == 0)]
        );

    /// <summary>The slots of a set's members, perhaps with repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendSlots(int set, int[] slotOf, List<int> slots)
    {
        foreach (int name in Collection.Sets[set])
        {
            foreach (int feature in featuresNamed[name])
            {
                if (slotOf[feature] >= 0)
                    slots.Add(slotOf[feature]);
            }
        }
    }
}
