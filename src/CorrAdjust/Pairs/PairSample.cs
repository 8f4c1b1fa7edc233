using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// A fixed sample of a collection's eligible pairs, as slots. It only guides the search for the K-th value.
/// </summary>
internal sealed record PairSample(int[] Rows, int[] Columns)
{
    public int Count => Rows.Length;

    /// <summary>Balances the cost of the sample against that of the pairs it leaves undecided.</summary>
    public static int SizeFor(long eligiblePairs) => (int)Math.Max(256, 0.7 * Math.Pow(eligiblePairs, 2.0 / 3));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PairSample Draw(Membership membership, TileLayout layout)
    {
        var random = new SeededRandom(0);
        double size = SizeFor(membership.EligiblePairs);
        List<int> rows = [];
        List<int> columns = [];
        foreach (PairBlock block in membership.Blocks)
        {
            var (first, second, isOneType) = block;
            int count = (int)Math.Round(size * block.Count / membership.EligiblePairs);
            for (int drawn = 0; drawn < count; drawn++)
            {
                // Walking one side in order spreads the sample evenly over features, and is kind to the cache.
                double along = (drawn + random.NextDouble()) / count;
                int a = (int)(along * first.Length) % first.Length;
                int b = isOneType ? (a + 1 + random.Next(first.Length - 1)) % first.Length : random.Next(second.Length);
                rows.Add(layout.SlotOf[Math.Min(first[a], second[b])]);
                columns.Add(layout.SlotOf[Math.Max(first[a], second[b])]);
            }
        }

        return new PairSample([.. rows], [.. columns]);
    }
}
