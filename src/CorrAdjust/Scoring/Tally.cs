using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>Each feature's highly ranked pairs.</summary>
internal readonly struct TopCounts(long[] packed)
{
    /// <summary>K_j.</summary>
    public int Drawn(int feature) => (int)packed[feature];

    /// <summary>k_j.</summary>
    public int Hits(int feature) => (int)(packed[feature] >> 32);
}

/// <summary>A growing list in recycled chunks, which neither copies nor leaves garbage.</summary>
internal sealed class ContenderList(ConcurrentStack<Contender[]> spare)
{
    public const int ChunkBytes = ChunkLength * Contender.Bytes;
    private const int ChunkLength = 4096;
    private readonly List<Contender[]> chunks = [];
    private long count;

    public IEnumerable<ArraySegment<Contender>> Segments => chunks.Select((chunk, n) => new ArraySegment<Contender>(chunk, 0, (int)Math.Min(ChunkLength, count - (long)n * ChunkLength)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Contender> items)
    {
        while (!items.IsEmpty)
        {
            int used = (int)(count % ChunkLength), fits = Math.Min(items.Length, ChunkLength - used);
            if (used == 0) chunks.Add(spare.TryPop(out Contender[]? chunk) ? chunk : new Contender[ChunkLength]);
            items[..fits].CopyTo(chunks[^1].AsSpan(used));
            items = items[fits..];
            count += fits;
        }
    }

    public void Recycle() => chunks.ForEach(spare.Push);
}

/// <summary>One pass's count of the top pairs for one set of correlations, one collection and one subset.</summary>
internal sealed class Tally(int set, int collection, PairSubset subset, Bracket bracket) : IDisposable
{
    private AlignedBuffer<long>? counts;
    private ContenderList[] contenders = [];
    private int slots;

    public int Set => set;

    public int Collection => collection;

    public PairSubset Subset => subset;

    public Bracket Bracket => bracket;

    public void Open(int slotCount, int workers, ConcurrentStack<Contender[]> spare)
    {
        (slots, counts) = (slotCount, new AlignedBuffer<long>((long)slotCount * workers));
        counts.Span.Clear();
        contenders = [.. Enumerable.Range(0, workers).Select(_ => new ContenderList(spare))];
    }

    public Span<long> Counts(int worker, int band) => counts!.Slice((long)worker * slots + band * Tile.Side, Tile.Side);

    public ContenderList Contenders(int worker) => contenders[worker];

    /// <summary>
    /// Writes each feature's counts among the top K and returns 0; or, if the bracket missed, 1 when the K-th rank is
    /// above it and −1 when below. With fewer than K defined pairs, all of those are the top.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Settle(long k, TileLayout layout, long[] packed)
    {
        Array.Clear(packed);
        long ends = 0;
        for (int worker = 0; worker < contenders.Length; worker++)
        {
            ReadOnlySpan<long> bySlot = counts!.Slice((long)worker * slots, slots);
            for (int slot = 0; slot < bySlot.Length; slot++)
            {
                packed[layout.FeatureAt[slot]] += bySlot[slot];
                ends += (int)bySlot[slot];
            }
        }

        ArraySegment<Contender>[] segments = [.. contenders.SelectMany(list => list.Segments)];
        long wanted = k - ends / 2, inside = segments.Sum(segment => (long)segment.Count);
        if (wanted < 0) return 1;
        if (wanted > inside && bracket.Low != long.MinValue) return -1;
        if (wanted > 0 && inside > 0) CountBest(segments, checked((int)inside), (int)Math.Min(wanted, inside), packed);
        return 0;
    }

    public void Dispose()
    {
        counts?.Dispose();
        foreach (ContenderList list in contenders) list.Recycle();
        contenders = [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountBest(ArraySegment<Contender>[] segments, int inside, int wanted, long[] packed)
    {
        long[] ranks = ArrayPool<long>.Shared.Rent(inside);
        int filled = 0;
        foreach (ArraySegment<Contender> segment in segments)
        {
            foreach (Contender contender in segment.AsSpan()) ranks[filled++] = contender.Rank;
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
                if (contender.Rank == cut) tied.Add(contender.Tail);
            }
        }

        tied.Sort();
        for (int n = 0; n < wanted; n++) Add(packed, cut, tied[n], 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(long[] packed, long rank, int tail, int times)
    {
        long step = ((long)(tail & 1) << 32 | 1) * times;
        packed[RankKey.FirstOf(rank)] += step;
        packed[tail >> 1] += step;
    }
}
