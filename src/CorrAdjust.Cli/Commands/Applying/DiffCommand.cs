using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class DiffCommand()
    : ModelCommand("diff", "Find the pairs and the modules whose correlation differs between two groups of samples.")
{
    private readonly Option<string[]> groups = Flags.List(
        "--groups",
        "A,B",
        "The two groups to compare. Needed if there are more."
    );
    private readonly Option<int?> top = Flags.Whole(
        "--top",
        "The pairs to list, of those that differ most. Default: 10000."
    );
    private readonly Option<double?> maxAdjusted = Flags.Number(
        "--max-padj",
        "List and count only pairs with at most this adjusted p-value. Default: count at 0.05."
    );
    private readonly Option<string[]> pairTypes = Flags.List(
        "--pair-types",
        "A-B,...",
        "Only these pair types, such as miRNA-mRNA."
    );

    private readonly Option<string> modules = ModuleFlags.Given(
        "Modules to compare, in place of those that the groups share"
    );
    private readonly Option<bool> noModules = Flags.Switch("--no-modules", "Compare only pairs.");

    protected override Option[] OwnUsualOptions => [groups];

    protected override OptionGroup[] OwnFurtherOptions =>
        [
            new("Which pairs", top, maxAdjusted, pairTypes, Correlation),
            new("Which modules", modules, noModules),
            new("Figures", NoPlots, Svg),
        ];

    protected override string Execute(Job job)
    {
        var options = new DiffOptions
        {
            Groups = job.GetList(groups) is { Length: <= 2 } two ? two : null,
            MaxAdjustedPValue = job.Get(maxAdjusted),
            FeaturePairTypes = job.GetList(pairTypes),
            Correlation = job.Get(Correlation) ?? default,
            Mode = Mode(job),
            Modules = ModuleFlags.Read(job.Get(modules), EncodingOf(job)),
            NoModules = job.Get(noModules),
            Plots = !job.Get(NoPlots),
            Svg = job.Get(Svg),
        };
        options = options with { Top = job.Get(top) ?? options.Top };
        var (model, data, samples) = Load(job, job.Get(Out), (saved, size) => saved.EstimateMemory(size, options));
        if (job.GetList(groups) is { Length: > 2 } pieces)
            options = options with { Groups = TwoOf(model.MeanCenterizer.Means.SampleIds, pieces) };
        DiffResult result = model.Diff(data, samples, options, job.Progress, job.Cancellation);
        return $"{result}\nPairs: {Path.Combine(job.Get(Out)!, "diff_pairs.tsv")}";
    }

    /// <summary>A group's name may hold commas, at which the list was split too.</summary>
    private static string[] TwoOf(IReadOnlyList<string> known, string[] pieces)
    {
        IEnumerable<string[]> pairs = known.SelectMany(first => known.Select(second => new[] { first, second }));
        return pairs.FirstOrDefault(pair =>
            pair.SelectMany(name => name.Split(',', StringSplitOptions.TrimEntries)).SequenceEqual(pieces)
        ) ?? pieces;
    }
}
