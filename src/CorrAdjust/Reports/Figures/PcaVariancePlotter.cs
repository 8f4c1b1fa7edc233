namespace CorrAdjustNet;

/// <summary>The figure <c>PCA_var.png</c>.</summary>
public static class PcaVariancePlotter
{
    /// <summary>The variance of the leading PCs, and the cumulative variance of all with the knee marked.</summary>
    public static Figure Plot(PcaModel pca, FigureOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(pca);
        options ??= new FigureOptions();
        double[] percent = [.. pca.ExplainedVarianceRatio.Select(ratio => 100 * ratio)];
        double[] cumulative = new double[percent.Length + 1];
        for (int k = 0; k < percent.Length; k++)
            cumulative[k + 1] = cumulative[k] + percent[k];
        int knee = pca.Knee ?? 0;
        int shown = Math.Min(percent.Length, Math.Max(30, 2 * knee));

        var each = new Chart(
            options,
            shown < percent.Length ? Invariant($"The first {shown} of {percent.Length} PCs") : "Each PC",
            "PC",
            "Variance explained (%)"
        );
        each.Bars(percent.Take(knee).Select((height, k) => ((double)k, height)), each.Colour(0));
        each.Bars(percent.Take(shown).Select((height, k) => ((double)k, height)).Skip(knee), Chart.Grey);
        each.CountTicks(0, shown - 1);

        var all = new Chart(options, "All PCs", "Number of PCs", "Cumulative variance explained (%)");
        all.Line([.. cumulative.Select((_, count) => (double)count)], cumulative, all.Colour(0));
        all.CountTicks(0, percent.Length);
        if (knee > 0)
        {
            each.Key("Up to the knee", each.Colour(0), null);
            each.Key("Beyond it", Chart.Grey, null);
            Chart.Guide(all.Plot.Add.VerticalLine(knee));
            all.Line([knee], [cumulative[knee]], all.Colour(1), markerSize: 8);
            all.Key(
                Invariant($"Knee: {Wording.Count(knee, "PC")}, {cumulative[knee]:0.#}% of the variance"),
                all.Colour(1),
                null
            );
        }

        return new Figure(
            [each.Finish(-1, shown, 0, percent[0] * 1.05), all.Finish(0, percent.Length * 1.02, 0, 102)],
            2,
            options
        );
    }
}
