namespace CorrAdjustNet;

/// <summary>
/// The files of a fit. Only the log is written while it runs, so a fit that stops leaves an earlier one's files intact.
/// </summary>
internal sealed class FitFiles : IDisposable
{
    public const string Model = "model.corradjust";
    public const string Variance = "PCA_var.png";
    private const string Log = "fit.log";
    private const string SummaryName = "summary.json";
    private static readonly string[] Extras = ["weights", "splits", "permutations", "associations"];
    private readonly string folder;
    private readonly string? title;
    private readonly StreamWriter log;
    private Task<byte[]>? earlyVariance;

    public FitFiles(string folder, IReadOnlyList<string> groups, IReadOnlyList<string> inputs, string? title)
    {
        this.folder = folder;
        this.title = title;
        OutputFile.Reserve(
            folder,
            [
                Model,
                Log,
                SummaryName,
                Variance,
                "fit.tsv",
                "loadings.tsv",
                .. Extras.SelectMany(name => new[] { name + ".tsv", name + ".png" }),
                .. TrajectoryFigures(groups).Select(figure => figure.Name),
            ],
            inputs
        );
        StreamWriter? opened = null;
        OutputFile.Guard(Path.Combine(folder, Log), () =>
        {
            // A new file, in case the old name is a link to something else.
            File.Delete(Path.Combine(folder, Log));
            opened = new StreamWriter(
                new FileStream(
                    Path.Combine(folder, Log),
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read,
                    bufferSize: 0
                )
            )
            {
                AutoFlush = true,
                NewLine = "\n",
            };
        });
        log = opened!;
    }

    /// <summary>Each figure that describes a fit, with its file name and a caption.</summary>
    public static IEnumerable<(string Name, string Caption, Func<Figure> Draw)> Figures(
        FittedModel model,
        FitResult fit,
        string? title
    )
    {
        var options = new FigureOptions { Title = title };
        foreach (var (name, group) in TrajectoryFigures(fit.Trajectory.Groups))
        {
            yield return (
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
            yield return ("weights.png", "The share removed of each PC, and the steps that led there.", () =>
                DiagnosticsPlotter.PlotWeights(fit, options)
            );
        }
        if (fit.Splits is { } splits)
        {
            yield return (
                "splits.png",
                "The whole fit, repeated on half of the samples and scored on the other half.",
                () => DiagnosticsPlotter.PlotSplits(splits, options)
            );
        }
        if (fit.Permutations is { } test)
        {
            yield return (
                "permutations.png",
                "The search, repeated with shuffled feature names. This does not test whether removing PCs helps.",
                () => DiagnosticsPlotter.PlotPermutations(test, options)
            );
        }
        if (fit.Associations is not null)
        {
            yield return (
                "associations.png",
                "What the PCs have to do with the columns of the sample annotation.",
                () => DiagnosticsPlotter.PlotAssociations(fit, DiagnosticsPlotter.SizedFor(fit) with { Title = title })
            );
        }
        yield return (Variance, "The variance that the PCs explain.", () =>
            PcaVariancePlotter.Plot(model.Pca, options)
        );
    }

    public void WriteLog(string line) => OutputFile.Guard(Path.Combine(folder, Log), () => log.WriteLine(line));

    /// <summary>The first figure pays for loading the graphics code, which can be done beside the search.</summary>
    public void DrawVarianceEarly(PcaModel pca) =>
        earlyVariance = Task.Run(() => PcaVariancePlotter.Plot(pca, new FigureOptions { Title = title }).ToPng());

    public void WriteResults(ModelSetup setup, FittedModel model, FitResult fit, Execution execution)
    {
        List<(string Name, Action<string> Write)> files = [(Model, path => ModelFile.Save(path, setup, model))];
        if (fit.Options.Plots)
        {
            files.AddRange(
                Figures(model, fit, title)
                    .Select(figure =>
                        (
                            figure.Name,
                            (Action<string>)(
                                path =>
                                {
                                    byte[] png =
                                        figure.Name == Variance && earlyVariance is not null
                                            ? earlyVariance.GetAwaiter().GetResult()
                                            : figure.Draw().ToPng();
                                    OutputFile.Write(path, file => file.Write(png));
                                }
                            )
                        )
                    )
            );
        }

        files.Add(("fit.tsv", fit.Trajectory.Write));
        files.Add(("loadings.tsv", path => new LoadingTable(model, LoadingTable.UsualCount).Write(path)));
        if (fit.WeightSteps is { } steps)
            files.Add(("weights.tsv", steps.Write));
        if (fit.Splits is { } splits)
            files.Add(("splits.tsv", splits.Write));
        if (fit.Permutations is { } test)
            files.Add(("permutations.tsv", test.Write));
        if (fit.Associations is { } associations)
            files.Add(("associations.tsv", associations.Write));
        string[] names = [.. files.Select(file => file.Name), Log];
        files.Add((SummaryName, path => Summary.Write(path, model, fit, names)));

        // Once begun, the set is finished even if the user cancels, so that it describes one fit.
        (execution with { Cancellation = default }).For(files.Count, n =>
            files[n].Write(Path.Combine(folder, files[n].Name))
        );
    }

    public void Dispose() => OutputFile.Guard(Path.Combine(folder, Log), log.Dispose);

    private static IEnumerable<(string Name, string Group)> TrajectoryFigures(IReadOnlyList<string> groups) =>
        FileNames
            .For(groups, SampleAnnotation.Mean)
            .Zip(groups, (safe, group) => ($"fit.{safe}.png", group))
            .Concat(groups.Count > 1 ? [("fit.mean.png", SampleAnnotation.Mean)] : []);
}
