namespace CorrAdjustNet;

/// <summary>
/// One collection's scores of one set of correlations. All but <see cref="Scores"/> need the full output.
/// </summary>
public sealed class CorrScores
{
    private readonly Full? full;

    internal CorrScores(SubsetScores scores, Full? full)
    {
        Scores = scores;
        this.full = full;
    }

    /// <summary>The training, validation and overall scores.</summary>
    public SubsetScores Scores { get; }

    /// <summary>The eligible pairs' correlations, highest ranked first and NaN last.</summary>
    public IReadOnlyList<float> RankedCorrs => Detail.Corrs;

    /// <summary>In the same order: 1 for a reference pair, otherwise 0.</summary>
    public IReadOnlyList<sbyte> RankedMask => Detail.Mask;

    /// <summary>In the same order: 0 for a training pair, 1 for a validation pair.</summary>
    public IReadOnlyList<sbyte> RankedTrainValMask => Detail.TrainVal;

    private Full Detail =>
        full ?? throw new InvalidOperationException("Call ComputeCorrScores with fullOutput: true to get this.");

    /// <summary>Each feature's counts and statistics on a subset of pairs, in the annotation's order.</summary>
    public IReadOnlyList<FeatureScore> GetFeatureScores(PairSubset subset) => Detail.Features[(int)subset];

    /// <summary>The three scores.</summary>
    public override string ToString() => Scores.ToString();

    internal sealed class Full
    {
        public Full(FeatureScore[][] features, CollectionIndex collection, float[] corrs)
        {
            sbyte[] mask = collection.GetMask();
            RankKey key = collection.Sign.Key();
            long[] ranks = new long[collection.EligiblePairs[(int)PairSubset.All]];
            for (int pair = 0, filled = 0; pair < corrs.Length; pair++)
            {
                if (mask[pair] >= 0)
                {
                    ranks[filled++] = float.IsNaN(corrs[pair])
                        ? long.MinValue | (uint)~pair
                        : key.Rank(corrs[pair], pair);
                }
            }

            Array.Sort(ranks);
            Array.Reverse(ranks);
            Features = features;
            Corrs = Array.ConvertAll(ranks, rank => corrs[RankKey.FirstOf(rank)]);
            Mask = Array.ConvertAll(ranks, rank => mask[RankKey.FirstOf(rank)]);
            TrainVal = Array.ConvertAll(ranks, rank => (sbyte)(1 - RankKey.FirstOf(rank) % 2));
        }

        public FeatureScore[][] Features { get; }

        public float[] Corrs { get; }

        public sbyte[] Mask { get; }

        public sbyte[] TrainVal { get; }
    }
}
