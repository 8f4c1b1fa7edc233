using System.CommandLine;

namespace CorrAdjustNet.Cli;

internal sealed class TransformCommand : ModelCommand
{
    private readonly CleanDataFlags form = new();

    public TransformCommand()
        : base("transform", "Remove a model's confounders from data.") { }

    protected override Option[] OwnUsualOptions => [];

    protected override OptionGroup[] OwnFurtherOptions => [new("The cleaned data", form.All)];

    protected override string Execute(Job job)
    {
        var options = new TransformOptions { Mode = Mode(job), CleanData = form.Of(job) };
        var (model, data, samples) = Load(job, job.Get(Out), (saved, size) => saved.EstimateMemory(size, options));
        TransformResult result;
        try
        {
            result = model.Transform(data, samples, options, job.Progress, job.Cancellation);
        }
        catch (InvalidOperationException) when (model.FitResult is null && model.ConfounderPCs.Count == 0)
        {
            throw new UsageException(
                $"{job.Get(Model)} was saved after PCA alone, so it has no confounders to remove. "
                    + $"Give a model from 'corradjust fit'."
            );
        }

        result.Write(job.Get(Out)!, job.Cancellation);
        return $"{result}\nData: {Path.Combine(job.Get(Out)!, "data_clean.tsv")}";
    }
}
