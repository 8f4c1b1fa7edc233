namespace CorrAdjustNet;

/// <summary>Scores one group's correlations, however its data was made.</summary>
internal sealed class GroupScorer(PairIndex index, Execution execution)
{
    private readonly Enrichment enrichment = new(index);

    /// <summary>Every feature's score, by collection.</summary>
    public OrderedDictionary<string, FeatureScoreTable> Tables(
        GroupData group,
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
        using var source = GramTiles.OfCorrelations(index.Layout, index.Samples, group, execution);
        using var counter = new TopPairCounter(index, execution);
        counter.Count(source, [CorrelationSet.Unchanged(index.Layout)], [subset], Receive, advance, histograms);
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
}
