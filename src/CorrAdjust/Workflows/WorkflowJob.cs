namespace CorrAdjustNet;

/// <summary>What every workflow is given by the facade.</summary>
/// <param name="Setup">The model's inputs and settings.</param>
/// <param name="Folder">Where files go; null for none.</param>
/// <param name="InputFiles">What no output may replace.</param>
/// <param name="Execution">How to run.</param>
/// <param name="Reporter">Gets the news.</param>
/// <param name="Adopt">
/// Gets the new model, once the work can no longer be cancelled and before its files are in place.
/// </param>
internal sealed record WorkflowJob(
    ModelSetup Setup,
    string? Folder,
    IReadOnlyList<string> InputFiles,
    Execution Execution,
    Reporter Reporter,
    Action<FittedModel, FitResult?> Adopt
);
