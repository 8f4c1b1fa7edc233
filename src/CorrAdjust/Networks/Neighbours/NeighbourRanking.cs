namespace CorrAdjustNet;

/// <summary>Describes neighbours before and after cleaning: their correlations, tests and ranks.</summary>
/// <param name="index">The known pairs.</param>
/// <param name="types">Of the pairs that count in a rank.</param>
/// <param name="raw">Before cleaning.</param>
/// <param name="clean">Null without a correction.</param>
/// <param name="execution">How to run.</param>
internal sealed class NeighbourRanking(
    PairIndex index,
    PairTypes types,
    Correlations raw,
    Correlations? clean,
    Execution execution
)
{
    private const int LinksPerJob = 4096;

    /// <summary>The pairs with at least one of these features.</summary>
    public static TileLayout LayoutAround(IEnumerable<int> chosen, FeatureAnnotation features, PairTypes types)
    {
        bool[] focus = new bool[features.Count];
        foreach (int feature in chosen)
            focus[feature] = true;
        return TileLayout.Of(features, types, focus);
    }

    /// <param name="found">In the Clean data, or in the Raw if there is none.</param>
    /// <param name="advance">Is told the share done.</param>
    public Neighbour[] Describe(Neighbourhoods found, Action<double> advance)
    {
        var progress = new Progression(clean is null ? 1 : 2, advance);
        var (query, links, values, resampled) = found;
        Correlations best = clean ?? raw;
        int[] ranks = RanksAsListed(links);
        var (rawValues, rawRanks) = clean is null ? (values, ranks) : BeforeCleaning(links, query, progress.Next(1));
        int[] reverseRanks = ReverseRanks(found, best, progress.Next(1));

        var rows = new Neighbour[links.Length];
        execution.ForBlocks(links.Length, LinksPerJob, (start, end) =>
        {
            for (int n = start; n < end; n++)
                rows[n] = Row(n);
        });
        return rows;

        Neighbour Row(int n)
        {
            Standing? after = clean is null ? null : StandingIn(clean, links[n], values[n], ranks[n]);
            Standing before = StandingIn(raw, links[n], rawValues[n], rawRanks[n]);
            var (low, high) = best.IntervalOf((after ?? before).Correlation, links[n]);
            return new Neighbour(index, links[n], after, before, reverseRanks[n])
            {
                CorrLow = low,
                CorrHigh = high,
                Support = resampled.Support(links[n]),
            };
        }
    }

    private static Standing StandingIn(Correlations correlations, Link link, float value, int rank)
    {
        double pValue = correlations.PValueOf(value, link);
        return new Standing(Math.Clamp(value, -1, 1), pValue, correlations.Adjusted(pValue), rank);
    }

    private static int[] RanksAsListed(Link[] links)
    {
        int[] ranks = new int[links.Length];
        for (int n = 0; n < links.Length; n++)
            ranks[n] = n > 0 && links[n - 1].Feature == links[n].Feature ? ranks[n - 1] + 1 : 1;
        return ranks;
    }

    private (float[] Values, int[] Ranks) BeforeCleaning(Link[] links, NeighbourQuery query, Action<double> advance)
    {
        using CorrelationTiles source = raw.Tiles(query.Layout, execution);
        float[] values = source.At(links, execution);
        return (values, PartnerRanks.Of(links, values, query.Layout, source, query.Key, execution, advance));
    }

    private int[] ReverseRanks(Neighbourhoods found, Correlations best, Action<double> advance)
    {
        Link[] reversed = Array.ConvertAll(found.Links, link => link.Reversed);
        TileLayout layout = LayoutAround(reversed.Select(link => link.Feature), index.Features, types);
        using CorrelationTiles source = best.Tiles(layout, execution);
        return PartnerRanks.Of(reversed, found.Values, layout, source, found.Query.Key, execution, advance);
    }
}
