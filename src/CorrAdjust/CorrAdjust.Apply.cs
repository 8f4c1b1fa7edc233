namespace CorrAdjustNet;

public sealed partial class CorrAdjust
{
    /// <summary>
    /// Preprocesses data as in training and removes the confounders. The result suits network analysis, but not
    /// differential expression.
    /// </summary>
    /// <param name="data">With at least three quarters of the fitted features, in any order.</param>
    /// <param name="samples">Needed if the model was fitted with groups or covariates.</param>
    /// <param name="options">The mode.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TransformResult Transform(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        TransformOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Fitted.RequireCorrection();
        TransformResult result = Apply(data, samples, progress, cancellationToken)
            .Transform(options ?? new TransformOptions());
        result.InputFiles = Remember();
        return result;
    }

    /// <summary>
    /// Each sample's scores on the confounder PCs, in columns <c>PC_k</c>; no columns if the correction is not one of
    /// PCs.
    /// </summary>
    /// <inheritdoc cref="Transform" path="/param[@name='data' or @name='samples' or @name='cancellationToken']"/>
    public FeatureMatrix ComputeConfounders(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        CancellationToken cancellationToken = default
    )
    {
        int[] pcs = Fitted.RequireCorrection().Confounders?.PCs ?? [];
        Analysis job = Apply(data, samples, progress: null, cancellationToken);
        return job.Model.Pca.Project(job.Preprocess().Unprotected(job.Execution).Data, pcs, job.Execution);
    }

    /// <summary>
    /// Scores every feature within one group of samples, Raw and Clean; after FitPca alone, only Raw.
    /// </summary>
    /// <param name="data">With at least three quarters of the fitted features, in any order.</param>
    /// <param name="samples">Needed if the model was fitted with groups or covariates.</param>
    /// <param name="group">Needed if the data has several groups.</param>
    /// <param name="options">Which pairs, and how the Clean data is made.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public FeatureScores ComputeFeatureScores(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        string? group = null,
        ScoreOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new ScoreOptions();
        setup.RequireCollections("Scoring");
        Analysis job = Apply(data, samples, progress, cancellationToken);
        job.Reporter.Begin("Scoring the features");
        PairIndex index = job.Index("Scoring", plan => job.Needs.Scoring(plan, draws: OutDir is not null));
        job.Model.WarnIfCircular(job.Reporter);
        CleanedGroup cleaned = job.Clean(options.Mode).Of(group, job.Reporter, options.Correlation);
        FeatureScores scores = cleaned.Score(index, options.PairsSubset, job.Execution, job.Reporter.Advance);
        scores.IsCircular = job.Model.Correction is { FavoursKnownPairs: true };
        scores.InputFiles = Remember();
        return scores;
    }

    /// <summary>Draws each feature's balanced precision against its adjusted p-value, Raw beside Clean.</summary>
    /// <param name="scores">From <see cref="ComputeFeatureScores"/>.</param>
    /// <param name="path">A .png or .svg to write, or null. A relative path lies in the output folder.</param>
    /// <param name="options">The look.</param>
    public Figure MakeVolcanoPlot(FeatureScores scores, string? path = null, VolcanoOptions? options = null) =>
        Finish(VolcanoPlotter.Plot(scores, options), path);

    /// <summary>Draws the distributions of the correlations: Raw and Clean, reference pairs and others.</summary>
    /// <inheritdoc cref="MakeVolcanoPlot" path="/param"/>
    public Figure MakeCorrDistrPlot(FeatureScores scores, string? path = null, CorrDistrOptions? options = null) =>
        Finish(CorrDistrPlotter.Plot(scores, options), path);

    private Analysis Apply(
        FeatureMatrix data,
        SampleAnnotation? samples,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation,
        bool testsPairs = false
    ) => Apply(NewJob(progress, cancellation, data.Origin, samples?.Origin), data, samples, testsPairs);

    private Analysis Apply(
        WorkflowJob job,
        FeatureMatrix data,
        SampleAnnotation? samples,
        bool testsPairs = false,
        TraitChoices? traits = null
    )
    {
        FittedModel model = Fitted;
        if (OutDir is not null && setup.Source is { Files: [var modelFile] })
            OutputFolder.RequireNoOtherModel(OutDir, modelFile);
        return job.Apply(model, FitResult, data, samples, testsPairs, traits);
    }

    private WorkflowJob NewJob(
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation,
        params Origin?[] inputs
    ) => new(setup, OutDir, Remember(inputs), Options.ToExecution(cancellation), NewReporter(progress));

    private Figure Finish(Figure figure, string? path)
    {
        figure.Title ??= Title;
        if (path is not null)
            figure.Save(Reserve(path));
        return figure;
    }

    private string Reserve(string path)
    {
        string full = Path.Combine(OutDir ?? "", path);
        string folder = Path.GetDirectoryName(full) is { Length: > 0 } parent ? parent : ".";
        return OutputFile.Reserve(folder, [Path.GetFileName(full)], Remember())[0];
    }
}
