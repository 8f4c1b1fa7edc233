namespace CorrAdjustNet;

/// <summary>A fitted model about to be applied to data, which has passed the quick checks.</summary>
internal sealed class Analysis(
    ModelSetup setup,
    FittedModel model,
    FeatureMatrix given,
    SampleAnnotation? samples,
    Execution execution,
    Reporter reporter
)
{
    public ModelSetup Setup => setup;

    public FittedModel Model => model;

    /// <summary>In the model's feature order.</summary>
    public FeatureMatrix Data { get; } = model.Align(given, samples, setup.Options, reporter).Data;

    /// <summary>For a model without groups, a column "group" is a variable like any other.</summary>
    public SampleAnnotation? Samples =>
        samples?.DefaultingTo(
            model.Groups is [SampleAnnotation.DefaultGroup] ? SampleAnnotation.NoGroups : model.GroupColumn
        );

    public Execution Execution => execution;

    public Reporter Reporter => reporter;

    public MemoryNeeds Needs => new(setup, Data, execution) { Beside = MemoryNeeds.CopyOf(given, Data) };

    /// <summary>
    /// What the budget has left, once <see cref="Index"/> or <see cref="CheckBudget"/> has been called.
    /// </summary>
    public long SpareBytes { get; private set; }

    /// <summary>Refuses a job that does not fit: the cleaned data, and so many bytes more.</summary>
    public void CheckBudget(string job, long further) =>
        SpareBytes = MemoryBudget.Spare(execution, job, Needs.Applying(model.Correction) + further);

    /// <summary>The known pairs, once they too are known to fit the budget.</summary>
    public PairIndex Index(string job, Func<PairPlan, long> further)
    {
        PairIndex index = model.Index(setup, execution, plan => CheckBudget(job, plan.IndexBytes + further(plan)));
        CoverageNotes.Report(index, reporter);
        model.WarnIfCircular(reporter);
        return index;
    }

    public CleanedData Clean(TransformMode mode)
    {
        Preprocessed raw = model.Preprocess(Data, samples, setup.Options, execution, reporter);
        return new CleanedData(raw, model.Correction, mode, execution);
    }

    /// <summary>Limits that span the groups would turn a difference of means into one of correlations.</summary>
    public CleanedData CleanEachGroupByItsOwnLimits(TransformMode mode)
    {
        if (!model.Preprocessor.PoolsGroups || setup.Options.Winsorize == 0)
            return Clean(mode);
        reporter.Note("The model's winsorizing limits span its groups. For this test, each group gets its own.");
        CorrAdjustOptions own = setup.Options with { RefitPreprocessing = true };
        return new CleanedData(
            model.Preprocess(Data, samples, own, execution, reporter),
            model.Correction,
            mode,
            execution
        );
    }
}
