using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>The gene sets that two features share. Only the smallest are named, since those say the most.</summary>
internal sealed class SharedSets
{
    private const int MostNamed = 2;

    // All collections' sets are numbered together, from the smallest.
    private readonly string[] labels;
    private readonly int[][] setsOf;
    private readonly OrderedDictionary<string, bool> named = [];

    public SharedSets(Membership[] collections, int features)
    {
        var sets = collections
            .SelectMany(
                membership => Enumerable.Range(0, membership.Collection.Sets.Count),
                (membership, set) => (membership, set)
            )
            .OrderBy(each => each.membership.Collection.Sets[each.set].Length)
            .ToArray();
        labels = Array.ConvertAll(sets, each => LabelOf(each.membership.Collection, each.set));

        List<int>[] lists = [.. Enumerable.Range(0, features).Select(_ => new List<int>())];
        foreach (var (number, (membership, set)) in sets.Index())
        {
            foreach (int name in membership.Collection.Sets[set])
            {
                foreach (int feature in membership.FeaturesNamed[name])
                {
                    if (lists[feature] is not [.., int last] || last != number)
                        lists[feature].Add(number);
                }
            }
        }

        setsOf = Array.ConvertAll(lists, list => list.ToArray());
    }

    /// <summary>Of the sets that have been named so far.</summary>
    public IEnumerable<string> Names => named.Keys;

    /// <summary>How many they share, and the smallest as positions in <see cref="Names"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Count, int[] Named) Of(Link link)
    {
        var (first, second) = (setsOf[link.Feature], setsOf[link.Partner]);
        Span<int> smallest = stackalloc int[MostNamed];
        int count = 0;
        for (int a = 0, b = 0; a < first.Length && b < second.Length; )
        {
            int order = first[a] - second[b];
            if (order == 0 && count++ < MostNamed)
                named.TryAdd(labels[first[a]], true, out smallest[count - 1]);
            a += order <= 0 ? 1 : 0;
            b += order >= 0 ? 1 : 0;
        }

        return (count, [.. smallest[..Math.Min(count, MostNamed)]]);
    }

    /// <summary>A pair in a list of pairs has no name of its own.</summary>
    private static string LabelOf(ReferenceCollection collection, int set) =>
        collection.Sets.Labels.ElementAtOrDefault(set) is { Length: > 0 } label ? label : collection.Name;
}
