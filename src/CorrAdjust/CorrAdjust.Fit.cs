namespace CorrAdjustNet;

public sealed partial class CorrAdjust
{
    /// <summary>
    /// Learns the preprocessing and the PCs, and searches for the confounders. With an output folder it also writes the
    /// model,
    /// <c>fit.tsv</c>, <c>fit.log</c>, <c>summary.json</c> and the figures.
    /// </summary>
    /// <param name="data">Counts, amounts such as TPM, or logarithms.</param>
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
        options.CheckTogether();
        WorkflowJob job = NewJob(
            data,
            samples,
            options.WantsSets || options.Splits + options.Permutations > 0,
            progress,
            cancellationToken
        );
        options.CheckWith(job.Setup.Collections);
        return Become(FitWorkflow.Fit(job, data, samples, options), job);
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
        WorkflowJob job = NewJob(data, samples, wantsSets: false, progress, cancellationToken);
        return Become(FitWorkflow.FitPca(job, data, samples, options), job);
    }

    /// <summary>
    /// The whole job: fits, cleans the data, scores every group, exports the top pairs, finds the modules, checks the gain on unseen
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
        options = options with { Fit = options.Fit.Following(options.Network?.Traits) };
        options.Fit.CheckTogether();
        string folder = OutDir
            ?? throw new InvalidOperationException("Run writes files. Give the model an output folder.");
        Remember([options.TestData?.Origin, .. options.Network?.Inputs ?? []]);
        WorkflowJob job = NewJob(data, samples, wantsSets: true, progress, cancellationToken);
        options = options with { Fit = job.WithUsualMethod(options.Fit) };
        if (options.TestData is { } test)
        {
            options = options with { TestData = MatrixOrigin.Beside(test, data) };
            data = MatrixOrigin.Beside(data, test);
        }

        return Become(new RunWorkflow(job, folder, options, samples).Run(data), job);
    }

    /// <summary>
    /// Puts every method through the same folds of features, so that each is judged on memberships that it never saw,
    /// and recommends one. With an output folder it writes <c>compare.tsv</c>, a figure and <c>compare.html</c>. The
    /// model stays as it is, but for its warnings.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/param"/>
    public ComparisonTable Compare(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        CompareOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new CompareOptions();
        options.Fit.CheckTogether();
        Remember([
            .. options.With.Values.Select(matrix => matrix.Origin),
            .. options.JudgeBy.Select(each => each.Origin),
        ]);
        WorkflowJob job = NewJob(data, samples, wantsSets: true, progress, cancellationToken);
        job.Setup.RequireCollections("A comparison");
        ComparisonTable comparison = CompareWorkflow.Compare(job, data, samples, options);
        Array.ForEach(job.Reporter.Warnings, KeepWarning);
        return comparison;
    }

    /// <summary>Nothing in this model changes until the workflow hands over a finished one, with its warnings.
    /// </summary>
    private WorkflowJob NewJob(
        FeatureMatrix data,
        SampleAnnotation? samples,
        bool wantsSets,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        string[] inputs = Remember(data.Origin, samples?.Origin);
        Reporter reporter = NewReporter(progress, keep: null);
        return new WorkflowJob(
            ReferenceChoice.Settle(setup, data, wantsSets, reporter),
            OutDir,
            inputs,
            Options.ToExecution(cancellation),
            reporter
        );
    }

    private TResult Become<TResult>(NewModel<TResult> model, WorkflowJob job)
    {
        fitted = new FitState(model.Model, model.Fit);
        setup = job.Setup with { Source = null, Options = setup.Options };
        unfittedScorer = null;
        try
        {
            return model.Publish();
        }
        finally
        {
            warnings = [.. job.Reporter.Warnings];
        }
    }
}
