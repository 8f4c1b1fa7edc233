using System.CommandLine;
using System.Text.Json.Nodes;

namespace CorrAdjustNet.Cli;

internal sealed class PcaCommand()
    : FitCommand("pca", "Only preprocess and find the PCs, so that you can choose the confounders yourself.")
{
    private readonly Option<bool> binary = Flags.Switch(
        "--binary",
        "Write the matrices as .bin, which programs read faster."
    );

    protected override bool Searches => false;

    protected override bool ChecksItsFit => false;

    protected override OptionGroup[] OwnOptions => [new("Results", binary)];

    protected override string Execute(Job job)
    {
        if (Directory.Exists(job.Get(Out)) && Directory.EnumerateFileSystemEntries(job.Get(Out)!).Any())
        {
            throw new UsageException($"{job.Get(Out)} holds other files. Give --out a new folder.");
        }

        FitOptions fit = ChooseFit(job);
        var options = new FitPcaOptions
        {
            Covariates = fit.Covariates,
            Categorical = fit.Categorical,
            PlotVariance = fit.Plots,
        };
        var (model, data, samples) = Load(job, (fresh, size) => fresh.EstimateMemory(size, fit));

        PcaResult result = model.FitPca(data, samples, options, job.Progress, job.Cancellation);

        string folder = job.Get(Out)!;
        string extension = job.Get(binary) ? ".bin" : ".tsv";
        Directory.CreateDirectory(folder);
        model.Save(Path.Combine(folder, ModelName));
        result.PCs.Write(Path.Combine(folder, "pca_scores" + extension));
        result.Model.Components.Write(Path.Combine(folder, "pca_loadings" + extension));
        result.Preprocessed.Write(Path.Combine(folder, "data_raw" + extension));
        var summary = new JsonObject
        {
            ["knee"] = result.Model.Knee,
            ["explained_variance_ratio"] = new JsonArray([
                .. result.Model.ExplainedVarianceRatio.Select(share => JsonValue.Create(share)),
            ]),
        };
        File.WriteAllText(Path.Combine(folder, "summary.json"), summary.ToJsonString());
        return $"{result}\nModel: {Path.Combine(folder, ModelName)}";
    }
}
