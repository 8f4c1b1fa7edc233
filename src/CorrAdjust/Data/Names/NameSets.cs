namespace CorrAdjustNet;

/// <summary>
/// Sets of names, with each name stored once: set s is Members[Starts[s]..Starts[s + 1]], indices into Names.
/// </summary>
internal sealed record NameSets(string[] Names, int[] Starts, int[] Members)
{
    // A list of pairs may have millions of sets, and no result names so small a one.
    private const int FewestLabelled = 3;

    public int Count => Starts.Length - 1;

    /// <summary>What each set is called; "" for a pair. There are none at all in a model of format 1.</summary>
    public string[] Labels { get; init; } = [];

    public string LabelOf(int set) =>
        Labels.ElementAtOrDefault(set) is { Length: > 0 } label ? label : Invariant($"set {set + 1}");

    public ReadOnlySpan<int> this[int set] => Members.AsSpan(Starts[set], Starts[set + 1] - Starts[set]);

    public bool HasSameMembers(NameSets other) =>
        Starts.SequenceEqual(other.Starts) && Members.SequenceEqual(other.Members) && Names.SequenceEqual(other.Names);

    /// <summary>Sets without labels are numbered from 1.</summary>
    public static NameSets Of(IEnumerable<IEnumerable<string>> sets, IReadOnlyList<string>? labels = null)
    {
        var builder = new Builder();
        foreach (var (n, set) in sets.Index())
            builder.AddSet(labels?[n] ?? Invariant($"set {n + 1}"), set);
        return builder.Build();
    }

    internal sealed class Builder
    {
        private readonly Dictionary<string, int> indexOf = new(StringComparer.Ordinal);
        private readonly List<string> names = [];
        private readonly List<string> labels = [];
        private readonly List<int> starts = [0];
        private readonly List<int> members = [];
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bySpan;

        public Builder() => bySpan = indexOf.GetAlternateLookup<ReadOnlySpan<char>>();

        public int MemberCount => members.Count;

        public bool NeedsLabel => members.Count - starts[^1] >= FewestLabelled;

        public void Add(string name)
        {
            if (indexOf.TryAdd(name, names.Count))
                names.Add(name);
            members.Add(indexOf[name]);
        }

        /// <summary>Makes no string for a name seen before, which nearly all are.</summary>
        public void Add(ReadOnlySpan<char> name)
        {
            if (bySpan.TryGetValue(name, out int index))
                members.Add(index);
            else
                Add(name.ToString());
        }

        public void AddSet(string label, IEnumerable<string> set)
        {
            foreach (string member in set.Where(member => !string.IsNullOrEmpty(member)))
                Add(member);
            EndSet(label);
        }

        public void EndSet(string label)
        {
            if (members.Count == starts[^1])
                return;
            labels.Add(NeedsLabel ? label : "");
            starts.Add(members.Count);
        }

        public NameSets Build() => new([.. names], [.. starts], [.. members]) { Labels = [.. labels] };
    }
}
