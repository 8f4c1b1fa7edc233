namespace CorrAdjustNet;

/// <summary>What the preprocessing steps share: new data is matched to the fitted features by id.</summary>
internal static class FittedFeatures
{
    public static InvalidOperationException NotFitted(string step) =>
        new($"This {step} is not fitted. Call Fit first.");

    /// <summary>For each of the data's features, its position among the fitted ones.</summary>
    public static int[] Match(Ids fitted, FeatureMatrix data)
    {
        ArgumentNullException.ThrowIfNull(data);
        data.RequireOrientation().RequireFinite();
        const string Remedy = "Give Transform the features that Fit had.";
        data.Features.Locate(fitted, "feature", "the training data", data.Origin.Label, Remedy);
        return fitted.Locate(data.Features, "feature", data.Origin.Label, "The training data", Remedy);
    }
}
