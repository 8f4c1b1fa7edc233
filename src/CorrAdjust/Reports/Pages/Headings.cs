namespace CorrAdjustNet;

/// <summary>The columns of our files, as a report heads them.</summary>
internal static class Headings
{
    private static readonly Dictionary<string, string> Special = new()
    {
        ["feature_id"] = "Feature id",
        ["feature_name"] = "Name",
        ["ref_pairs@K"] = "Known of its top pairs",
        ["ref_pairs@total"] = "Known of all its pairs",
        ["pvalue"] = "P-value",
        ["padj"] = "Adjusted p-value",
        ["confounder_pcs"] = "PCs removed",
        ["score_raw"] = "Score, Raw",
        ["score_clean"] = "Score, Clean",
        ["significant_raw"] = "Significant features, Raw",
        ["significant_clean"] = "Significant features, Clean",
        ["precision_raw"] = "Share of top pairs known, Raw",
        ["precision_clean"] = "Share of top pairs known, Clean",
    };

    /// <summary>A heading that is in words already, and so may hold a user's text, is left as it is.</summary>
    public static string InWords(string heading) =>
        heading.Contains(' ') ? heading : Special.GetValueOrDefault(heading) ?? Wording.Words(heading);
}
