namespace CorrAdjustNet;

public sealed partial class CorrAdjust
{
    /// <summary>A <see cref="MaxMemory"/> that is enough for a job with these options. It needs no data, and errs upwards.</summary>
    /// <param name="size">Of the data.</param>
    /// <param name="options">Their type says which job is meant.</param>
    public long EstimateMemory(StudySize size, FitOptions options) => Estimate(size).Of(options);

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, RunOptions options) => Estimate(size).Of(options);

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, CompareOptions options) => Estimate(size).Of(options);

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, TransformOptions options) =>
        ToApply(size, (_, _) => options.CleanData.FurtherCopies * size.Bytes);

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, ScoreOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return ToApply(size, (needs, plan) => needs.Scoring(plan, draws: OutDir is not null));
    }

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, ExportOptions options)
    {
        bool listsNeighbours = options.Neighbours is not null || options.Around is not null;
        int count = options.Neighbours ?? NeighbourSearch.UsualCount;
        return ToApply(size, (needs, _) =>
            needs.Adjusting(options.AdjustedPValues || options.MaxAdjustedPValue is not null)
            + (listsNeighbours ? needs.Neighbours(size.Features, count, options.Resamples) : needs.Exporting)
        );
    }

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, NetworkOptions options) =>
        ToApply(size, (needs, _) =>
            needs.NetworkOfModel(
                fitted?.Model.Correction,
                size.Groups,
                options.Neighbours,
                options.Resamples,
                options.Plots
            )
        );

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, DiffOptions options) =>
        ToApply(size, (needs, _) => needs.Differences(options.Top, withModules: !options.NoModules));

    /// <inheritdoc cref="EstimateMemory(StudySize, FitOptions)"/>
    public long EstimateMemory(StudySize size, CandidateOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return ToApply(size, (needs, _) => CandidatesWorkflow.BytesNeeded(needs, fitted?.Model.Correction));
    }

    private long ToApply(StudySize size, Func<MemoryNeeds, PairPlan, long> further) =>
        Estimate(size).OfApplying(fitted?.Model.Correction, further);

    private MemoryEstimate Estimate(StudySize size) =>
        MemoryEstimate.BeforeReading(
            setup,
            size,
            fitted?.Model.Features ?? setup.Features,
            Options.ToExecution(default)
        );
}
