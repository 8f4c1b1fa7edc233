namespace CorrAdjustNet;

/// <summary>A matrix that was corrected elsewhere, with the training data's samples and features.</summary>
internal static class OutsideMatrix
{
    /// <summary>Winsorizes and centres it on its own. Covariates are left to whatever corrected it.</summary>
    public static Preprocessed Prepare(
        FeatureMatrix matrix,
        TrainingSet set,
        CorrAdjustOptions options,
        Execution execution,
        Reporter reporter
    )
    {
        MissingValueRules.CheckNewData(matrix, imputes: options.Missing == MissingValues.Impute, reporter);

        // Most corrections return logarithms, but some return counts again.
        DataChecks.CheckValues(matrix, features: null, options, reporter);
        Assay[] assays = ScaleRecognition.Settle(matrix, set.Features.Types, DeclaredFor, reporter);
        return Preprocessor
            .Fit(Assay.Unlogged(matrix, assays), set.Design.OnlyProtected(), assays, options, execution)
            .Data.Unprotected(execution);

        DataScale? DeclaredFor(string type) =>
            set.Assays.Single(assay => assay.Type == type).Scaling is { Scale: DataScale.Log, OverrulesValues: true }
                ? DataScale.Log
                : null;
    }

    /// <summary>
    /// The share of the Raw variance that the matrix no longer follows, whatever its scale. Where something was
    /// regressed out, that is the variance removed.
    /// </summary>
    public static double VarianceLost(GroupData raw, GroupData other)
    {
        double[] before = new double[raw.Depth];
        double[] after = new double[raw.Depth];
        double total = 0;
        double kept = 0;
        for (int feature = 0; feature < raw.Data.Count; feature++)
        {
            total += raw.Data.GatherCentred(feature, raw.Rows, before);
            if (other.Undefined[feature])
                continue;
            other.Standardize(feature, after);
            kept += Math.Pow(Vectors.Dot(before, after), 2);
        }

        return Math.Max(0, 1 - kept / total);
    }
}
