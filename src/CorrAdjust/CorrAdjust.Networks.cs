namespace CorrAdjustNet;

public sealed partial class CorrAdjust
{
    /// <summary>
    /// Writes one group's correlations: every pair (over 5 GB for 10,000 features), or those the options choose.
    /// Returns how many.
    /// </summary>
    /// <param name="data">With at least three quarters of the fitted features, in any order.</param>
    /// <param name="path">
    /// Ends in .tsv or .csv (either with .gz), .parquet or .graphml. A relative path lies in the output folder.
    /// </param>
    /// <param name="samples">Needed if the model was fitted with groups or covariates.</param>
    /// <param name="group">Needed if the data has several groups.</param>
    /// <param name="options">Which pairs, and how the Clean data is made.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves no partial file.</param>
    public long ExportCorrs(
        FeatureMatrix data,
        string path,
        SampleAnnotation? samples = null,
        string? group = null,
        ExportOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new ExportOptions();
        options.CheckTogether(setup);
        PairFile.CheckName(path, options);
        Analysis job = Apply(data, samples, progress, cancellationToken, testsPairs: true);
        string file = Reserve(path);
        return options.ListsNeighbours
            ? NeighbourFile.Write(new NeighbourSearch(job, group, options).Run(), file)
            : PairFile.Write(PairExport.Of(job, group, options), file);
    }

    /// <summary>The pairs that <see cref="ExportCorrs"/> would write, computed as they are enumerated.</summary>
    /// <inheritdoc cref="ComputeFeatureScores" path="/param"/>
    public IEnumerable<CorrPair> EnumerateCorrs(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        string? group = null,
        ExportOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new ExportOptions();
        options.CheckTogether(setup);
        if (options.ListsNeighbours)
            throw new ArgumentException("Neighbours have ranks as well. Call FindNeighbours.", nameof(options));
        return PairExport
            .Of(Apply(data, samples, progress, cancellationToken, testsPairs: true), group, options)
            .Enumerate();
    }

    /// <summary>
    /// Each feature's strongest partners, or those of <see cref="ExportOptions.Around"/>. The ranks count all partners
    /// of the chosen types; the other filters then leave rows out.
    /// </summary>
    /// <inheritdoc cref="ComputeFeatureScores" path="/param"/>
    public NeighbourTable FindNeighbours(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        string? group = null,
        ExportOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new ExportOptions();
        options = options with { Neighbours = options.Neighbours ?? NeighbourSearch.UsualCount };
        options.CheckTogether(setup);
        return new NeighbourSearch(
            Apply(data, samples, progress, cancellationToken, testsPairs: true),
            group,
            options
        ).Run();
    }

    /// <summary>
    /// Finds the pairs and the modules whose correlation differs between two groups. With an output folder it writes
    /// <c>diff_pairs.tsv</c>, <c>diff_features.tsv</c>, <c>diff_modules.tsv</c> and <c>modules.tsv</c>.
    /// </summary>
    /// <param name="data">With at least three quarters of the fitted features, in any order.</param>
    /// <param name="samples">With each sample's group.</param>
    /// <param name="options">Which groups and pairs.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves no partial file.</param>
    public DiffResult Diff(
        FeatureMatrix data,
        SampleAnnotation? samples,
        DiffOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new DiffOptions();
        WorkflowJob job = NewJob(progress, cancellationToken, data.Origin, samples?.Origin, options.Modules?.Origin);
        return DiffWorkflow.Run(job, Apply(job, data, samples, testsPairs: true), options);
    }

    /// <summary>
    /// Scores known modules in new samples, on the scale of their training data. It needs no fit. With an output folder it
    /// writes <c>module_activity.tsv</c>, <c>module_coverage.tsv</c> and, for traits, <c>module_associations.tsv</c>.
    /// </summary>
    /// <param name="modules">From a network, or from <see cref="ModuleSet.Load"/>.</param>
    /// <param name="data">With at least half of a module's features, for that module to be scored.</param>
    /// <param name="samples">Its columns are tested.</param>
    /// <param name="options">How they are tested.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves no partial file.</param>
    public ActivityResult Activity(
        ModuleSet modules,
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        ActivityOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(modules);
        ArgumentNullException.ThrowIfNull(data);
        WorkflowJob job = NewJob(progress, cancellationToken, modules.Origin, data.Origin, samples?.Origin);
        return ActivityWorkflow.Run(job, modules, data, samples, options ?? new ActivityOptions());
    }

    /// <summary>
    /// Finds modules of features in one group's network of nearest neighbours, and describes them. With an output
    /// folder it writes <c>modules.tsv</c>, further tables, <c>network.graphml</c>, figures and <c>network.html</c>.
    /// </summary>
    /// <param name="data">With at least three quarters of the fitted features, in any order.</param>
    /// <param name="samples">Needed if the model has groups or covariates. Its other columns are tested.</param>
    /// <param name="group">One group. By default, the modules that all groups share are found.</param>
    /// <param name="options">The graph and the clustering.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves no partial file.</param>
    public NetworkResult Network(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        string? group = null,
        NetworkOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new NetworkOptions();
        WorkflowJob job = NewJob(progress, cancellationToken, [data.Origin, samples?.Origin, .. options.Inputs]);
        Analysis analysis = Apply(job, data, samples, testsPairs: true, options.Traits);
        return NetworkWorkflow.Run(job, analysis, FitResult, options, samples, group);
    }

    /// <summary>
    /// Ranks the other features by their tie to a gene set, and says how well the set's own members are recovered when hidden.
    /// With an output folder it writes <c>candidates.tsv</c> and <c>set_recovery.tsv</c>.
    /// </summary>
    /// <param name="data">With at least three quarters of the fitted features, in any order.</param>
    /// <param name="samples">Needed if the model has groups or covariates.</param>
    /// <param name="group">Needed if the data has several groups.</param>
    /// <param name="options">The set.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves no partial file.</param>
    public CandidateResult FindCandidates(
        FeatureMatrix data,
        SampleAnnotation? samples = null,
        string? group = null,
        CandidateOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new CandidateOptions();
        IEnumerable<Origin?> ofSets = options.Collections.Select(collection => collection.Origin);
        WorkflowJob job = NewJob(progress, cancellationToken, [data.Origin, samples?.Origin, .. ofSets]);
        return CandidatesWorkflow.Run(job, Apply(job, data, samples), options, group);
    }
}
