using System.Runtime.CompilerServices;

namespace CorrAdjustNet;

/// <summary>
/// One thread's scratch space, and its visit to a tile: every set of correlations is tried while the tile is in cache.
/// </summary>
internal sealed class TileWorker(PairIndex index, VectorWidth width) : IDisposable
{
    private readonly AlignedBuffer<float> withTerm = new(Tile.Cells);
    private readonly AlignedBuffer<float> gathered = new(4 * Tile.Side * LaneUpdates.MostLanes);
    private readonly TallyKernel kernel = new();
    private readonly Prefetcher ahead = new();
    private readonly float[] thresholds = new float[LaneUpdates.MostLanes];
    private readonly ulong[] found = new ulong[Tile.Words];
    private readonly ulong[][] eligible = Jagged.New<ulong>(index.Collections.Length, Tile.Words);

    /// <summary>Batches that share a term should be adjacent, so that it is added once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(in TileVisit visit, Batch[] batches)
    {
        var (row, column) = index.Layout.Tiles[visit.Tile];
        var place = new TilePlace(row, column, index.Layout.RowsOf(visit.Tile));
        RankKey key = FindEligible(visit.Tile);
        ahead.Aim(visit.NextValues);

        ReadOnlySpan<float> values = visit.Values;
        LowRankTerm? added = null;
        foreach (Batch batch in batches)
        {
            if (!FindThresholds(visit.Tile, batch))
                continue;
            if (batch.Term != added)
            {
                added = batch.Term;
                values = added is null ? visit.Values : Add(added, place, visit.Values);
            }

            ScanKernel.Find(width, values, place, batch.Coarse, key, thresholds, found, ahead);
            foreach (Tally tally in batch.Tallies)
                CountFound(visit, values, batch, tally);
        }
    }

    public void Dispose()
    {
        withTerm.Dispose();
        gathered.Dispose();
        kernel.Dispose();
    }

    private Span<float> Gathering(int edge, int length)
    {
        Span<float> room = gathered.Slice(edge * length, length);
        room.Clear();
        return room;
    }

    private Span<float> Add(LowRankTerm term, TilePlace place, ReadOnlySpan<float> values)
    {
        GramKernel.Multiply(width, term.Panel, place.RowBand, place.ColumnBand, place.Rows, values, withTerm.Span);
        return withTerm.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountFound(in TileVisit visit, ReadOnlySpan<float> values, Batch batch, Tally tally)
    {
        CollectionIndex collection = index.Collections[tally.Collection];
        if (!collection.Masks.HasEligiblePairs(visit.Tile))
            return;

        var (row, column) = index.Layout.Tiles[visit.Tile];
        PairSubset subset = index.Plan.SubsetOf(row, column);
        var cells = new TileCells(
            values,
            found,
            eligible[tally.Collection],
            collection.Masks.ReferenceBits(visit.Tile)
        );
        BandCounts counts = tally.Counts(visit.Worker, subset);
        TileEdge rows = Edge(batch, row, tally.SharesCounts ? Gathering(0, counts.PerBand) : counts.Of(row));
        TileEdge columns = Edge(batch, column, tally.SharesCounts ? Gathering(1, counts.PerBand) : counts.Of(column));
        kernel.Count(batch.Updates.Width, cells, collection.Sign.Key(), tally.Brackets, rows, columns);
        if (tally.SharesCounts)
        {
            counts.Add(row, rows.Counts);
            counts.Add(column, columns.Counts);
        }

        for (int lane = 0; lane < batch.Sets.Length; lane++)
            tally.Contenders(visit.Worker, subset, lane).Add(kernel.Contenders(lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TileEdge Edge(Batch batch, int band, Span<float> counts) =>
        new(batch.Updates.Band(band), index.Layout.FeatureAt.AsSpan(band * Tile.Side), counts);

    /// <summary>
    /// Each lane's lowest bracket among the collections that have pairs in the tile; false if none has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindThresholds(int tile, Batch batch)
    {
        bool any = false;
        Array.Fill(thresholds, float.MaxValue);
        foreach (Tally tally in batch.Tallies)
        {
            if (!index.Collections[tally.Collection].Masks.HasEligiblePairs(tile))
                continue;
            any = true;
            for (int lane = 0; lane < batch.Sets.Length; lane++)
                thresholds[lane] = Math.Min(thresholds[lane], RankKey.KeyOf(tally.Brackets[lane].Low));
        }

        return any;
    }

    /// <summary>Returns a key that is at least each collection's own, so that one scan serves them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RankKey FindEligible(int tile)
    {
        CorrSign? shared = null;
        for (int c = 0; c < eligible.Length; c++)
        {
            CollectionIndex collection = index.Collections[c];
            if (!collection.Masks.HasEligiblePairs(tile))
                continue;
            collection.Masks.EligibleBits(tile, eligible[c]);
            bool agrees = shared is null || shared == collection.Sign;
            shared = agrees ? collection.Sign : CorrSign.Absolute;
        }

        return shared.GetValueOrDefault().Key();
    }
}
