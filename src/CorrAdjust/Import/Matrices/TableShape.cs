namespace CorrAdjustNet;

/// <summary>What a table says by itself about its orientation, before any ids are matched.</summary>
internal static class TableShape
{
    // Only a table as long and narrow as a transcriptome speaks for itself.
    private const int FewestForShape = 2000;
    private const int LeastRatioForShape = 10;

    // MetaboAnalyst writes "Sample" above a column of features.
    private const int RatioAgainstHeading = 5;

    /// <summary>Null if nothing shows it.</summary>
    /// <param name="corner">The heading above the rows' ids.</param>
    /// <param name="rows">How many.</param>
    /// <param name="columns">How many.</param>
    public static bool? HasFeaturesInRows(string corner, int rows, int columns)
    {
        bool namesFeatures =
            KnownHeadings.IsFeatureId(corner) && Wording.Heading(corner) is not ("id" or "name" or "names");
        if (namesFeatures)
            return rows >= columns ? true : null;
        if (KnownHeadings.IsSampleId(corner))
            return rows < RatioAgainstHeading * (long)columns ? false : null;
        return IsLong(columns, rows) ? false : null;
    }

    public static bool IsLong(int longer, int shorter) =>
        longer >= Math.Max(FewestForShape, (long)LeastRatioForShape * shorter);
}
