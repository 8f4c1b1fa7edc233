namespace CorrAdjustNet;

/// <summary>Tells the user how well the collections match the features.</summary>
internal static class CoverageNotes
{
    private const double LowCoverage = 0.25;

    public static void Report(PairIndex index, Reporter reporter)
    {
        foreach (CollectionIndex collection in index.Collections)
        {
            Membership membership = collection.Membership;
            membership.Collection.Origin.Tell(reporter);
            reporter.Note($"{Wording.Printable(membership.Collection.ToString())}.");
            reporter.Note(collection.Coverage.ToString());
            Check(membership, index.Features, reporter);
        }

        WarnOfDates(index.Features.Names, "the features", reporter);
    }

    public static void Check(Membership membership, FeatureAnnotation features, Reporter reporter)
    {
        WarnOfLowCoverage(membership, features, reporter);
        WarnOfDates(
            membership.Collection.Sets.Names,
            $"the collection {Wording.Quote(membership.Collection.Name)}",
            reporter
        );
    }

    private static void WarnOfLowCoverage(Membership membership, FeatureAnnotation features, Reporter reporter)
    {
        // A collection for genes is not at fault for missing the miRNAs.
        int[] relevant = [.. features.RowsByType().Where(IsPaired).SelectMany(rows => rows)];
        int matched = relevant.Count(feature => membership.Covered[feature]);
        if (matched >= LowCoverage * relevant.Length)
            return;

        string remedy = membership.LikelyCause(features)
            ?? "Check that the names are of the same kind and species, or use a larger collection.";
        reporter.Warn(
            WarningKind.LowCoverage,
            $"The collection {Wording.Quote(membership.Collection.Name)} covers only {matched:N0} of "
                + $"{relevant.Length:N0} features, so its score speaks for few of them. {remedy}"
        );

        bool IsPaired(int[] ofOneType) =>
            membership.Collection.FeaturePairTypes is null
            || membership.Types.KeyOf(features.Types[ofOneType[0]]).Length > 0;
    }

    private static void WarnOfDates(IEnumerable<string> names, string place, Reporter reporter)
    {
        string[] dates = [.. names.Where(SpreadsheetDates.LooksLikeOne)];
        if (dates.Length == 0)
            return;
        reporter.Warn(
            WarningKind.DateLikeNames,
            $"Some names in {place} look like dates: {Wording.Few(dates)}. "
                + $"A spreadsheet does this to symbols such as SEPT2 and MARCH1; restore them, or they will not match."
        );
    }
}
