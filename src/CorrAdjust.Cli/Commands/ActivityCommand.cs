using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class ActivityCommand()
    : Subcommand("activity", "Score known modules in new samples, and test them against those samples' traits.")
{
    private readonly Option<string> modules = Flags.Text(
        "--modules",
        "FILE",
        "The modules.corradjust that run or network wrote, or its folder.",
        required: true
    );
    private readonly TraitFlags traits = new();

    protected override Option[] UsualOptions => [modules, Data, Samples, Out];

    protected override OptionGroup[] FurtherOptions => [traits.Group, new("New data", Refit)];

    protected override string Execute(Job job)
    {
        var options = new ActivityOptions
        {
            Categorical = job.GetList(traits.Categorical) ?? [],
            Numeric = job.GetList(traits.Numeric) ?? [],
            Adjust = job.GetList(traits.Adjust) ?? [],
            Survival = job.GetList(traits.Survival) ?? [],
        };
        ModuleSet set = ModuleSet.Load(job.Get(modules)!);
        var model = new CorrAdjust(features: null, collections: [], job.Get(Out))
        {
            Verbose = false,
            OptionSpelling = job.Spelling,
            RefitPreprocessing = job.Get(Refit),
            Threads = job.Get(Threads),
            MaxMemory = job.Get(MaxMemory),
        };
        SampleAnnotation samples = Input.ReadSamples(job, job.Get(Data)![0]);
        FeatureMatrix data = ReadMatrix(job, job.Get(Data)!, job.Cancellation);
        ActivityResult result = model.Activity(set, data, samples, options, job.Progress, job.Cancellation);
        return $"{result}\nActivity: {Path.Combine(job.Get(Out)!, "module_activity.tsv")}";
    }
}
