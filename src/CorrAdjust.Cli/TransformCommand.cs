using System.CommandLine;

namespace CorrAdjustNet.Cli;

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
