using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// Sets of correlations that share a term and fill at most one vector, with a tally for each collection still open.
/// </summary>
/// <param name="Sets">Their numbers, by lane.</param>
/// <param name="Term">Null for none.</param>
/// <param name="Updates">By lane.</param>
/// <param name="Tallies">Filled in before the pass.</param>
internal sealed record Batch(int[] Sets, LowRankTerm? Term, LaneUpdates Updates, Tally[] Tallies);

/// <summary>
/// One thread's scratch space, and its visit to a tile: every set of correlations is tried while the tile is in cache.
/// </summary>
internal sealed class TileWorker(int worker, PairIndex index, VectorWidth width) : IDisposable
{
    private readonly AlignedBuffer<float> scratch = new(2 * Tile.Cells);
    private readonly TallyKernel kernel = new();
    private readonly Prefetcher ahead = new();
    private readonly float[] thresholds = new float[LaneUpdates.MostLanes];
    private readonly ulong[] found = new ulong[Tile.Words];
    private readonly ulong[][] eligible = [.. index.Collections.Select(_ => new ulong[Tile.Words])];

    /// <param name="tile">Must hold an eligible pair.</param>
    /// <param name="nextTile">The one this worker will visit next, as far as is known.</param>
    /// <param name="source">Its matrix.</param>
    /// <param name="batches">Those that share a term are adjacent.</param>
    /// <param name="histograms">If given, told the source's values.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int tile, int nextTile, TileSource source, Batch[] batches, CorrHistogram[]? histograms)
    {
        TileLayout layout = index.Layout;
        var (row, column) = layout.Tiles[tile];
        int rows = layout.Bands[row].Length;
        PairSubset subset = index.Plan.SubsetOf(tile);
        ReadOnlySpan<float> plain = source.Get(tile, scratch.Slice(0, Tile.Cells));
        ReadOnlySpan<float> current = plain;
        RankKey key = FindEligible(tile);
        for (int c = 0; c < histograms?.Length; c++)
        {
            if (index.Collections[c].Masks.HasEligiblePairs(tile))
                histograms[c].Add(worker, subset, plain, eligible[c], index.Collections[c].Masks.ReferenceBits(tile));
        }

        ahead.Clear();
        ahead.Want(source.IfStored(nextTile));
        LowRankTerm? added = null;
        foreach (Batch batch in batches)
        {
            if (!FindThresholds(tile, batch))
                continue;
            if (!ReferenceEquals(batch.Term, added))
            {
                added = batch.Term;
                if (added is not null)
                {
                    GramKernel.Multiply(
                        width,
                        added.Panel,
                        row,
                        column,
                        rows,
                        plain,
                        scratch.Slice(Tile.Cells, Tile.Cells)
                    );
                }
                current = added is null ? plain : scratch.Slice(Tile.Cells, Tile.Cells);
            }

            ScanKernel.Find(width, current, rows, batch.Updates.Updates, row, column, key, thresholds, found, ahead);
            foreach (Tally tally in batch.Tallies)
            {
                CollectionIndex collection = index.Collections[tally.Collection];
                if (!collection.Masks.HasEligiblePairs(tile))
                    continue;
                kernel.Count(
                    batch.Updates.Width,
                    current,
                    found,
                    eligible[tally.Collection],
                    collection.Masks.ReferenceBits(tile),
                    collection.Sign.Key(),
                    tally.Brackets,
                    Edge(batch, tally, subset, row),
                    Edge(batch, tally, subset, column)
                );
                for (int lane = 0; lane < batch.Sets.Length; lane++)
                    tally.Contenders(worker, subset, lane).Add(kernel.Contenders(lane));
            }
        }
    }

    public void Dispose()
    {
        scratch.Dispose();
        kernel.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TileEdge Edge(Batch batch, Tally tally, PairSubset subset, int band) =>
        new(
            batch.Updates.Band(band),
            index.Layout.FeatureAt.AsSpan(band * Tile.Side),
            tally.Counts(worker, subset, band)
        );

    /// <summary>
    /// Each lane's lowest bracket among the collections that have pairs in the tile; false if none has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindThresholds(int tile, Batch batch)
    {
        bool any = false;
        foreach (Tally tally in batch.Tallies)
        {
            if (!index.Collections[tally.Collection].Masks.HasEligiblePairs(tile))
                continue;
            for (int lane = 0; lane < batch.Sets.Length; lane++)
            {
                thresholds[lane] = Math.Min(
                    any ? thresholds[lane] : float.MaxValue,
                    RankKey.KeyOf(tally.Brackets[lane].Low)
                );
            }
            any = true;
        }

        return any;
    }

    /// <summary>Returns a key that is at least each collection's own, so that one scan serves them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RankKey FindEligible(int tile)
    {
        CorrSign? sign = null;
        for (int c = 0; c < eligible.Length; c++)
        {
            CollectionIndex collection = index.Collections[c];
            if (!collection.Masks.HasEligiblePairs(tile))
                continue;
            collection.Masks.EligibleBits(tile, eligible[c]);
            sign = sign is null || sign == collection.Sign ? collection.Sign : CorrSign.Absolute;
        }

        return sign.GetValueOrDefault().Key();
    }
}
