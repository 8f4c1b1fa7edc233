using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Two disjoint handfuls of features, every pair between which is eligible, and how well known each pair is.
/// </summary>
/// <param name="Rows">One handful.</param>
/// <param name="Columns">The other, of a length that whole vectors cover.</param>
/// <param name="Weights">Row by row: the number of sets that hold the pair.</param>
/// <param name="Sign">The collection's.</param>
internal sealed record Minibatch(int[] Rows, int[] Columns, float[] Weights, CorrSign Sign)
{
    public int[] Features => [.. Rows, .. Columns];
}

/// <summary>
/// Draws random minibatches from one block of a collection's pairs, at a cost that does not grow with p².
/// </summary>
internal sealed class MinibatchSource
{
    /// <summary>The most features on each side of a minibatch.</summary>
    public const int Side = 1024;
    private const int Lanes = 8;
    private const int RowsPerJob = 16;

    private readonly int[][] setsOf;
    private readonly int[] fewer;
    private readonly int[] more;
    private readonly bool isOneType;
    private readonly CorrSign sign;

    // Set s has the minibatch's columns inSets[setEnds[s − 1]..setEnds[s]].
    private readonly int[] setEnds;
    private int[] inSets = [];

    private MinibatchSource(Membership membership, int[][] setsOf, PairBlock block, Predicate<int> isUsable)
    {
        this.setsOf = setsOf;
        int[] first = Array.FindAll(block.First, isUsable);
        int[] second = block.IsOneType ? first : Array.FindAll(block.Second, isUsable);
        fewer = first.Length <= second.Length ? first : second;
        more = first.Length <= second.Length ? second : first;
        isOneType = block.IsOneType;
        sign = membership.Collection.Sign;
        Share = (double)block.Count / membership.EligiblePairs;
        setEnds = new int[membership.Collection.Sets.Count];
    }

    /// <summary>Of its collection's eligible pairs.</summary>
    public double Share { get; }

    private int RowCount => Math.Min(Side, isOneType ? more.Length - ColumnCount : fewer.Length);

    private int ColumnCount => Math.Min(Side, isOneType ? more.Length / 2 : more.Length) / Lanes * Lanes;

    /// <summary>
    /// The sources of every collection, among the features whose correlations are defined in all groups.
    /// </summary>
    public static MinibatchSource[] Of(PairIndex index, ShrunkGroup[] groups)
    {
        return [.. index.Collections.SelectMany(collection => Of(collection.Membership, IsDefined))];

        bool IsDefined(int feature) => !Array.Exists(groups, group => group.IsUndefined(feature));
    }

    /// <summary>A source for each of the collection's blocks that has enough features.</summary>
    public static IEnumerable<MinibatchSource> Of(Membership membership, Predicate<int> isUsable)
    {
        int[][] setsOf = membership.SetsOfFeatures();
        return membership
            .Blocks.Select(block => new MinibatchSource(membership, setsOf, block, isUsable))
            .Where(source => source.RowCount > 0 && source.ColumnCount > 0);
    }

    public Minibatch Draw(SeededRandom random) =>
        Draw(random, new float[RowCount * ColumnCount], new Execution { Threads = 1 });

    /// <summary>The minibatch keeps its weights in the room given, which must hold Side² numbers.</summary>
    public Minibatch Draw(SeededRandom random, float[] room, Execution execution)
    {
        random.Shuffle(more.AsSpan());
        if (!isOneType)
            random.Shuffle(fewer.AsSpan());
        var minibatch = new Minibatch(Rows: fewer[^RowCount..], Columns: more[..ColumnCount], room, sign);
        SortColumnsIntoSets(minibatch.Columns);
        execution.ForBlocks(RowCount, RowsPerJob, (start, end) =>
        {
            for (int row = start; row < end; row++)
                Weigh(minibatch.Rows[row], room.AsSpan(row * ColumnCount, ColumnCount));
        });
        return minibatch;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortColumnsIntoSets(int[] columns)
    {
        Array.Clear(setEnds);
        foreach (int feature in columns)
        {
            foreach (int set in setsOf[feature])
                setEnds[set]++;
        }

        // Each set's end begins at its start, and moves up as it is filled.
        int total = 0;
        foreach (ref int end in setEnds.AsSpan())
        {
            int size = end;
            end = total;
            total += size;
        }

        if (inSets.Length < total)
            inSets = new int[2 * total];
        for (int column = 0; column < columns.Length; column++)
        {
            foreach (int set in setsOf[columns[column]])
                inSets[setEnds[set]++] = column;
        }
    }

    /// <summary>A pair that many sets hold is more surely a real one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int feature, Span<float> weights)
    {
        weights.Clear();
        foreach (int set in setsOf[feature])
        {
            int start = set == 0 ? 0 : setEnds[set - 1];
            foreach (int column in inSets.AsSpan(start..setEnds[set]))
                weights[column]++;
        }
    }
}
