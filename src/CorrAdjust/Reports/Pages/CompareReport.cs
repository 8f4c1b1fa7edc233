namespace CorrAdjustNet;

/// <summary>What compare.liquid shows.</summary>
internal static class CompareReport
{
    public static void Write(
        string path,
        string? title,
        ComparisonTable comparison,
        IReadOnlyList<Picture> pictures,
        IReadOnlyList<CorrAdjustWarning> warnings,
        RunRecord record
    )
    {
        MethodScore[] fitted = [.. comparison.Overall.Where(row => row.Corrections.Length > 0)];
        PlainTable choices = new PlainTable()
            .Text("Method", fitted.Select(row => row.Method))
            .Text("What it chose in the folds", fitted.Select(row => row.Corrections));
        var parts = comparison
            .GroupBy(row => (row.Group, row.Collection))
            .Select(rows => new
            {
                rows.Key.Collection,
                Group = HtmlPage.Named(rows.Key.Group),
                IsOnlyJudged = comparison.OnlyJudged.Contains(rows.Key.Collection),
                Table = ComparisonText.InWords([.. rows]),
            });
        var page = new
        {
            Title = title,
            View = "The corrections compared",
            Script = PageScript.OfTables,
            comparison.IsShuffled,
            Verdict = comparison.Sentences,
            Overall = ComparisonText.InWords(comparison.Overall),
            Pictures = pictures,
            Parts = parts,
            Comparer.Folds,
            Choices = fitted.Length > 0 ? choices : null,
            Warnings = warnings,
            Record = record,
        };
        HtmlPage.Write(path, "compare", page);
    }
}
