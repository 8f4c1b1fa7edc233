using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class NetworkCommand()
    : ModelCommand("network", "Find modules of co-varying features, their hubs and gene sets, and write network.html.")
{
    private readonly NetworkFlags graph = new();
    private readonly Option<string[]> gmt = Flags.Files(
        "--gmt",
        "FILE",
        "Gene sets to test the modules for, beside the model's."
    );
    private readonly Option<int?> seed = Flags.Whole(
        "--seed",
        "Seeds the resamples and the clustering. Default: the model's."
    );

    private readonly Option<string> modules = ModuleFlags.Given(
        "Modules to describe and test, in place of finding any"
    );
    private readonly TraitFlags traits = new();

    protected override Option[] OwnUsualOptions => [Group, gmt];

    protected override OptionGroup[] OwnFurtherOptions =>
        [
            graph.Group with
            {
                Options = [.. graph.Group.Options, seed, modules],
            },
            traits.Group,
            new("Figures", NoPlots, Svg),
        ];

    protected override string Execute(Job job)
    {
        NetworkOptions options = graph.Of(job) with
        {
            Seed = job.Get(seed),
            Modules = ModuleFlags.Read(job.Get(modules), EncodingOf(job)),
            Categorical = job.GetList(traits.Categorical) ?? [],
            Numeric = job.GetList(traits.Numeric) ?? [],
            Adjust = job.GetList(traits.Adjust) ?? [],
            Survival = job.GetList(traits.Survival) ?? [],
            Mode = Mode(job),
            Plots = !job.Get(NoPlots),
            Svg = job.Get(Svg),

            Collections = ReadCollections(job, gmt),
        };
        var (model, data, samples) = Load(job, job.Get(Out), (saved, size) => saved.EstimateMemory(size, options));
        NetworkResult result = model.Network(data, samples, job.Get(Group), options, job.Progress, job.Cancellation);
        return $"{result}\nReport: {Path.Combine(job.Get(Out)!, "network.html")}";
    }
}
