using System.Runtime.CompilerServices;
using System.Text;

namespace CorrAdjustNet;

/// <summary>
/// Sets of names, with each name stored once: set s is Members[Starts[s]..Starts[s + 1]], indices into Names.
/// </summary>
internal sealed record NameSets(string[] Names, int[] Starts, int[] Members)
{
    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int set] => Members.AsSpan(Starts[set], Starts[set + 1] - Starts[set]);

    public static NameSets Of(IEnumerable<IEnumerable<string>> sets)
    {
        var builder = new Builder();
        foreach (IEnumerable<string> set in sets)
            builder.AddSet(set);
        return builder.Build();
    }

    internal sealed class Builder
    {
        private readonly Dictionary<string, int> indexOf = new(StringComparer.Ordinal);
        private readonly List<string> names = [];
        private readonly List<int> starts = [0];
        private readonly List<int> members = [];
        private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bySpan;
        private readonly char[] scratch = new char[64];

        public Builder() => bySpan = indexOf.GetAlternateLookup<ReadOnlySpan<char>>();

        public int MemberCount => members.Count;

        public void Add(string name)
        {
            if (indexOf.TryAdd(name, names.Count))
                names.Add(name);
            members.Add(indexOf[name]);
        }

        /// <summary>Makes no string for a name seen before, which nearly all are.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<byte> name)
        {
            if (
                Ascii.ToUtf16(name, scratch, out int length) == System.Buffers.OperationStatus.Done
                && name[0] != '\''
                && bySpan.TryGetValue(scratch.AsSpan(0, length), out int index)
            )
            {
                members.Add(index);
            }
            else
            {
                Add(CellText.Undefuse(Row.Decode(name)));
            }
        }

        public void AddSet(IEnumerable<string> set)
        {
            foreach (string member in set.Where(member => !string.IsNullOrEmpty(member)))
                Add(member);
            EndSet();
        }

        public void EndSet()
        {
            if (members.Count > starts[^1])
                starts.Add(members.Count);
        }

        public NameSets Build() => new([.. names], [.. starts], [.. members]);
    }
}
