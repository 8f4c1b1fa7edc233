using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// One pass's count of the top pairs, for one collection and a batch of correlation sets. Training and validation tiles
/// are counted apart under the same brackets, so "all" is their sum.
/// </summary>
internal sealed class Tally(
    int collection,
    Bracket[] brackets,
    int lanes,
    TileLayout layout,
    int workers,
    ConcurrentStack<Contender[]> spare
) : IDisposable
{
    private readonly Part?[] parts = new Part[2 * workers];

    public int Collection => collection;

    /// <summary>By lane.</summary>
    public Bracket[] Brackets => brackets;

    public Span<float> Counts(int worker, PairSubset subset, int band) =>
        PartOf(worker, subset).Counts.Slice(2L * band * Tile.Side * lanes, 2 * Tile.Side * lanes);

    public ContenderList Contenders(int worker, PairSubset subset, int lane) => PartOf(worker, subset).Contenders[lane];

    /// <summary>
    /// Writes each feature's counts among the top K and returns 0; or, if the bracket missed, 1 when the K-th rank is
    /// above it and −1 when below. With fewer than K defined pairs, all of those are the top.
    /// </summary>
    public int Settle(int lane, PairSubset subset, long k, long[] packed)
    {
        Array.Clear(packed);
        long above = 0;
        List<ArraySegment<Contender>> segments = [];
        for (int n = 0; n < parts.Length; n++)
        {
            if (parts[n] is not { } part || (subset != PairSubset.All && n % 2 != Half(subset)))
                continue;
            above += AddCounts(part.Counts.Span[lane..], packed);
            segments.AddRange(part.Contenders[lane].Segments);
        }

        long wanted = k - above;
        long inside = segments.Sum(segment => (long)segment.Count);
        if (wanted < 0)
            return 1;
        if (wanted > inside && brackets[lane].Low != long.MinValue)
            return -1;
        if (wanted > 0 && inside > 0)
            CountBest([.. segments], checked((int)inside), (int)Math.Min(wanted, inside), packed);
        return 0;
    }

    public void Dispose()
    {
        foreach (Part part in parts.OfType<Part>())
        {
            part.Counts.Dispose();
            Array.ForEach(part.Contenders, list => list.Recycle());
        }

        Array.Clear(parts);
    }

    private static int Half(PairSubset subset) => subset == PairSubset.Training ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountBest(ArraySegment<Contender>[] segments, int inside, int wanted, long[] packed)
    {
        long[] ranks = ArrayPool<long>.Shared.Rent(inside);
        int filled = 0;
        foreach (ArraySegment<Contender> segment in segments)
        {
            foreach (Contender contender in segment.AsSpan())
                ranks[filled++] = contender.Rank;
        }

        long cut = OrderStatistics.Select(ranks.AsSpan(0, inside), inside - wanted);
        ArrayPool<long>.Shared.Return(ranks);
        List<int> tied = [];
        foreach (ArraySegment<Contender> segment in segments)
        {
            foreach (Contender contender in segment.AsSpan())
            {
                int better = contender.Rank > cut ? 1 : 0;
                Add(packed, contender.Rank, contender.Tail, better);
                wanted -= better;
                if (contender.Rank == cut)
                    tied.Add(contender.Tail);
            }
        }

        tied.Sort();
        for (int n = 0; n < wanted; n++)
            Add(packed, cut, tied[n], 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(long[] packed, long rank, int tail, int times)
    {
        long step = ((long)(tail & 1) << 32 | 1) * times;
        packed[RankKey.FirstOf(rank)] += step;
        packed[tail >> 1] += step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Part PartOf(int worker, PairSubset subset) => parts[2 * worker + Half(subset)] ??= NewPart();

    private Part NewPart()
    {
        var part = new Part(
            new AlignedBuffer<float>(2L * layout.Slots * lanes),
            Array.ConvertAll(brackets, _ => new ContenderList(spare))
        );
        part.Counts.Span.Clear();
        return part;
    }

    /// <summary>Returns the number of pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long AddCounts(ReadOnlySpan<float> counts, long[] packed)
    {
        long ends = 0;
        int[] featureAt = layout.FeatureAt;
        for (int slot = 0; slot < featureAt.Length; slot++)
        {
            long other = float.ConvertToIntegerNative<int>(counts[2 * slot * lanes]);
            long known = float.ConvertToIntegerNative<int>(counts[(2 * slot + 1) * lanes]);
            packed[featureAt[slot]] += (known << 32) + known + other;
            ends += known + other;
        }

        return ends / 2;
    }

    private sealed record Part(AlignedBuffer<float> Counts, ContenderList[] Contenders);
}
