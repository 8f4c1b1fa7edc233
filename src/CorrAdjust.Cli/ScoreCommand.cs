using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class ScoreCommand : ModelCommand
{
    private readonly Option<PairSubset?> pairs = Flags.Choice<PairSubset>(
        "--pairs",
        "The pairs to rank. Default: all."
    );

    public ScoreCommand()
        : base("score", "Score each feature before and after cleaning, and draw the figures.") { }

    protected override Option[] OwnUsualOptions => [Group];

    protected override OptionGroup[] OwnFurtherOptions =>
        [new("The scores", Correlation, pairs), new("Figures", NoPlots, Svg)];

    protected override string Execute(Job job)
    {
        var (model, data, samples) = Load(job, job.Get(Out));
        FeatureScores scores = model.ComputeFeatureScores(
            data,
            samples,
            job.Get(Group),
            new ScoreOptions
            {
                PairsSubset = job.Get(pairs) ?? default,
                Correlation = job.Get(Correlation) ?? default,
                Mode = Mode(job),
            },
            job.Progress,
            job.Cancellation
        );
        scores.Write(job.Get(Out)!);
        Task? volcano = job.Get(NoPlots)
            ? null
            : Task.Run(() => Draw("volcano", path => model.MakeVolcanoPlot(scores, path)));
        try
        {
            // A budget counts on one figure at a time.
            if (job.Get(Threads) == 1 || job.Has(MaxMemory))
                volcano?.GetAwaiter().GetResult();
            if (volcano is not null)
                Draw("corr_distr", path => model.MakeCorrDistrPlot(scores, path));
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
}
