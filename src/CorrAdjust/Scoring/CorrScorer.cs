namespace CorrAdjustNet;

/// <summary>
/// Scores any correlations by how strongly the highest are enriched for reference pairs. Any thread may use it.
/// </summary>
public sealed class CorrScorer
{
    private readonly PairIndex index;
    private readonly CorrAdjustOptions options;

    /// <summary>
    /// Indexes the collections over the features. Of the options, those about scoring, shuffling and threads apply.
    /// </summary>
    /// <exception cref="CorrAdjustException">
    /// A collection has no reference pair, no other pair or no feature to score.
    /// </exception>
    public CorrScorer(
        FeatureAnnotation features,
        IEnumerable<ReferenceCollection> collections,
        CorrAdjustOptions? options = null
    )
        : this(BuildIndex(features, collections, options ??= new CorrAdjustOptions()), options) { }

    internal CorrScorer(PairIndex index, CorrAdjustOptions options)
    {
        this.index = index;
        this.options = options;
        Data = index.ByName(index.Collections);
    }

    /// <summary>The features' ids, in pair order.</summary>
    public IReadOnlyList<string> FeatureIds => index.Features.Ids;

    /// <summary>The features' names, shuffled if the options ask.</summary>
    public IReadOnlyList<string> FeatureNames => index.Features.Names;

    /// <summary>The features' types.</summary>
    public IReadOnlyList<string> FeatureTypes => index.Features.Types;

    /// <summary>Each collection's index, by name.</summary>
    public IReadOnlyDictionary<string, CollectionIndex> Data { get; }

    /// <summary>Scores correlations for each collection.</summary>
    /// <param name="corrs">
    /// One per pair (i, j), i &lt; j, in upper-triangle row order. A NaN is never highly ranked.
    /// </param>
    /// <param name="fullOutput">Also give each feature's scores, and the eligible pairs in ranked order.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyDictionary<string, CorrScores> ComputeCorrScores(
        float[] corrs,
        bool fullOutput = false,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(corrs);
        if (corrs.Length != Pairs.Count(FeatureIds.Count))
        {
            throw new ArgumentException(
                Invariant(
                    $"{FeatureIds.Count:N0} features make {Pairs.Count(FeatureIds.Count):N0} pairs, "
                        + $"but there are {corrs.Length:N0} correlations."
                ),
                nameof(corrs)
            );
        }
        if (Array.Exists(corrs, float.IsInfinity))
            throw new ArgumentException("A correlation is infinite. Use NaN for an undefined one.", nameof(corrs));

        CollectionIndex[] collections = index.Collections;
        double[][] scores = Jagged.New<double>(collections.Length, Pairs.Subsets.Length);
        FeatureScore[][][] features = Jagged.New<FeatureScore[]>(collections.Length, Pairs.Subsets.Length);
        var enrichment = new Enrichment(index);
        using var counter = new TopPairCounter(index, options.ToExecution(cancellationToken));
        using var source = new FlatTiles(index, corrs);
        counter.Count(source, [CorrelationSet.Unchanged(index.Layout)], Pairs.Subsets, Receive);
        return index.ByName(Enumerable.Range(0, collections.Length).Select(ResultOf));

        void Receive(int set, int c, PairSubset subset, TopCounts counts)
        {
            scores[c][(int)subset] = enrichment.Score(collections[c], subset, counts).Value;
            if (fullOutput)
                features[c][(int)subset] = enrichment.PerFeature(collections[c], subset, counts);
        }

        CorrScores ResultOf(int c)
        {
            CorrScores.Full? full = fullOutput ? new CorrScores.Full(features[c], collections[c], corrs) : null;
            return new CorrScores(new SubsetScores(subset => scores[c][(int)subset]), full);
        }
    }

    /// <summary>The features as a model or scorer with these options sees them.</summary>
    internal static FeatureAnnotation ShuffleIfAsked(FeatureAnnotation features, CorrAdjustOptions options) =>
        options.ShuffleFeatureNames
            ? features.ShuffleNames(new SeededRandom(options.RandomSeed), options.ShuffleFeatureTypes)
            : features;

    private static PairIndex BuildIndex(
        FeatureAnnotation features,
        IEnumerable<ReferenceCollection> collections,
        CorrAdjustOptions options
    )
    {
        ArgumentNullException.ThrowIfNull(features);
        Execution execution = options.ToExecution(default);
        ReferenceCollection[] all = ReferenceCollection.CheckList(collections);
        if (all.Length == 0)
            throw new ArgumentException("Give at least one reference collection.", nameof(collections));
        var plan = new PairPlan(ShuffleIfAsked(features, options), all);
        MemoryBudget.Spare(
            execution,
            "Indexing the collections",
            plan.IndexBytes + TopPairCounter.BytesForOne(plan, execution)
        );
        return new PairIndex(plan, options, execution);
    }
}
