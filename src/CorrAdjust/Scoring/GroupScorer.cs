namespace CorrAdjustNet;

/// <summary>How well one group's top correlations match one collection, on all its eligible pairs.</summary>
/// <param name="Score">By the model's metric.</param>
/// <param name="Top">Over the top K pairs, each counted at both its features.</param>
/// <param name="TopPairs">K, or fewer if fewer pairs are defined.</param>
/// <param name="NeighbourLift">Over each feature's strongest partners; NaN unless asked for.</param>
internal sealed record Judgement(SubsetScore Score, LiftCounts Top, long TopPairs, double NeighbourLift)
{
    public double KnownPairs => Top.Observed.Sum() / 2;

    public double Precision => KnownPairs / Math.Max(1, TopPairs);
}

/// <summary>Scores a group's correlations, however its data was made. Tests narrow the brackets' margin.</summary>
internal sealed class GroupScorer(PairIndex index, Execution execution, double margin = Brackets.UsualMargin)
    : IDisposable
{
    private const int Neighbours = 10;
    private readonly Enrichment enrichment = new(index);
    private readonly TopPairCounter counter = new(index, execution) { Margin = margin };
    private readonly CorrelationSet[] unchanged = [CorrelationSet.Unchanged(index.Layout)];

    /// <summary>Beyond the data and the index.</summary>
    public static long BytesNeeded(PairPlan plan, int samples, Execution execution)
    {
        long nearest = NearestPartners.Bytes(plan.Features.Count, Neighbours, execution.Threads);
        long perCollection = nearest + (execution.Threads + 2) * 16L * plan.Features.Count;
        return GramTiles.Bytes(plan.Layout, samples)
            + 2 * TopPairCounter.BytesForOne(plan, execution)
            + perCollection * plan.Memberships.Length;
    }

    /// <summary>The scores of every group and collection.</summary>
    public ScoreGrid Grid(
        IReadOnlyList<ICorrelated> groups,
        IReadOnlyList<PairSubset> subsets,
        Action<double>? advance = null
    )
    {
        var grid = new ScoreGrid.Builder(groups.Count, index.Collections.Length);
        var progress = new Progression(groups.Count, advance);

        foreach (var (g, group) in groups.Index())
        {
            using GramTiles source = TilesOf(group);
            Fill([grid], g, source, unchanged, subsets, progress.Next(1));
        }

        return grid.Build();
    }

    /// <summary>Scores several sets of one group's correlations in one pass, each into its own grid.</summary>
    public void Fill(
        ScoreGrid.Builder[] grids,
        int group,
        TileSource source,
        CorrelationSet[] sets,
        IReadOnlyList<PairSubset> subsets,
        Action<double>? advance
    )
    {
        counter.Count(source, sets, subsets, Receive, advance);

        void Receive(int set, int c, PairSubset subset, TopCounts counts) =>
            grids[set].Set(group, c, subset, enrichment.Score(index.Collections[c], subset, counts));
    }

    /// <summary>Every feature's score, by collection.</summary>
    public OrderedDictionary<string, FeatureScoreTable> Tables(
        ICorrelated group,
        PairSubset subset,
        Action<double>? advance = null
    )
    {
        CorrHistogram[] histograms = Array.ConvertAll(index.Collections, collection => new CorrHistogram(
            index.Plan,
            collection.Masks,
            execution.Threads
        ));
        var tables = new FeatureScoreTable[histograms.Length];
        using GramTiles source = TilesOf(group);
        counter.Count(source, unchanged, [subset], Receive, advance, histograms);
        return index.ByName(tables);

        void Receive(int set, int c, PairSubset counted, TopCounts counts)
        {
            CollectionIndex collection = index.Collections[c];
            FeatureScore[] rows = enrichment.PerFeature(collection, counted, counts);
            tables[c] = new FeatureScoreTable(
                rows,
                collection,
                enrichment.Score(collection, counted, counts),
                histograms[c]
            );
        }
    }

    /// <summary>
    /// The score and the lift, by collection. One pass finds the top pairs and, unless a bracket misses, their chances.
    /// </summary>
    public Judgement[] Judge(ICorrelated group, bool withNeighbours = false)
    {
        var tops = new TopOfAll[index.Collections.Length];
        NearestPartners[] nearest = withNeighbours ? Array.ConvertAll(index.Collections, NearestFor) : [];
        using GramTiles source = TilesOf(group);
        using var updates = new LaneUpdates(execution.Width, [unchanged[0].Update]);
        TopChances[] chances =
        [
            .. index.Collections.Select((collection, c) => ChancesFor(collection, Guess(collection, c))),
        ];
        counter.Count(source, unchanged, [PairSubset.All], Receive, alongside: [.. nearest, .. chances]);
        return [.. tops.Select(Conclude)];

        NearestPartners NearestFor(CollectionIndex collection) =>
            new(index.Layout, collection.Masks, collection.Sign.Key(), Neighbours, execution.Threads);

        void Receive(int set, int c, PairSubset subset, TopCounts counts)
        {
            double[] hits = [.. Enumerable.Range(0, index.Features.Count).Select(j => (double)counts.Hits(j))];
            tops[c] = new TopOfAll(
                enrichment.Score(index.Collections[c], subset, counts),
                hits,
                counts.Ends / 2,
                counts.Cut
            );
        }

        Bracket Guess(CollectionIndex collection, int c) =>
            Brackets.Estimate(updates, source.AtSample(c), collection, index.Layout, margin)[0];

        TopChances ChancesFor(CollectionIndex collection, Bracket bracket) =>
            new(index.Layout, collection, collection.Chances(execution), bracket, execution.Threads);

        double[] SumAgain(CollectionIndex collection, Cut cut)
        {
            TopChances exact = ChancesFor(collection, new Bracket(cut.Rank, cut.Rank));
            TilePass.Run(source, TilePass.InRuns(index.TilesOf(PairSubset.All)), [exact], execution);
            return exact.ByFeature(cut)!;
        }

        Judgement Conclude(TopOfAll top, int c)
        {
            double[] expected = chances[c].ByFeature(top.Cut) ?? SumAgain(index.Collections[c], top.Cut);
            double neighbourLift = withNeighbours ? NeighbourLift(index.Collections[c], nearest[c]) : double.NaN;
            return new Judgement(top.Score, new LiftCounts(top.Hits, expected), top.Pairs, neighbourLift);
        }
    }

    public void Dispose() => counter.Dispose();

    private GramTiles TilesOf(ICorrelated group) =>
        GramTiles.OfCorrelations(index.Layout, index.Samples, group, execution);

    private double NeighbourLift(CollectionIndex collection, NearestPartners nearest)
    {
        Chances chances = collection.Chances(execution);
        var counts = new LiftCounts(new double[index.Features.Count], new double[index.Features.Count]);
        for (int feature = 0; feature < index.Features.Count; feature++)
        {
            foreach (int partner in nearest.Of(feature))
            {
                counts.Observed[feature] += collection.Masks.Flag(
                    Math.Min(feature, partner),
                    Math.Max(feature, partner)
                );
                counts.Expected[feature] += chances.Of(feature, partner);
            }
        }

        return counts.Lift;
    }

    private sealed record TopOfAll(SubsetScore Score, double[] Hits, long Pairs, Cut Cut);
}
