using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class NetworkCommand()
    : ModelCommand("network", "Find modules of co-varying features, their hubs and gene sets, and write network.html.")
{
    private readonly Option<double?> resolution = Flags.Number(
        "--resolution",
        "Higher gives more and smaller modules. Default: 1 per 2,000 features, and at least 1."
    );
    private readonly Option<int?> minSize = Flags.Whole("--min-size", "The fewest features in a module. Default: 20.");
    private readonly Option<int?> neighbours = Flags.Whole(
        "--neighbours",
        "The partners that each feature is joined to. Default: 20."
    );
    private readonly Option<double?> minCorr = Flags.Number(
        "--min-corr",
        "The least correlation of an edge. Default: one that chance rarely gives a feature."
    );
    private readonly Option<string[]> gmt = Flags.Files(
        "--gmt",
        "FILE",
        "Gene sets to test the modules for, beside the model's."
    );
    private readonly Option<int?> seed = Flags.Whole("--seed", "Seeds the clustering. Default: the model's.");

    private readonly Option<string[]> categorical = Flags.List(
        "--categorical",
        "A,B",
        "Columns of --samples to test as categories, although they hold numbers."
    );

    protected override Option[] OwnUsualOptions => [Group, gmt, resolution];

    protected override OptionGroup[] OwnFurtherOptions =>
        [
            new("The graph and its modules", minSize, neighbours, minCorr, Correlation, seed),
            new("Traits", categorical),
            new("Figures", NoPlots, Svg),
        ];

    protected override string Execute(Job job)
    {
        var usual = new NetworkOptions();
        var options = new NetworkOptions
        {
            Resolution = job.Get(resolution),
            MinSize = job.Get(minSize) ?? usual.MinSize,
            Neighbours = job.Get(neighbours) ?? usual.Neighbours,
            MinCorr = job.Get(minCorr),
            Seed = job.Get(seed),
            Categorical = job.GetList(categorical) ?? [],
            Correlation = job.Get(Correlation) ?? default,
            Mode = Mode(job),
            Plots = !job.Get(NoPlots),
            Svg = job.Get(Svg),
            CommandLine = job.CommandLine,
            Collections =
            [
                .. (job.GetList(gmt) ?? []).Select(path => new ReferenceCollection(
                    CollectionName(path),
                    path,
                    EncodingOf(job)
                )),
            ],
        };
        var (model, data, samples) = Load(job, job.Get(Out));
        NetworkResult result = model.Network(data, samples, job.Get(Group), options, job.Progress, job.Cancellation);
        return $"{result}\nReport: {Path.Combine(job.Get(Out)!, "network.html")}";
    }
}
