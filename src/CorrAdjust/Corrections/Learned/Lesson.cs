using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Two disjoint handfuls of features, every pair between which is eligible, and how well known each pair is.
/// </summary>
/// <param name="Rows">One handful.</param>
/// <param name="Columns">The other, of a length that whole vectors cover.</param>
/// <param name="Weights">Row by row: the square root of the number of sets that hold the pair.</param>
/// <param name="Sign">The collection's.</param>
internal sealed record Lesson(int[] Rows, int[] Columns, float[] Weights, CorrSign Sign)
{
    public int[] Features => [.. Rows, .. Columns];
}

/// <summary>
/// Draws random lessons from one block of a collection's pairs, at a cost that does not grow with p².
/// </summary>
internal sealed class LessonSource
{
    /// <summary>The most features on each side of a lesson.</summary>
    public const int Side = 1024;
    private const int Lanes = 8;
    private const int NoLink = -1;

    private readonly int[][] setsOf;
    private readonly int[] fewer;
    private readonly int[] more;
    private readonly bool isOneType;
    private readonly CorrSign sign;

    // Each set's members among a lesson's columns, as a linked list.
    private readonly int[] firstLink;
    private readonly List<(int Column, int Next)> links = [];

    private LessonSource(Membership membership, int[][] setsOf, PairBlock block, Predicate<int> isUsable)
    {
        this.setsOf = setsOf;
        int[] first = Array.FindAll(block.First, isUsable);
        int[] second = block.IsOneType ? first : Array.FindAll(block.Second, isUsable);
        fewer = first.Length <= second.Length ? first : second;
        more = first.Length <= second.Length ? second : first;
        isOneType = block.IsOneType;
        sign = membership.Collection.Sign;
        Share = (double)block.Count / membership.EligiblePairs;
        firstLink = new int[membership.Collection.Sets.Count];
    }

    /// <summary>Of its collection's eligible pairs.</summary>
    public double Share { get; }

    private int RowCount => Math.Min(Side, isOneType ? more.Length - ColumnCount : fewer.Length);

    private int ColumnCount => Math.Min(Side, isOneType ? more.Length / 2 : more.Length) / Lanes * Lanes;

    /// <summary>
    /// The sources of every collection, among the features whose correlations are defined in all groups.
    /// </summary>
    public static LessonSource[] Of(PairIndex index, ShrunkGroup[] groups)
    {
        return [.. index.Collections.SelectMany(collection => Of(collection.Membership, IsDefined))];

        bool IsDefined(int feature) => !Array.Exists(groups, group => group.IsUndefined(feature));
    }

    /// <summary>A source for each of the collection's blocks that has enough features.</summary>
    public static IEnumerable<LessonSource> Of(Membership membership, Predicate<int> isUsable)
    {
        int[][] setsOf = membership.SetsOfFeatures();
        return membership
            .Blocks.Select(block => new LessonSource(membership, setsOf, block, isUsable))
            .Where(source => source.RowCount > 0 && source.ColumnCount > 0);
    }

    public Lesson Draw(SeededRandom random) => Draw(random, new float[RowCount * ColumnCount]);

    /// <summary>The lesson keeps its weights in the room given, which must hold Side² numbers.</summary>
    public Lesson Draw(SeededRandom random, float[] room)
    {
        random.Shuffle(more.AsSpan());
        if (!isOneType)
            random.Shuffle(fewer.AsSpan());
        var lesson = new Lesson(Rows: fewer[^RowCount..], Columns: more[..ColumnCount], room, sign);
        LinkColumns(lesson.Columns);
        for (int row = 0; row < lesson.Rows.Length; row++)
            Weigh(lesson.Rows[row], room.AsSpan(row * ColumnCount, ColumnCount));
        return lesson;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LinkColumns(int[] columns)
    {
        Array.Fill(firstLink, NoLink);
        links.Clear();
        for (int column = 0; column < columns.Length; column++)
        {
            foreach (int set in setsOf[columns[column]])
            {
                links.Add((column, firstLink[set]));
                firstLink[set] = links.Count - 1;
            }
        }
    }

    /// <summary>A pair that many sets hold is more surely a real one, but each further set says less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int feature, Span<float> weights)
    {
        weights.Clear();
        foreach (int set in setsOf[feature])
        {
            for (int link = firstLink[set]; link != NoLink; link = links[link].Next)
                weights[links[link].Column]++;
        }

        System.Numerics.Tensors.TensorPrimitives.Sqrt(weights, weights);
    }
}
