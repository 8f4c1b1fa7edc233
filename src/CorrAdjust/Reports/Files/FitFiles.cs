namespace CorrAdjustNet;

/// <summary>The files of a fit.</summary>
internal static class FitFiles
{
    public const string Variance = "PCA_var.png";
    public const string EvidenceFigure = "evidence.png";
    private static readonly string[] Extras = ["weights", "splits", "permutations", "associations", "evidence"];

    /// <summary>What any fit may write, but for the figures that are named after groups.</summary>
    public static IEnumerable<string> AllNames =>
        NamesWith(Methods.BySimplicity.SelectMany(method => Methods.Of(new FitOptions { Method = method }).TableNames));

    /// <summary>
    /// Before long work, makes sure that the files can be written and that none would replace an input.
    /// </summary>
    public static void Reserve(
        string folder,
        IReadOnlyList<string> groups,
        FitOptions options,
        IReadOnlyList<string> inputs
    )
    {
        IEnumerable<string> figures = TrajectoryFigures(groups).Select(figure => figure.Name);
        OutputFile.Reserve(folder, [.. NamesWith(Methods.Of(options).TableNames), .. figures], inputs);
        OutputFile.Reserve(folder, [ModelFile.UsualName], ModelFile.Protected(inputs));
    }

    public static PicturePlan VarianceFigure(PcaModel pca, string? title) =>
        new(Variance, "The variance that the PCs explain.", () =>
            PcaVariancePlotter.Plot(pca, new FigureOptions { Title = title })
        );

    /// <summary>Each figure that describes a fit, but for that of the variance.</summary>
    public static IEnumerable<PicturePlan> Figures(FitResult fit, Evidence? evidence, string? title)
    {
        var options = new FigureOptions { Title = title };
        if (evidence is not null)
        {
            yield return new(
                EvidenceFigure,
                "The known pairs among the top pairs, over the number that chance would put there.",
                () =>
                    EvidencePlotter.Plot(evidence, EvidencePlotter.SizedFor(2 * evidence.Count) with { Title = title })
            );
        }
        if (fit.Comparison is { } comparison)
            yield return CompareFiles.FigureOf(comparison, title);
        foreach (FitTable table in fit.Finding.Tables)
            yield return new(table.Name + ".png", table.Chart.Caption, () => FitTablePlotter.Plot(table, options));
        foreach (var (name, group) in fit.Finding.SearchedPCs ? TrajectoryFigures(fit.Trajectory.Groups) : [])
        {
            yield return new(
                name,
                "The score as PCs are removed one by one. "
                    + "The PCs up to the peak of the validation score are the confounders.",
                () =>
                    GreedyOptimizationPlotter.Plot(
                        fit.Trajectory,
                        group,
                        GreedyOptimizationPlotter.Usual with
                        {
                            Title = title,
                        }
                    )
            );
        }
        if (fit.WeightSteps is not null)
        {
            yield return new("weights.png", "The share removed of each PC, and the steps that led there.", () =>
                DiagnosticsPlotter.PlotWeights(fit, options)
            );
        }
        if (fit.Splits is { } splits)
        {
            yield return new(
                "splits.png",
                "The whole fit, repeated on half of the samples and scored on the other half.",
                () => DiagnosticsPlotter.PlotSplits(splits, options)
            );
        }
        if (fit.Permutations is { } test)
        {
            yield return new(
                "permutations.png",
                "The search, repeated with shuffled feature names. This does not test whether cleaning helps.",
                () => DiagnosticsPlotter.PlotPermutations(test, options)
            );
        }
        if (fit.Associations is not null)
        {
            yield return new(
                "associations.png",
                "What the PCs have to do with the columns of the sample annotation.",
                () => DiagnosticsPlotter.PlotAssociations(fit, DiagnosticsPlotter.SizedFor(fit) with { Title = title })
            );
        }
    }

    /// <summary>The model and each table, with what writes it to a path.</summary>
    public static IEnumerable<(string Name, Action<string> Write)> Tables(
        ModelSetup setup,
        FittedModel model,
        FitResult fit,
        Evidence? evidence
    )
    {
        yield return (ModelFile.UsualName, path => ModelFile.Save(path, new SavedModel(setup, model, fit)));
        foreach (FitTable table in fit.Finding.Tables)
            yield return (table.Name + ".tsv", table.Write);
        if (fit.Finding.SearchedPCs)
            yield return ("fit.tsv", fit.Trajectory.Write);
        if (fit.Finding.Correction.Confounders is not null)
            yield return ("loadings.tsv", path => new LoadingTable(model, LoadingTable.UsualCount).Write(path));
        if (fit.SampleQuality is { } quality)
            yield return ("sample_qc.tsv", quality.Write);
        if (fit.WeightSteps is { } steps)
            yield return ("weights.tsv", steps.Write);
        if (fit.Splits is { } splits)
            yield return ("splits.tsv", splits.Write);
        if (evidence is not null)
            yield return ("evidence.tsv", evidence.Write);
        if (fit.Comparison is { } comparison)
            yield return (CompareFiles.Table, comparison.Write);
        if (fit.Permutations is { } test)
            yield return ("permutations.tsv", test.Write);
        if (fit.Associations is { } associations)
            yield return ("associations.tsv", associations.Write);
    }

    private static string[] NamesWith(IEnumerable<string> methodTables)
    {
        string[] tables = [.. Extras, .. methodTables, RemovedVariance.ByPc, RemovedVariance.ByVariable];
        return
        [
            FitLog.Name,
            Summary.Name,
            Variance,
            "fit.tsv",
            "loadings.tsv",
            "sample_qc.tsv",
            .. tables.SelectMany(name => new[] { name + ".tsv", name + ".png" }),
        ];
    }

    private static IEnumerable<(string Name, string Group)> TrajectoryFigures(IReadOnlyList<string> groups)
    {
        foreach (var (safe, group) in FileNames.For(groups, SampleDesign.Mean).Zip(groups))
            yield return ($"fit.{safe}.png", group);
        if (groups.Count > 1)
            yield return ("fit.mean.png", SampleDesign.Mean);
    }
}
