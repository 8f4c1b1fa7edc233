using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>One thread's scratch space, and its visit to a tile: every set of correlations is tried while the tile is in cache.</summary>
internal sealed class TileWorker(int worker, PairIndex index, VectorWidth width) : IDisposable
{
    private readonly AlignedBuffer<float> scratch = new(2 * Tile.Cells);
    private readonly int[] cells = new int[ScanKernel.Capacity];
    private readonly float[] values = new float[ScanKernel.Capacity];
    private readonly Contender[] contenders = new Contender[ScanKernel.Capacity];
    private readonly ulong[] wanted = new ulong[Tile.Words];
    private readonly ulong[][] eligible = [.. index.Collections.Select(_ => new ulong[Tile.Words])];

    /// <param name="tile">Must hold an eligible pair.</param>
    /// <param name="source">Its matrix.</param>
    /// <param name="sets">Those that share a term are adjacent.</param>
    /// <param name="tallies">By set.</param>
    /// <param name="histograms">If given, told the source's values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int tile, TileSource source, IReadOnlyList<CorrelationSet> sets, Tally[][] tallies, CorrHistogram[]? histograms)
    {
        TileLayout layout = index.Layout;
        var (row, column) = layout.Tiles[tile];
        int rows = layout.Bands[row].Length;
        PairSubset subset = index.Plan.SubsetOf(tile);
        ReadOnlySpan<float> plain = source.Get(tile, scratch.Slice(0, Tile.Cells)), current = plain;
        RankKey key = FindEligible(tile);
        for (int c = 0; c < histograms?.Length; c++)
        {
            if (index.Collections[c].Masks.ReferenceBits(tile) is { } reference) histograms[c].Add(worker, subset, plain, eligible[c], reference);
        }

        LowRankTerm? added = null;
        for (int s = 0; s < sets.Count; s++)
        {
            long lowest = long.MaxValue;
            foreach (Tally tally in tallies[s]) lowest = Concerns(tally, tile, subset) ? Math.Min(lowest, tally.Bracket.Low) : lowest;
            if (lowest == long.MaxValue) continue;
            CorrelationSet set = sets[s];
            if (set.Term != added)
            {
                added = set.Term;
                if (added is not null) GramKernel.Multiply(width, added.Panel, row, column, rows, plain, scratch.Slice(Tile.Cells, Tile.Cells));
                current = added is null ? plain : scratch.Slice(Tile.Cells, Tile.Cells);
            }

            int found = ScanKernel.Find(width, current, rows, set.Band(row), set.Band(column), wanted, key, RankKey.KeyOf(lowest), cells, values);
            foreach (Tally tally in tallies[s])
            {
                if (!Concerns(tally, tile, subset)) continue;
                CollectionIndex collection = index.Collections[tally.Collection];
                int kept = TallyKernel.Count(
                    cells.AsSpan(0, found), values, eligible[tally.Collection], collection.Masks.ReferenceBits(tile), collection.Sign.Key(), tally.Bracket,
                    layout.FeatureAt.AsSpan(row * Tile.Side), layout.FeatureAt.AsSpan(column * Tile.Side), tally.Counts(worker, row), tally.Counts(worker, column), contenders);
                tally.Contenders(worker).Add(contenders.AsSpan(0, kept));
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Concerns(Tally tally, int tile, PairSubset subset) =>
        (tally.Subset == PairSubset.All || tally.Subset == subset) && index.Collections[tally.Collection].Masks.ReferenceBits(tile) is not null;

    /// <summary>Returns a key that is at least each collection's own, so that one scan serves them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RankKey FindEligible(int tile)
    {
        CorrSign? sign = null;
        Array.Clear(wanted);
        for (int c = 0; c < eligible.Length; c++)
        {
            CollectionIndex collection = index.Collections[c];
            if (collection.Masks.ReferenceBits(tile) is null) continue;
            collection.Masks.EligibleBits(tile, eligible[c]);
            for (int word = 0; word < wanted.Length; word++) wanted[word] |= eligible[c][word];
            sign = sign is null || sign == collection.Sign ? collection.Sign : CorrSign.Absolute;
        }

        return sign.GetValueOrDefault().Key();
    }
}
