using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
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
    ConcurrentStack<Contender[]> spareChunks
) : IDisposable
{
    /// <summary>With more workers, the counts are shared, so that they do not take the memory that tiles need.</summary>
    public const int MostCopies = 8;

    // By worker, each made when first needed.
    private readonly Part?[] training = new Part[workers];
    private readonly Part?[] validation = new Part[workers];

    // By half, then copy.
    private readonly BandCounts?[] copies = new BandCounts[2 * MostCopies];

    /// <summary>Whether workers must gather a tile's counts themselves, and then call <see cref="BandCounts.Add"/>.</summary>
    public bool SharesCounts => workers > MostCopies;

    public int Collection => collection;

    /// <summary>By lane.</summary>
    public Bracket[] Brackets => brackets;

    public BandCounts Counts(int worker, PairSubset subset) => PartOf(worker, subset).Counts;

    public ContenderList Contenders(int worker, PairSubset subset, int lane) => PartOf(worker, subset).Contenders[lane];

    /// <summary>
    /// Writes each feature's counts among the top K, if the bracket held. With fewer than K defined pairs, all of those
    /// are the top.
    /// </summary>
    public BracketOutcome Settle(int lane, PairSubset subset, long k, TopCounts top, out Cut cut)
    {
        top.Clear();
        cut = Cut.Above(brackets[lane].High);
        long above = 0;
        List<ArraySegment<Contender>> contenders = [];
        foreach (BandCounts counts in PartsOf(subset).Select(part => part.Counts).Distinct())
            above += AddCounts(counts.All[lane..], top);
        foreach (Part part in PartsOf(subset))
            contenders.AddRange(part.Contenders[lane].Segments);

        long wanted = k - above;
        long inside = contenders.Sum(segment => (long)segment.Count);
        bool isOpenBelow = brackets[lane].Low == long.MinValue;
        if (wanted < 0)
            return BracketOutcome.Above;
        if (wanted > inside && !isOpenBelow)
            return BracketOutcome.Below;

        int taken = (int)Math.Min(wanted, inside);
        if (taken > 0)
            cut = CountBest(contenders, checked((int)inside), taken, top);
        Debug.Assert(top.Ends == 2 * (above + taken), "Each top pair is counted for both its features.");
        return BracketOutcome.Inside;
    }

    public void Dispose()
    {
        foreach (Part part in PartsOf(PairSubset.All))
            Array.ForEach(part.Contenders, list => list.Recycle());
        Array.ForEach(copies, counts => counts?.Dispose());
        Array.Clear(copies);
        Array.Clear(training);
        Array.Clear(validation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cut CountBest(List<ArraySegment<Contender>> contenders, int inside, int wanted, TopCounts top)
    {
        long cut = RankOf(contenders, inside, wanted);
        List<int> tied = [];
        foreach (ArraySegment<Contender> segment in contenders)
        {
            foreach (Contender contender in segment.AsSpan())
            {
                int isBetter = contender.Rank > cut ? 1 : 0;
                top.Add(contender, isBetter);
                wanted -= isBetter;
                if (contender.Rank == cut)
                    tied.Add(contender.SecondAndReference);
            }
        }

        // Equal ranks share their value and first feature, so the lower second feature wins.
        Debug.Assert(wanted >= 1 && wanted <= tied.Count, "The last pair wanted is at the cut.");
        tied.Sort();
        for (int n = 0; n < wanted; n++)
            top.Add(new Contender(cut, tied[n]), 1);
        return new Cut(cut, new Contender(cut, tied[wanted - 1]).Second);
    }

    /// <summary>The rank of the contender in a 1-based place from the best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long RankOf(List<ArraySegment<Contender>> contenders, int count, int place)
    {
        long[] ranks = ArrayPool<long>.Shared.Rent(count);
        int filled = 0;
        foreach (ArraySegment<Contender> segment in contenders)
        {
            foreach (Contender contender in segment.AsSpan())
                ranks[filled++] = contender.Rank;
        }

        long rank = OrderStatistics.Select(ranks.AsSpan(0, count), count - place);
        ArrayPool<long>.Shared.Return(ranks);
        return rank;
    }

    private IEnumerable<Part> PartsOf(PairSubset subset) =>
        subset switch
        {
            PairSubset.Training => training.OfType<Part>(),
            PairSubset.Validation => validation.OfType<Part>(),
            _ => training.Concat(validation).OfType<Part>(),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Part PartOf(int worker, PairSubset subset)
    {
        Debug.Assert(subset != PairSubset.All, "A tile is all training or all validation.");
        Part?[] parts = subset == PairSubset.Training ? training : validation;
        return parts[worker] ??= NewPart(worker % MostCopies + (subset == PairSubset.Training ? 0 : MostCopies));
    }

    private Part NewPart(int copy)
    {
        BandCounts counts;
        lock (copies)
            counts = copies[copy] ??= new BandCounts(layout.Bands.Length, lanes);
        return new Part(counts, Array.ConvertAll(brackets, _ => new ContenderList(spareChunks)));
    }

    /// <summary>Adds one lane's counts, and returns the number of pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long AddCounts(ReadOnlySpan<float> counts, TopCounts top)
    {
        long ends = 0;
        int[] featureAt = layout.FeatureAt;
        for (int slot = 0; slot < featureAt.Length; slot++)
        {
            long other = float.ConvertToIntegerNative<int>(counts[2 * slot * lanes]);
            long known = float.ConvertToIntegerNative<int>(counts[(2 * slot + 1) * lanes]);
            top.Add(featureAt[slot], known + other, known);
            ends += known + other;
        }

        Debug.Assert(ends % 2 == 0, "A pair is counted in its row and in its column.");
        return ends / 2;
    }

    private sealed record Part(BandCounts Counts, ContenderList[] Contenders);
}
