using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The covered features of two types that may pair, or of one type that pairs with itself.</summary>
internal sealed record PairBlock(int[] First, int[] Second, bool IsOneType)
{
    public long Count => IsOneType ? Pairs.Count(First.Length) : (long)First.Length * Second.Length;
}

/// <summary>Which features a collection's sets name.</summary>
internal sealed class Membership
{
    public Membership(ReferenceCollection collection, FeatureAnnotation features, Dictionary<string, int[]> byName)
    {
        Collection = collection;
        Types = new PairTypes(collection.FeaturePairTypes, features, Subject);
        FeaturesNamed = Array.ConvertAll(collection.Sets.Names, name => byName.GetValueOrDefault(name, []));
        Covered = new bool[features.Count];
        foreach (int feature in FeaturesNamed.SelectMany(named => named))
            Covered[feature] = true;

        CoveredByType =
        [
            .. features
                .RowsByType()
                .Select(rows => Array.FindAll(rows, feature => Covered[feature]))
                .Where(rows => rows.Length > 0),
        ];
        Blocks = [.. AllowedBlocks(features)];
        EligiblePairs = Blocks.Sum(block => block.Count);
        if (CoveredByType.Length == 0)
            throw MatchesNothing(features);
        if (EligiblePairs == 0)
            throw HasNoPair(features);
    }

    public ReferenceCollection Collection { get; }

    public PairTypes Types { get; }

    public bool[] Covered { get; }

    /// <summary>By name in the sets: the features that carry it.</summary>
    public int[][] FeaturesNamed { get; }

    /// <summary>The covered features of each type that has any.</summary>
    public int[][] CoveredByType { get; }

    public PairBlock[] Blocks { get; }

    public long EligiblePairs { get; }

    private string Subject => $"The collection {Wording.Quote(Collection.Name)}";

    /// <summary>A guess at why some names do not match; null if there is none.</summary>
    public string? LikelyCause(FeatureAnnotation features)
    {
        string[] ofFeatures = [.. features.Names.Where((name, feature) => !Covered[feature] && name.Length > 0)];
        string[] ofSets = [.. Collection.Sets.Names.Where((_, name) => FeaturesNamed[name].Length == 0)];
        return IdMismatch.LikelyCause(ofFeatures, ofSets);
    }

    /// <summary>The slots of a set's members, perhaps with repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendSlots(int set, int[] slotOf, List<int> slots)
    {
        foreach (int name in Collection.Sets[set])
        {
            foreach (int feature in FeaturesNamed[name])
            {
                if (slotOf[feature] >= 0)
                    slots.Add(slotOf[feature]);
            }
        }
    }

    /// <summary>For each feature, the sets that hold it, each once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[][] SetsOfFeatures()
    {
        List<int>[] setsOf = Array.ConvertAll(Covered, _ => new List<int>());
        for (int set = 0; set < Collection.Sets.Count; set++)
        {
            foreach (int name in Collection.Sets[set])
            {
                foreach (int feature in FeaturesNamed[name])
                {
                    bool isRepeat = setsOf[feature] is [.., int last] && last == set;
                    if (!isRepeat)
                        setsOf[feature].Add(set);
                }
            }
        }

        return Array.ConvertAll(setsOf, sets => sets.ToArray());
    }

    private IEnumerable<PairBlock> AllowedBlocks(FeatureAnnotation features)
    {
        for (int a = 0; a < CoveredByType.Length; a++)
        {
            for (int b = a; b < CoveredByType.Length; b++)
            {
                int[] first = CoveredByType[a];
                int[] second = CoveredByType[b];
                if (Types.Allows(features.Types[first[0]], features.Types[second[0]]))
                    yield return new PairBlock(first, second, IsOneType: a == b);
            }
        }
    }

    private CorrAdjustException MatchesNothing(FeatureAnnotation features)
    {
        string remedy = LikelyCause(features)
            ?? "Give each feature its name in the gene sets, under feature_name in the feature annotation.";
        return new(
            $"{Subject} matches no feature. "
                + $"The names in {Collection.Origin} are {Wording.Few(Collection.Sets.Names)}; "
                + $"the features' names are {Wording.Few(features.Names)}. {remedy}"
        );
    }

    private CorrAdjustException HasNoPair(FeatureAnnotation features)
    {
        IEnumerable<string> covered = CoveredByType.Select(rows =>
            Wording.Count(rows.Length, features.Types[rows[0]] + " feature")
        );
        string wanted = string.Join(", ", Collection.FeaturePairTypes ?? ["any"]);
        string remedy = LikelyCause(features) ?? "Check feature_pair_types and the features' names.";
        return new(
            $"{Subject} has no eligible pair: it covers {string.Join(" and ", covered)}, "
                + $"and asks for {wanted} pairs. {remedy}"
        );
    }
}
