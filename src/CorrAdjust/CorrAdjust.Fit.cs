namespace CorrAdjustNet;

public sealed partial class CorrAdjust
{
    private const int UsualSplits = 3;

    /// <summary>
    /// Learns the preprocessing and the PCs, and searches for the confounders. With an output folder it also writes the
    /// model,
    /// <c>fit.tsv</c>, <c>fit.log</c>, <c>summary.json</c> and the figures.
    /// </summary>
    /// <param name="data">
    /// Normalised and log-scaled, or raw counts if <see cref="CorrAdjustOptions.Counts"/> is set.
    /// </param>
    /// <param name="samples">
    /// Groups and further variables. A model fitted with groups needs them for later data too.
    /// </param>
    /// <param name="options">The search and the checks.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves the model as it was.</param>
    public FitResult Fit(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        FitOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new FitOptions();
        Reporter reporter = NewReporter(progress);
        return FitPrepared(
            Prepare(data, samples, options, reporter),
            options,
            Options.ToExecution(cancellationToken),
            reporter
        );
    }

    /// <summary>
    /// Learns the preprocessing and the PCs only, and clears any confounders. Raw scores and exports then work.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/param"/>
    public PcaResult FitPca(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        FitPcaOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new FitPcaOptions();
        Execution execution = Options.ToExecution(cancellationToken);
        Reporter reporter = NewReporter(progress);
        var fitOptions = new FitOptions { Covariates = options.Covariates, Categorical = options.Categorical };
        TrainingSet set = Prepare(data, samples, fitOptions, reporter);
        string[] figure =
            OutDir is not null && options.PlotVariance
                ? OutputFile.Reserve(OutDir, [FitFiles.Variance], Remember())
                : [];
        var (model, raw) = new Trainer(setup, fitOptions, execution, reporter).Decompose(set);
        fitted = model;
        if (figure is [var path])
            PcaVariancePlotter.Plot(model.Pca, new FigureOptions { Title = Title }).Save(path);
        FeatureMatrix scores = model.Pca.Project(
            raw.Data,
            [.. Enumerable.Range(0, model.Pca.ComponentCount)],
            execution
        );
        return new PcaResult(
            model.Pca,
            scores,
            raw.Data.SelectFeatures(model.Align(data, Reporter.Silent).CallerOrder)
        );
    }

    /// <summary>
    /// The whole job: fits, cleans the data, scores every group, exports the top pairs, checks the gain on unseen
    /// samples, and writes
    /// <c>report.html</c> with all other files to the output folder.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/param"/>
    public RunResult Run(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        RunOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new RunOptions();
        string folder = OutDir
            ?? throw new InvalidOperationException("Run writes files. Give the model an output folder.");
        string testFolder = Path.Combine(folder, RunFiles.TestFolder);
        Execution execution = Options.ToExecution(cancellationToken);
        Reporter reporter = NewReporter(progress);
        TrainingSet set = Prepare(data, samples, options.Fit, reporter);
        FeatureMatrix? test = options.TestData;
        if (test is not null)
            set.CheckTestData(test, Options, reporter);
        RunFiles.Reserve(folder, set.Groups.Names, setup, Remember(test?.Origin));
        if (test is not null)
            RunFiles.Reserve(testFolder, set.Groups.Names, setup, Remember());
        FitOptions fitOptions =
            test is null && options.Fit.Splits == 0 && Checks.WhyNoSplits(set) is null
                ? options.Fit with
                {
                    Splits = UsualSplits,
                }
                : options.Fit;
        PlainTable checksums = RunRecord.Checksums(setup, data, samples, test);

        FitResult fit = FitPrepared(set, fitOptions, execution, reporter);
        GroupOutcome[] onTraining = RunFiles.Write(folder, setup, Fitted, data, samples, options, execution, reporter);
        GroupOutcome[] onTest = test is null
            ? []
            : RunFiles.Write(testFolder, setup, Fitted, test, samples, options, execution, reporter);
        var result = new RunResult(
            fit,
            [.. onTraining.Select(group => group.Scores)],
            [.. onTest.Select(group => group.Scores)],
            Path.Combine(folder, RunFiles.ReportName)
        );
        reporter.Begin("Writing the report");
        new Report(setup, Fitted, result, execution).Write(
            onTraining,
            onTest,
            reporter.Warnings,
            RunRecord.Settings(setup, options, fitOptions, data, samples),
            checksums
        );
        return result;
    }

    private TrainingSet Prepare(FeatureMatrix data, SampleAnnotation? samples, FitOptions options, Reporter reporter)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (options.NIters > options.NPCs)
        {
            throw new ArgumentException(
                "NIters cannot exceed NPCs, since each iteration removes one candidate.",
                nameof(options)
            );
        }
        warnings = [];
        Remember(data.Origin, samples?.Table.Origin);
        return TrainingSet.Prepare(setup, data, samples, options, reporter);
    }

    private FitResult FitPrepared(TrainingSet set, FitOptions options, Execution execution, Reporter reporter)
    {
        var trainer = new Trainer(setup, options, execution, reporter);
        PairIndex index = trainer.Plan(set);
        using FitFiles? files = OutDir is null ? null : new FitFiles(OutDir, set.Groups.Names, Remember(), Title);
        Decomposition parts = trainer.Decompose(set);
        if (options.Plots && execution.Threads > 1)
            files?.DrawVarianceEarly(parts.Model.Pca);
        FittedModel model = fitted = trainer.Complete(set, parts, index, files is null ? null : files.WriteLog);
        if (files is not null)
            reporter.Begin("Writing the results");
        files?.WriteResults(setup, model, model.Fit!, execution);
        return model.Fit!;
    }
}
