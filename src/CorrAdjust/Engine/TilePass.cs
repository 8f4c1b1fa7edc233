namespace CorrAdjustNet;

/// <summary>One tile, as a pass hands it to its reducers.</summary>
internal readonly ref struct TileVisit
{
    /// <summary>
    /// Below the thread count, and used by one thread at a time: the index of a reducer's scratch space.
    /// </summary>
    public int Worker { get; init; }

    /// <summary>Unlike the worker, the same in every run.</summary>
    public int Job { get; init; }

    public int Tile { get; init; }

    /// <summary>Row by row. Cells that hold no pair have arbitrary values.</summary>
    public ReadOnlySpan<float> Values { get; init; }

    /// <summary>The worker's next tile if that is stored, for prefetching; otherwise empty.</summary>
    public ReadOnlySpan<float> NextValues { get; init; }
}

/// <summary>
/// Boils tiles down to a result. Tiles arrive in any order and on any worker, which must not change it.
/// </summary>
internal interface ITileReducer
{
    void Reduce(in TileVisit visit);
}

/// <summary>
/// The one loop over tiles. Each tile is fetched once, and every reducer sees it while it is in cache.
/// </summary>
internal static class TilePass
{
    private const int TilesPerRun = 12;
    private const int JobsPerReport = 16;

    /// <summary>Short jobs of neighbouring tiles, which share their bands.</summary>
    public static int[][] InRuns(IEnumerable<int> tiles) => [.. tiles.Chunk(TilesPerRun)];

    /// <summary>Jobs for every tile.</summary>
    public static int[][] Over(TileLayout layout) => InRuns(Enumerable.Range(0, layout.Tiles.Length));

    /// <summary>A few long jobs, for a reducer that keeps something for each job.</summary>
    public static int[][] InStripes(int tiles, int stripes) =>
        [
            .. Enumerable
                .Range(0, stripes)
                .Select(stripe => Enumerable.Range(0, tiles).Where(tile => tile % stripes == stripe).ToArray()),
        ];

    public static void Run(
        TileSource source,
        int[][] jobs,
        ITileReducer[] reducers,
        Execution execution,
        Action<double>? advance = null
    )
    {
        using var scratch = new AlignedBuffer<float>((long)execution.Threads * Tile.Cells);
        execution.ForWorkers(jobs.Length, RunJob);

        void RunJob(int worker, int job)
        {
            int[] tiles = jobs[job];
            Span<float> room = scratch.Slice((long)worker * Tile.Cells, Tile.Cells);
            for (int n = 0; n < tiles.Length && !execution.Cancellation.IsCancellationRequested; n++)
            {
                var visit = new TileVisit
                {
                    Worker = worker,
                    Job = job,
                    Tile = tiles[n],
                    Values = source.Get(tiles[n], room),
                    NextValues = n + 1 < tiles.Length ? source.IfStored(tiles[n + 1]) : [],
                };
                foreach (ITileReducer reducer in reducers)
                    reducer.Reduce(visit);
            }

            if ((job + 1) % JobsPerReport == 0)
                advance?.Invoke((double)job / jobs.Length);
        }
    }
}
