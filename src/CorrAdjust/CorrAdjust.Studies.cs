namespace CorrAdjustNet;

public sealed partial class CorrAdjust
{
    /// <summary>
    /// Tests the first study's modules in each other study, and counts the top pairs and partners that recur. With an output
    /// folder it writes <c>preservation.tsv</c>, further tables and <c>replicate.html</c>. This model stays as it is. It
    /// lends its settings and gene sets to the studies that have no model.
    /// </summary>
    /// <param name="studies">At least two, with no sample or subject in common.</param>
    /// <param name="options">How to fit and to cluster.</param>
    /// <param name="progress">Gets progress, notes and warnings.</param>
    /// <param name="cancellationToken">Stops the work and leaves no partial file.</param>
    public ReplicationResult Replicate(
        IEnumerable<StudyData> studies,
        ReplicateOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new ReplicateOptions();
        Remember(options.Modules?.Origin);
        var (job, requests) = NewJob(studies, options, progress, cancellationToken);
        return StudiesWorkflow.Replicate(job, requests, options);
    }

    /// <summary>
    /// Pools the studies' correlations, and finds modules in that. With an output folder it writes what <see cref="Network"/>
    /// writes. This model stays as it is. It lends its settings and gene sets to the studies that have no model.
    /// </summary>
    /// <inheritdoc cref="Replicate" path="/param"/>
    public NetworkResult Consensus(
        IEnumerable<StudyData> studies,
        StudiesOptions? options = null,
        IProgress<ProgressReport>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new StudiesOptions();
        var (job, requests) = NewJob(studies, options, progress, cancellationToken);
        return StudiesWorkflow.Consensus(job, requests, options);
    }

    private (WorkflowJob Job, StudyRequest[] Requests) NewJob(
        IEnumerable<StudyData> studies,
        StudiesOptions options,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(studies);
        StudyRequest[] requests = [.. studies.Select(Request)];
        return (NewJob(progress, cancellation, options.Network.Inputs), requests);

        StudyRequest Request(StudyData study)
        {
            Remember(study.Origin, study.Data.Origin, study.Samples?.Origin, study.Model?.setup.Source);
            SavedModel? saved = study.Model is { } own ? new SavedModel(own.setup, own.Fitted, own.FitResult) : null;
            return new StudyRequest(study.Name, study.Data, study.Samples, study.Group, saved);
        }
    }
}
