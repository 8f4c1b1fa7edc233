using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>A command about several studies. The options of a fit are for those that have no model.</summary>
internal abstract class StudiesCommand(string name, string description) : FitCommand(name, description)
{
    private readonly NetworkFlags graph = new();
    private readonly Option<string> studies = Flags.Text(
        "--studies",
        "FILE",
        "A table with the columns study, data and model, and optionally samples and group. A study without a model is fitted.",
        required: true
    );

    private readonly Option<bool> project = Flags.Project();

    protected override bool ChecksItsFit => false;

    protected override Option[] Inputs => [studies, Gmt];

    protected override OptionGroup[] OwnOptions => [graph.Group, new("New data", project)];

    protected override IEnumerable<OptionGroup> InputGroups =>
        Input.Groups.Select(group => group with { Options = [.. group.Options.Except(Input.OfOneStudy)] });

    protected NetworkOptions ChooseNetwork(Job job, FitOptions fit) =>
        graph.Of(job) with
        {
            Mode = job.Get(project) ? TransformMode.Project : TransformMode.Regress,
            Plots = fit.Plots,
            Svg = fit.Svg,
        };

    protected IReadOnlyList<StudyData> ReadStudies(Job job, CorrAdjust model, StudiesOptions options) =>
        StudyData.ReadTable(
            job.Get(studies)!,
            Input.ReadOptionsOf(job, job.Get(studies)!) with
            {
                MaxMemory = job.Get(MaxMemory),
                Progress = job.Progress,
                MemoryOfJob = size =>
                    Math.Max(model.EstimateMemory(size, options.Fit), model.EstimateMemory(size, options.Network)),
            },
            file => Input.ReadSamplesFrom(job, file),
            job.Cancellation
        );
}

internal sealed class ConsensusCommand()
    : StudiesCommand("consensus", "Pool several studies' correlations, find modules in that, and write network.html.")
{
    protected override string Execute(Job job)
    {
        FitOptions fit = ChooseFit(job);
        var options = new StudiesOptions { Fit = fit, Network = ChooseNetwork(job, fit) };
        CorrAdjust model = ModelMaker(job)();
        NetworkResult result = model.Consensus(
            ReadStudies(job, model, options),
            options,
            job.Progress,
            job.Cancellation
        );
        return $"{result}\nReport: {Path.Combine(job.Get(Out)!, "network.html")}";
    }
}

internal sealed class ReplicateCommand()
    : StudiesCommand("replicate", "Test the first study's modules in the other studies, and write replicate.html.")
{
    private readonly Option<string> modules = ModuleFlags.Given("Modules to test, in place of the first study's");
    private readonly Option<int?> permutations = Flags.Whole(
        "--permutations",
        "The random sets that each module is held against. Default: 1000."
    );

    protected override OptionGroup[] OwnOptions => [new("The test", modules, permutations), .. base.OwnOptions];

    protected override string Execute(Job job)
    {
        FitOptions fit = ChooseFit(job);
        var options = new ReplicateOptions
        {
            Fit = fit,
            Network = ChooseNetwork(job, fit),
            Modules = ModuleFlags.Read(job.Get(modules), EncodingOf(job)),
        };
        options = options with { Permutations = job.Get(permutations) ?? options.Permutations };
        CorrAdjust model = ModelMaker(job)();
        ReplicationResult result = model.Replicate(
            ReadStudies(job, model, options),
            options,
            job.Progress,
            job.Cancellation
        );
        return $"{result}\nReport: {Path.Combine(job.Get(Out)!, "replicate.html")}";
    }
}
