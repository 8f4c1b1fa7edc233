namespace CorrAdjustNet;

/// <summary>
/// Random subsets of a group's samples. The samples are dealt into blocks, with each subject in one, and a resample
/// leaves out 30% of the blocks. So the products of each block serve all resamples.
/// </summary>
/// <param name="Blocks">Positions among the group's rows.</param>
/// <param name="LeftOut">For each resample, its missing blocks.</param>
internal sealed record Resamples(int[][] Blocks, int[][] LeftOut)
{
    public const int Usual = 20;
    public const int Most = 1000;
    public const int MostBlocks = 20;
    public const double ShareLeftOut = 0.3;

    // Fewer subjects have too few subsets, so their samples are drawn one by one.
    private const int FewestSubjects = 3;

    public int Count => LeftOut.Length;

    public static Resamples Of(GroupData group, int count, SeededRandom random)
    {
        int[][] units = group.Subjects is { Count: >= FewestSubjects } subjects
            ? [.. subjects.Rows]
            : [.. Enumerable.Range(0, group.Depth).Select(row => new[] { row })];
        random.Shuffle(units.AsSpan());
        int[][] blocks =
        [
            .. units
                .Index()
                .GroupBy(unit => unit.Index % MostBlocks, (_, dealt) => dealt.SelectMany(unit => unit.Item).ToArray()),
        ];
        return new Resamples(blocks, Draw(blocks.Length, count, random));
    }

    /// <summary>Positions among the group's rows.</summary>
    public int[] RowsOf(int resample) =>
        [.. Blocks.Where((_, block) => !LeftOut[resample].Contains(block)).SelectMany(rows => rows)];

    /// <summary>Every block is left out about equally often, which leaves less to luck.</summary>
    private static int[][] Draw(int blocks, int count, SeededRandom random)
    {
        int missing = Math.Max(1, (int)Math.Round(ShareLeftOut * blocks));
        int[] order = [.. Enumerable.Range(0, blocks)];
        int[] timesLeftOut = new int[blocks];
        int[][] leftOut = new int[count][];
        for (int resample = 0; resample < count; resample++)
        {
            random.Shuffle(order.AsSpan());
            leftOut[resample] = [.. order.OrderBy(block => timesLeftOut[block]).Take(missing)];
            foreach (int block in leftOut[resample])
                timesLeftOut[block]++;
        }

        return leftOut;
    }
}
