using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class ScoreCommand : ModelCommand
{
    private readonly Option<PairSubset?> pairs = Flags.Choice<PairSubset>(
        "--pairs",
        "The pairs to rank. Default: all."
    );

    private readonly Option<int?> labels = Flags.Whole(
        "--annotate-features",
        "The features to label in each panel of the volcano. Default: 8."
    );
    private readonly Option<double?> width = Flags.Number("--panel-width", "In inches. Default: 5.6.");
    private readonly Option<double?> height = Flags.Number("--panel-height", "In inches. Default: 4.8.");
    private readonly Option<string[]> palette = Flags.List("--palette", "A,B", "Colours such as #0072B2.");

    public ScoreCommand()
        : base("score", "Score each feature before and after cleaning, and draw the figures.") { }

    protected override Option[] OwnUsualOptions => [Group];

    protected override OptionGroup[] OwnFurtherOptions =>
        [new("The scores", Correlation, pairs), new("Figures", NoPlots, Svg, labels, width, height, palette)];

    protected override string Execute(Job job)
    {
        VolcanoOptions volcanoLook = ChooseLook(job);
        var distributionLook = new CorrDistrOptions
        {
            PanelWidth = volcanoLook.PanelWidth,
            PanelHeight = volcanoLook.PanelHeight,
            Palette = volcanoLook.Palette,
        };
        var options = new ScoreOptions
        {
            PairsSubset = job.Get(pairs) ?? default,
            Correlation = job.Get(Correlation) ?? default,
            Mode = Mode(job),
        };
        var (model, data, samples) = Load(job, job.Get(Out), (saved, size) => saved.EstimateMemory(size, options));
        FeatureScores scores = model.ComputeFeatureScores(
            data,
            samples,
            job.Get(Group),
            options,
            job.Progress,
            job.Cancellation
        );
        scores.Write(job.Get(Out)!);
        Task? volcano = job.Get(NoPlots)
            ? null
            : Task.Run(() => Draw("volcano", path => model.MakeVolcanoPlot(scores, path, volcanoLook)));
        try
        {
            // A budget counts on one figure at a time.
            if (job.Get(Threads) == 1 || job.Has(MaxMemory))
                volcano?.GetAwaiter().GetResult();
            if (volcano is not null)
                Draw("corr_distr", path => model.MakeCorrDistrPlot(scores, path, distributionLook));
        }
        finally
        {
            volcano?.GetAwaiter().GetResult();
        }

        return string.Join('\n', scores.Raw.Keys.Select(Line));

        void Draw(string name, Func<string, Figure> save)
        {
            save(name + ".png");
            if (job.Get(Svg))
                save(name + ".svg");
        }

        string Line(string collection)
        {
            string raw = $"{collection}: {Describe(scores.Raw[collection])} Raw";
            return scores.Clean.Count == 0 ? raw : $"{raw}, {Describe(scores.Clean[collection])} Clean";
        }

        static string Describe(FeatureScoreTable table) =>
            $"{table.Score:g4} ({table.SignificantFeatures:N0} significant features)";
    }

    private VolcanoOptions ChooseLook(Job job)
    {
        var usual = new VolcanoOptions();
        return usual with
        {
            AnnotateFeatures = job.Get(labels) ?? usual.AnnotateFeatures,
            PanelWidth = job.Get(width) ?? usual.PanelWidth,
            PanelHeight = job.Get(height) ?? usual.PanelHeight,
            Palette = job.GetList(palette),
        };
    }
}
