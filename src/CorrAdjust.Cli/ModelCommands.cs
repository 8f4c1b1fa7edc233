using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>A command that applies a saved model.</summary>
internal abstract class ModelCommand(string name, string description) : Subcommand(name, description)
{
    protected Option<string> Model { get; } =
        Flags.Text("--model", "FILE", "The model.corradjust that fit wrote.", required: true);

    protected Option<string> Group { get; } =
        Flags.Text("--group", "NAME", "The group whose correlations to take. Needed if there are several.");

    protected Option<bool> Project { get; } =
        Flags.Switch(
            "--project",
            "Subtract the confounders with the training loadings, not by regression. Works for a single sample."
        );

    protected override Option[] FirstOptions => [Model, Data];

    protected TransformMode Mode(Job job) => job.Get(Project) ? TransformMode.Project : TransformMode.Regress;

    protected (CorrAdjust, FeatureMatrix, SampleAnnotation?) Load(Job job, string? outDir) => ReadWithData(job, () =>
        {
            CorrAdjust model = CorrAdjust.Load(job.Get(Model)!, outDir);
            model.Verbose = false;
            model.RefitPreprocessing = job.Get(Refit);
            model.Threads = job.Get(Threads);
            model.MaxMemory = job.Get(MaxMemory);
            return model;
        });
}

internal sealed class TransformCommand : ModelCommand
{
    public TransformCommand()
        : base("transform", "Remove a model's confounders from data.") { }

    protected override Option[] FurtherOptions => [Project, Refit];

    protected override string Execute(Job job)
    {
        var (model, data, samples) = Load(job, job.Get(Out));
        TransformResult result;
        try
        {
            result = model.Transform(
                data,
                samples,
                new TransformOptions { Mode = Mode(job) },
                job.Progress,
                job.Cancellation
            );
        }
        catch (InvalidOperationException) when (model.FitResult is null && model.ConfounderPCs.Count == 0)
        {
            throw new UsageException(
                $"{job.Get(Model)} was saved after PCA alone, so it has no confounders to remove. "
                    + $"Give a model from 'corradjust fit'."
            );
        }

        result.Write(job.Get(Out)!, job.Cancellation);
        return $"Cleaned {result.Clean.SampleCount:N0} samples × {result.Clean.FeatureCount:N0} features; "
            + $"mean R² {result.RSquareds.Average():0.000}.\nData: {Path.Combine(job.Get(Out)!, "data_clean.tsv")}";
    }
}

internal sealed class ScoreCommand : ModelCommand
{
    private readonly Option<PairSubset?> pairs = Flags.Choice<PairSubset>(
        "--pairs",
        "The pairs to rank. Default: all."
    );

    public ScoreCommand()
        : base("score", "Score each feature before and after cleaning, and draw the figures.") { }

    protected override Option[] FurtherOptions => [Group, pairs, Project, Refit, NoPlots];

    protected override string Execute(Job job)
    {
        var (model, data, samples) = Load(job, job.Get(Out));
        FeatureScores scores = model.ComputeFeatureScores(
            data,
            samples,
            job.Get(Group),
            new ScoreOptions { PairsSubset = job.Get(pairs) ?? default, Mode = Mode(job) },
            job.Progress,
            job.Cancellation
        );
        Task? volcano = job.Get(NoPlots) ? null : Task.Run(() => model.MakeVolcanoPlot(scores, "volcano.png"));
        try
        {
            if (job.Get(Threads) == 1)
                volcano?.GetAwaiter().GetResult();
            scores.Write(job.Get(Out)!);
            if (volcano is not null)
                model.MakeCorrDistrPlot(scores, "corr_distr.png");
        }
        finally
        {
            volcano?.GetAwaiter().GetResult();
        }

        return string.Join('\n', scores.Raw.Keys.Select(Line));

        string Line(string collection)
        {
            string raw = $"{collection}: {Describe(scores.Raw[collection])} Raw";
            return scores.Clean.Count == 0 ? raw : $"{raw}, {Describe(scores.Clean[collection])} Clean";
        }

        static string Describe(FeatureScoreTable table) =>
            $"{table.Score:g4} ({table.SignificantFeatures:N0} significant features)";
    }
}

internal sealed class ExportCommand : ModelCommand
{
    private readonly Option<int?> top = Flags.Whole(
        "--top",
        "Only the N strongest pairs. Without any filter, 10,000 features make over 5 GB of text."
    );
    private readonly Option<double?> minCorr = Flags.Number("--min-abs-corr", "Only pairs with at least this |r|.");
    private readonly Option<double?> maxAdjusted = Flags.Number(
        "--max-padj",
        "Only pairs with at most this Benjamini-Hochberg adjusted p-value."
    );
    private readonly Option<string[]> pairTypes = Flags.List(
        "--pair-types",
        "A-B,...",
        "Only these pair types, such as miRNA-mRNA."
    );
    private readonly Option<CorrSign?> sign = Flags.Sign("What 'strongest' means. Default: absolute.");

    private readonly Option<CorrSign?> keep = Flags.Choice(
        "--keep",
        "Only pairs of this sign; --sign alone only ranks.",
        ("positive", CorrSign.Positive),
        ("negative", CorrSign.Negative)
    );

    public ExportCommand()
        : base("export", "Write the correlations of all pairs, or of the strongest, as a table or a network.")
    {
        Out = Flags.Text(
            "--out",
            "FILE",
            "Ends in .tsv or .csv (either with .gz), .parquet or .graphml.",
            required: true
        );
    }

    protected override Option[] FurtherOptions =>
        [Group, top, minCorr, maxAdjusted, pairTypes, sign, keep, Project, Refit];

    protected override string Execute(Job job)
    {
        var options = new ExportOptions
        {
            Top = job.Get(top),
            MinAbsCorr = job.Get(minCorr),
            MaxAdjustedPValue = job.Get(maxAdjusted),
            FeaturePairTypes = job.GetList(pairTypes),
            Sign = job.Get(sign),
            Keep = job.Get(keep),
            Mode = Mode(job),
        };
        var (model, data, samples) = Load(job, null);
        string path = job.Get(Out)!;
        long written = model.ExportCorrs(data, path, samples, job.Get(Group), options, job.Progress, job.Cancellation);
        return $"Wrote {written:N0} pairs to {path}.";
    }
}
