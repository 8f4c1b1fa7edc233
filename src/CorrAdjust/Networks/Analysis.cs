namespace CorrAdjustNet;

/// <summary>A fitted model about to be applied to data, which has passed the quick checks.</summary>
internal sealed class Analysis(
    ModelSetup setup,
    FittedModel model,
    Dataset given,
    Execution execution,
    Reporter reporter
)
{
    public ModelSetup Setup => setup;

    public FittedModel Model => model;

    public Dataset Dataset { get; } = NewBatch.Checked(given, setup.Options, reporter);

    /// <summary>In the model's feature order.</summary>
    public FeatureMatrix Data => Dataset.Matrix;

    public bool TestsPairs { get; init; }

    public Execution Execution => execution;

    public Reporter Reporter => reporter;

    public MemoryNeeds Needs =>
        new(setup, StudySize.Of(Data), execution) { Beside = MemoryNeeds.CopyOf(Dataset.Given, Data) };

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

        return index;
    }

    public Preprocessed Preprocess() => Preprocess(reporter);

    public CleanedData Clean(TransformMode mode, Reporter? told = null)
    {
        if (TestsPairs)
            NearCopies.Refuse(Data, Dataset.Design, execution);
        return new CleanedData(Preprocess(told ?? reporter), model.Correction, mode, execution);
    }

    public CleanedStudy CleanStudy(TransformMode mode, Reporter? told = null) =>
        new(Clean(mode, told), Dataset.Design, model.Features, setup.Options, execution);

    /// <summary>Cleans in place, so that it needs no Raw copy.</summary>
    public TransformResult Transform(TransformOptions wanted)
    {
        Correction correction = model.RequireCorrection();
        MemoryBudget.Spare(execution, "Transforming the data", Needs.Transforming(correction, wanted.CleanData));

        // A sample's weight depends on the others, and a projected sample's result must not.
        FittedModel applied =
            wanted.Mode == TransformMode.Project
                ? model with
                {
                    Preprocessor = model.Preprocessor with { EvensSamples = false },
                }
                : model;
        Preprocessed work = new NewBatch(applied, setup.Options, execution, reporter).Preprocess(Dataset);
        Cleaning cleaning = correction.Clean(work, wanted.Mode, execution);
        cleaning.PutBackProtected?.Invoke(work.Data.Values);
        return new TransformResult(work, cleaning, model.Features, Dataset.CallerOrder, wanted.CleanData, execution);
    }

    /// <summary>Limits that span the groups would turn a difference of means into one of correlations.</summary>
    public CleanedData CleanEachGroupByItsOwnLimits(TransformMode mode)
    {
        if (!model.Preprocessor.PoolsGroups || setup.Options.Winsorize == 0)
            return Clean(mode);
        reporter.Note("The model's winsorizing limits span its groups. For this test, each group gets its own.");
        CorrAdjustOptions own = setup.Options with { RefitPreprocessing = true };
        return new CleanedData(
            new NewBatch(model, own, execution, reporter).Preprocess(Dataset),
            model.Correction,
            mode,
            execution
        );
    }

    private Preprocessed Preprocess(Reporter told) =>
        new NewBatch(model, setup.Options, execution, told).Preprocess(Dataset);
}
