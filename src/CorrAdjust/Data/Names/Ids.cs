using System.Collections;

namespace CorrAdjustNet;

/// <summary>Distinct ids in order, with lookup.</summary>
internal sealed class Ids : IReadOnlyList<string>
{
    private readonly string[] items;
    private readonly Dictionary<string, int> positions;

    /// <param name="ids">The ids.</param>
    /// <param name="source">What holds them, for messages.</param>
    /// <param name="place">Names a position, for messages.</param>
    public Ids(IEnumerable<string> ids, string source, Func<int, string>? place = null)
    {
        items = [.. ids];
        positions = new(items.Length, StringComparer.Ordinal);
        place ??= position => Invariant($"position {position + 1}");
        for (int i = 0; i < items.Length; i++)
        {
            if (string.IsNullOrEmpty(items[i]))
            {
                throw new CorrAdjustException(
                    $"{source}, {place(i)}: the id is empty. Give it one, or remove the entry."
                );
            }
            if (!positions.TryAdd(items[i], i))
            {
                throw new CorrAdjustException(
                    $"{source}, {place(i)}: the id {Wording.Quote(items[i])} is repeated; "
                        + $"it is also at {place(positions[items[i]])}. Give each its own id, or remove one."
                );
            }
        }
    }

    public int Count => items.Length;

    public string this[int index] => items[index];

    /// <summary>−1 if absent.</summary>
    public int IndexOf(string id) => positions.TryGetValue(id, out int position) ? position : -1;

    public bool Has(string id) => positions.ContainsKey(id);

    /// <summary>The position of each wanted id, or an error that shows both sides and the likely cause.</summary>
    public int[] Locate(IReadOnlyList<string> wanted, string noun, string wantedSource, string source, string remedy)
    {
        int[] found = [.. wanted.Select(IndexOf)];
        if (!found.Contains(-1))
            return found;
        string[] missing = [.. wanted.Where(id => !Has(id))];
        string[] unused = [.. items.Except(wanted)];
        throw new CorrAdjustException(
            $"{source} lacks {missing.Length:N0} of the {Wording.Count(wanted.Count, noun)} in {wantedSource}: "
                + $"{Wording.Few(missing)}. It has {Wording.Few(unused.Length > 0 ? unused : items)}. "
                + $"{IdMismatch.LikelyCause(missing, unused) ?? remedy}"
        );
    }

    public IEnumerator<string> GetEnumerator() => ((IEnumerable<string>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
