using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>A command that applies a saved model.</summary>
internal abstract class ModelCommand(string name, string description) : Subcommand(name, description)
{
    protected Option<string> Model { get; } =
        Flags.Text("--model", "FILE", "The model.corradjust that run or fit wrote, or its folder.", required: true);

    protected Option<string> Group { get; } =
        Flags.Text(
            "--group",
            "NAME",
            "The group whose correlations to take. Needed if there are several, but for network."
        );

    protected Option<bool> Project { get; } = Flags.Project();

    protected Option<CorrelationKind?> Correlation { get; } = Flags.Correlation();

    private readonly Option<bool> includeExcluded = Flags.Switch(
        "--include-excluded",
        "Use the samples that the fit left out, too."
    );

    /// <summary>The usual options that are this command's own.</summary>
    protected abstract Option[] OwnUsualOptions { get; }

    protected virtual OptionGroup[] OwnFurtherOptions => [];

    protected sealed override Option[] UsualOptions => [Model, Data, Samples, .. OwnUsualOptions, Out];

    protected sealed override OptionGroup[] FurtherOptions =>
        [.. OwnFurtherOptions, new("New data", Project, Refit, includeExcluded)];

    protected ReferenceCollection[] ReadCollections(Job job, Option<string[]> files) =>
        [.. (job.GetList(files) ?? []).Select(path => ReadCollection(job, path))];

    protected TransformMode Mode(Job job) => job.Get(Project) ? TransformMode.Project : TransformMode.Regress;

    protected (CorrAdjust, FeatureMatrix, SampleAnnotation?) Load(Job job, string? outDir, MemoryOfJob memory) =>
        ReadWithData(job, () => ReadModel(job, outDir), memory);

    private CorrAdjust ReadModel(Job job, string? outDir)
    {
        CorrAdjust model = CorrAdjust.Load(job.Get(Model)!, outDir);
        model.Verbose = false;
        model.OptionSpelling = job.Spelling;
        model.RefitPreprocessing = job.Get(Refit);
        model.IncludeExcluded = job.Get(includeExcluded);
        model.Threads = job.Get(Threads);
        model.MaxMemory = job.Get(MaxMemory);
        return model;
    }
}
