namespace CorrAdjustNet;

/// <summary>What every workflow is given by the facade.</summary>
/// <param name="Setup">The model's inputs and settings.</param>
/// <param name="Folder">Where files go; null for none.</param>
/// <param name="InputFiles">What no output may replace.</param>
/// <param name="Execution">How to run.</param>
/// <param name="Reporter">Gets the news.</param>
internal sealed record WorkflowJob(
    ModelSetup Setup,
    string? Folder,
    IReadOnlyList<string> InputFiles,
    Execution Execution,
    Reporter Reporter
)
{
    /// <summary>For a stage that runs alone.</summary>
    public Lane Lane => new(Execution, Reporter);

    public TrainingSet Import(FeatureMatrix data, SampleAnnotation? samples, FitOptions options) =>
        TrainingSet.Prepare(Setup, TrainingImport.Of(Setup, data, samples, options, Reporter), Reporter);

    /// <summary>For a caller who brought neither sets nor a method, the method is chosen too.</summary>
    public FitOptions WithUsualMethod(FitOptions options)
    {
        if (Setup.ExplainsByBuiltIn && options is { Method: null, RemovePCs: null } && !Setup.Options.AsPublished)
        {
            options =
                Setup.Collections.Length > 0
                    ? options with
                    {
                        Method = SearchMethod.Auto,
                    }
                    : options.For(SearchMethod.Shrink);
        }

        options.CheckWith(Setup.Collections);
        return options;
    }

    /// <summary>Makes sure, before long work, that files of these names can be written and replace no input.</summary>
    public void Reserve(IEnumerable<string> names)
    {
        if (Folder is not null)
            OutputFile.Reserve(Folder, names, InputFiles);
    }

    /// <summary>Puts the files in place, and sets aside those of an earlier job that they outdate.</summary>
    /// <param name="files">Finished.</param>
    /// <param name="isOutdated">Given the name of a file that was not replaced.</param>
    /// <param name="spared">Paths that stay, whatever their names.</param>
    public void Publish(OutputSet files, Func<string, bool> isOutdated, params string[] spared) =>
        EarlierFiles.SetAside(Folder!, [.. files.Commit(), .. InputFiles, .. spared], isOutdated, Reporter);

    /// <summary>A fit outdates whatever was computed from an earlier one.</summary>
    public void PublishFit(OutputSet files) =>
        Publish(files, EarlierFiles.OutdatedByFit(hasCompared: files.Has(CompareFiles.Table)), FitLog.Name);

    /// <summary>The same job, in which any refusal names a budget that is enough for all its stages.</summary>
    public WorkflowJob NamingMemory(TrainingSet set, Func<MemoryEstimate, long> ofWholeJob)
    {
        var size = StudySize.Of(set.Data, set.Groups.Count);
        Func<long>? ofOuterJob = Execution.EnoughMemory;
        var enough = new Lazy<long>(Enough);
        return this with { Execution = Execution with { EnoughMemory = () => enough.Value } };

        long Enough() =>
            Math.Max(
                ofOuterJob?.Invoke() ?? 0,
                ofWholeJob(new MemoryEstimate(Setup, size, set.Features, set.BytesBeside, Execution))
            );
    }

    /// <summary>Readies a fitted model for data. Traits are read only if <paramref name="traits"/> is given.</summary>
    public Analysis Apply(
        FittedModel model,
        FitResult? fit,
        FeatureMatrix data,
        SampleAnnotation? samples,
        bool testsPairs,
        TraitChoices? traits
    )
    {
        fit?.RepeatWarnings(Reporter);
        Dataset dataset = NewDataImport.Of(
            model.Schema(Setup.Options),
            data,
            samples,
            Reporter,
            fit is null ? traits : traits?.After(fit.Options.Traits),
            testsPairs
        );
        return new Analysis(Setup, model, dataset, Execution, Reporter) { TestsPairs = testsPairs };
    }
}

/// <summary>A new model, whose files are not yet in place. A failure to write them must not cost the fit.</summary>
/// <param name="Model">Finished.</param>
/// <param name="Fit">Null if only the PCA was done.</param>
/// <param name="Publish">Writes the files, and gives the caller's result. It cannot be cancelled.</param>
internal sealed record NewModel<TResult>(FittedModel Model, FitResult? Fit, Func<TResult> Publish);
