using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>The options of the graph and its modules.</summary>
internal sealed class NetworkFlags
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
    private readonly Option<int?> resamples = Flags.Whole(
        "--resamples",
        "Subsets of the samples that are clustered too, to keep only what holds together. Default: 20."
    );
    private readonly Option<CorrelationKind?> correlation = Flags.Correlation();

    private readonly Option<string[]> draw = Flags.List(
        "--draw-modules",
        "1,5",
        "Modules that get a figure and a graph for Cytoscape of their own."
    );

    public OptionGroup Group =>
        new("The graph and its modules", resolution, minSize, neighbours, minCorr, resamples, correlation, draw);

    public NetworkOptions Of(Job job)
    {
        var usual = new NetworkOptions();
        return usual with
        {
            Resolution = job.Get(resolution),
            MinSize = job.Get(minSize) ?? usual.MinSize,
            Neighbours = job.Get(neighbours) ?? usual.Neighbours,
            MinCorr = job.Get(minCorr),
            Resamples = job.Get(resamples) ?? usual.Resamples,
            Correlation = job.Get(correlation) ?? default,
            DrawModules = [.. (job.GetList(draw) ?? []).Select(text => Flags.ParseWhole(text, draw))],
            CommandLine = job.CommandLine,
        };
    }
}
