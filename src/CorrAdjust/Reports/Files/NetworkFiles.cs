using System.Text.RegularExpressions;

namespace CorrAdjustNet;

/// <summary>The files of a network. Their names are no run's, so both can share a folder.</summary>
internal static partial class NetworkFiles
{
    public const string Report = "network.html";
    public const string Modules = "modules.tsv";
    public const string Summary = "module_summary.tsv";
    public const string Activity = "module_activity.tsv";
    public const string Links = "module_associations.tsv";
    public const string Sizes = "module_sizes.png";
    public const string Hubs = "hubs.png";
    public const string Associations = "module_associations.png";
    public const string Survival = "survival.png";
    public const string Confounded = "confounded_traits.tsv";
    public const string Enrichment = "module_enrichment.png";

    private static readonly (string Name, Func<NetworkResult, PlainTable> Make)[] LongTables =
    [
        ("neighbours.tsv", result => result.Neighbours.ToFileTable()),
        ("feature_traits.tsv", result => Named(result.FeatureTraits, result)),
    ];

    private static readonly (string Name, Action<NetworkResult, string> Write)[] Tables =
    [
        (Modules, (result, path) => Named(result.Features, result).Write(path)),
        (ModuleSet.UsualName, (result, path) => result.ModuleSet.Save(path)),
        (Summary, (result, path) => Named(result.Modules, result).Write(path)),
        ("hubs.tsv", (result, path) => Named(result.Hubs, result).Write(path)),
        ("eigengenes.tsv", (result, path) => result.Eigengenes.Write(path)),
        (Activity, (result, path) => result.Activity.Write(path)),
        (Links, (result, path) => Named(result.Associations, result).Write(path)),
        (Confounded, (result, path) => result.ConfoundedTraits.Write(path)),
        ("module_enrichment.tsv", (result, path) => Named(result.Enrichment, result).Write(path)),
        ("network.graphml", (result, path) => OutputFile.Write(path, stream => WriteGraph(stream, result, _ => true))),
    ];

    private static readonly (string Name, Action<NetworkResult, string> Write)[] OfConsensus =
    [
        ("study_weights.tsv", (result, path) => result.Studies.Write(path)),
        ("study_associations.tsv", (result, path) => result.StudyAssociations.Write(path)),
    ];

    public static string[] AllNames =>
        [
            Report,
            MethodsText.FileName,
            Sizes,
            Hubs,
            Associations,
            Survival,
            Enrichment,
            .. LongTables.Select(table => table.Name),
            .. Tables.Concat(OfConsensus).Select(table => table.Name),
        ];

    public static bool IsOurs(string name) => AllNames.Contains(name) || OfOneModule().IsMatch(name);

    /// <summary>Adds every file of a network, in a subfolder or with "" in none.</summary>
    public static void Add(
        OutputSet files,
        string into,
        NetworkReport report,
        RunRecord record,
        Execution execution,
        long spareBytes,
        Reporter reporter
    )
    {
        reporter.Begin("Writing the network");
        NetworkResult result = report.Result;
        PicturePlan[] plans = report.Options.Plots
            ? [.. Figures(result, report.Setup.Options.Title), .. Requested(report, reporter)]
            : [];
        var painter = new Painter(files, execution, spareBytes) { ForReport = true, AsSvgToo = report.Options.Svg };
        Picture[] pictures = [];
        string data = "";
        execution.Together([
            () => data = report.PackData(),
            () => pictures = painter.Draw(plans, into),
            .. (result.Studies.Count == 0 ? Tables : [.. Tables, .. OfConsensus]).Select(Writing),
            .. LongTables.Select(WritingLong),
        ]);
        foreach (int number in report.Options.DrawModules.Where(number => number <= result.Modules.Count))
        {
            string name = Path.Combine(into, Invariant($"module_{number}.graphml"));
            files.Add(name, path =>
                OutputFile.Write(path, stream => WriteGraph(stream, result, j => result.Features[j].Module == number))
            );
        }

        files.Add(Path.Combine(into, MethodsText.FileName), report.Methods(record).Write);
        files.Add(Path.Combine(into, Report), path => report.Write(path, data, pictures, reporter.Warnings, record));

        Action WritingLong((string Name, Func<NetworkResult, PlainTable> Make) table) =>
            () => files.Add(Path.Combine(into, table.Name), path => table.Make(result).Write(path, execution));

        Action Writing((string Name, Action<NetworkResult, string> Write) table) =>
            () => files.Add(Path.Combine(into, table.Name), path => table.Write(result, path));
    }

    private static IEnumerable<PicturePlan> Figures(NetworkResult result, string? title)
    {
        if (result.Modules.Count == 0)
            yield break;
        yield return new(
            Sizes,
            "The size of each module, and how much of its features' variance the eigengene explains.",
            () => ModulePlotter.PlotSizes(result, ModulePlotter.ForSizes with { Title = title })
        );
        yield return new(
            Hubs,
            "The hubs of the modules that are most surely linked to a trait, or else of the largest, with the edges between them. A darker edge is a higher correlation.",
            () => ModulePlotter.PlotHubs(result, ModulePlotter.ForHubs with { Title = title })
        );
        if (result.Associations.Count > 0)
        {
            yield return new(
                Associations,
                "Each module's activity before cleaning against each trait: Pearson's r, a hazard ratio (×) or, in grey, the root of an ANOVA's R². "
                    + "A star marks a specific link. A ring (°) marks a broad one: the trait goes with a shift of the whole transcriptome, which may be real, or a batch.",
                () => TraitMap.Plot(result, title)
            );
        }
        if (result.Links.OfSurvival.Any())
        {
            yield return new(
                Survival,
                "Kaplan-Meier curves of the modules most related to survival, with the subjects split at the median activity. A tick marks a censored time. "
                    + "The hazard ratio is the Cox model's, for one standard deviation of activity. Only that allows for covariates.",
                () => LinkPlotter.PlotSurvival(result, title)
            );
        }
        if (result.Enrichment.Count > 0)
        {
            yield return new(
                Enrichment,
                "The most significant gene set of each module, for the modules where that is strongest.",
                () => ModulePlotter.PlotEnrichment(result, ModulePlotter.ForEnrichment(result) with { Title = title })
            );
        }
    }

    [GeneratedRegex(@"^module_[0-9]+\.(png|graphml)$")]
    private static partial Regex OfOneModule();

    private static IEnumerable<PicturePlan> Requested(NetworkReport report, Reporter reporter)
    {
        foreach (int number in report.Options.DrawModules)
        {
            if (number > report.Result.Modules.Count)
            {
                reporter.Warn(
                    WarningKind.CheckSkipped,
                    $"There is no module {number} to draw, since only {report.Result.Modules.Count} were found."
                );
            }
            else
            {
                yield return new(Invariant($"module_{number}.png"), Invariant($"Module {number}."), () =>
                    report.Result.PlotModule(number, new() { Title = report.Setup.Options.Title, PanelHeight = 4 })
                );
            }
        }
    }

    /// <summary>Modules that were found elsewhere keep their names.</summary>
    private static PlainTable Named<TRow>(ResultTable<TRow> rows, NetworkResult result)
    {
        PlainTable table = rows.ToFileTable();
        int column = table.Columns.FindIndex(each => each.Name == "module");
        if (
            table.Columns[column].Values is int?[] numbers
            && result.Modules.Any(module => module.GivenName is not null)
        )
        {
            table.Columns[column] = (
                "module",
                Array.ConvertAll(numbers, number => number > 0 ? result.Modules[number.Value - 1].Name : "0")
            );
        }

        return table;
    }

    private static void WriteGraph(Stream stream, NetworkResult result, Func<int, bool> isWanted)
    {
        FeatureAnnotation features = result.Neighbours.Features;
        PlainTable nodes = result.Features.WithPlaces(PairGraph.Nodes(features));
        using var graph = new GraphMlWriter(stream, GraphKey.Of(nodes), [new GraphKey("weight", "double")]);
        foreach (int feature in Enumerable.Range(0, features.Count).Where(isWanted))
            graph.Node(features.Ids[feature], nodes.Row(feature));
        foreach (
            var (first, second, weight) in result.Clustering.Graph.Edges.Where(edge =>
                isWanted(edge.First) && isWanted(edge.Second)
            )
        )
        {
            graph.Edge(features.Ids[first], features.Ids[second], [(float)weight]);
        }
    }
}
