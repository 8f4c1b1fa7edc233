namespace CorrAdjustNet;

/// <summary>Lays out compare.html.</summary>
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
        var page = new HtmlPage(
            title is { Length: > 0 } ? title : "CorrAdjust: a comparison of methods",
            comparison.IsShuffled
        );
        page.Box(comparison.Sentences, "Comparison");
        page.Table(ComparisonText.InWords(comparison.Overall));
        page.Pictures(pictures);
        AddParts(page, comparison);
        AddMethod(page, comparison);
        page.Section("Warnings");
        page.Warnings(warnings);
        record.AddTo(page);
        page.Write(path);
    }

    private static void AddParts(HtmlPage page, ComparisonTable comparison)
    {
        MethodScore[][] parts =
        [
            .. comparison.GroupBy(row => (row.Group, row.Collection)).Select(rows => rows.ToArray()),
        ];
        if (parts.Length == 1)
            return;
        page.Section("By group and collection");
        foreach (MethodScore[] rows in parts)
        {
            string group = rows[0].Group == SampleAnnotation.DefaultGroup ? "" : $", in the group {rows[0].Group}";
            string use = comparison.OnlyJudged.Contains(rows[0].Collection) ? " (no method was fitted to it)" : "";
            page.Subsection(rows[0].Collection + group + use);
            page.Table(ComparisonText.InWords(rows));
        }
    }

    private static void AddMethod(HtmlPage page, ComparisonTable comparison)
    {
        page.Section("How this was measured");
        page.Paragraph(
            Invariant(
                $"The features were dealt into {Comparer.Folds} folds at random. "
                    + $"For each fold, every method saw all samples, but only the other folds' memberships. "
                    + $"It was then judged on the pairs within that fold. The figures are means over the folds."
            )
        );
        page.Paragraph(
            RunReport.WhatLiftIs
                + " The neighbour lift is the same ratio over each feature's ten strongest partners; "
                + "a few large modules cannot dominate it."
        );
        page.Paragraph(
            "The intervals are from the jackknife over features. "
                + "They do not cover the luck of the samples, "
                + "and they are not adjusted for picking the best of several methods. "
                + "A collection that overlaps the fitted ones is not independent evidence. "
                + "Shrinking and learning damp every direction somewhat, "
                + "so their variance removed is not comparable with that of removed PCs."
        );
        MethodScore[] fitted = [.. comparison.Overall.Where(row => row.Corrections.Length > 0)];
        if (fitted.Length > 0)
        {
            page.Table(
                new PlainTable()
                    .Text("Method", fitted.Select(row => row.Method))
                    .Text("What it chose in the folds", fitted.Select(row => row.Corrections))
            );
        }
    }
}
