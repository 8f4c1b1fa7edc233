namespace CorrAdjustNet;

/// <summary>
/// Every collection laid over one set of features. It does not depend on the data, and any thread may read it.
/// </summary>
internal sealed class PairIndex
{
    private const double LowCoverage = 0.25;
    private readonly int[][] tilesOf;

    public PairIndex(PairPlan plan, CorrAdjustOptions options, Execution execution)
    {
        Plan = plan;
        Metric = options.Metric;
        Collections = new CollectionIndex[plan.Memberships.Length];
        execution.For(Collections.Length, c =>
            Collections[c] = new CollectionIndex(plan, plan.Memberships[c], options.MinPairsToScore, execution)
        );
        Tails = new Hypergeometric(Features.Count + Enrichment.PseudoPairs);
        int[] used =
        [
            .. Enumerable
                .Range(0, Layout.Tiles.Length)
                .Where(tile => Array.Exists(Collections, collection => collection.Masks.HasEligiblePairs(tile))),
        ];

        // Three rows at a time: their bands stay in cache, and each column band is fetched once for all three.
        Array.Sort(
            Array.ConvertAll(used, tile =>
                ((long)(Layout.Tiles[tile].Row / 3) * Layout.Bands.Length + Layout.Tiles[tile].Column) * 3
                + Layout.Tiles[tile].Row % 3
            ),
            used
        );
        tilesOf =
        [
            .. Enum.GetValues<PairSubset>()
                .Select(subset =>
                    Array.FindAll(used, tile => subset == PairSubset.All || plan.SubsetOf(tile) == subset)
                ),
        ];
    }

    public PairPlan Plan { get; }

    public TileLayout Layout => Plan.Layout;

    public FeatureAnnotation Features => Plan.Features;

    public ScoreMetric Metric { get; }

    public CollectionIndex[] Collections { get; }

    public Hypergeometric Tails { get; }

    /// <summary>The tiles with eligible pairs of a subset.</summary>
    public int[] TilesOf(PairSubset subset) => tilesOf[(int)subset];

    public void ReportCoverage(Reporter reporter)
    {
        foreach (CollectionIndex collection in Collections)
        {
            reporter.Note($"{Wording.Printable(collection.Membership.Collection.ToString())}.");
            reporter.Note(collection.Coverage.ToString());

            // A collection for genes is not at fault for missing the miRNAs.
            Membership membership = collection.Membership;
            int[] relevant =
            [
                .. Features
                    .RowsByType()
                    .Where(rows =>
                        membership.Collection.FeaturePairTypes is null
                        || membership.Types.KeyOf(Features.Types[rows[0]]).Length > 0
                    )
                    .SelectMany(rows => rows),
            ];
            int matched = relevant.Count(j => membership.Covered[j]);
            if (matched < LowCoverage * relevant.Length)
            {
                reporter.Warn(
                    WarningKind.LowCoverage,
                    $"The collection {Wording.Quote(collection.Name)} covers only {matched:N0} of "
                        + $"{relevant.Length:N0} features, so its score speaks for few of them. "
                        + $"{membership.LikelyCause(Features) ?? "Check that the names are of the same kind and species, or use a larger collection."}"
                );
            }
            string[] dates = Array.FindAll(membership.Collection.Sets.Names, SpreadsheetDates.LooksLikeOne);
            if (dates.Length > 0)
                WarnOfDates(reporter, $"the collection {Wording.Quote(collection.Name)}", dates);
        }

        string[] named = [.. Features.Names.Where(SpreadsheetDates.LooksLikeOne)];
        if (named.Length > 0)
            WarnOfDates(reporter, "the features", named);
    }

    private static void WarnOfDates(Reporter reporter, string place, string[] names) =>
        reporter.Warn(
            WarningKind.DateLikeNames,
            $"Some names in {place} look like dates: {Wording.Few(names)}. "
                + $"A spreadsheet does this to symbols such as SEPT2 and MARCH1; restore them, or they will not match."
        );
}
