using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>Writes summary.json, the fit's result for other programs.</summary>
internal static class Summary
{
    public const string Name = "summary.json";

    private static readonly JsonSerializerOptions Style = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    public static void Write(
        string path,
        FittedModel model,
        FitResult fit,
        Evidence? evidence,
        IEnumerable<string> files
    )
    {
        var summary = new
        {
            RunRecord.Version,
            Method = fit.Options.MethodName,
            fit.Correction,
            fit.Comparison?.Recommended,
            Verdict = JsonNamingPolicy.KebabCaseLower.ConvertName(
                Evidence.OutcomeOf(fit.Finding.Correction, evidence).ToString()
            ),
            Shuffled = fit.IsShuffled,
            fit.VarianceRemoved,
            Evidence = evidence is null ? null : Describe(evidence, evidence == fit.Evidence ? "splits" : "test"),
            ConfounderPcs = fit.ConfounderPCs,
            fit.Weights,
            Scale = JsonNamingPolicy.KebabCaseLower.ConvertName(
                Assay.MainOf(model.Preprocessor.Assays).Scaling.Scale.ToString()
            ),
            model.Pca.Knee,
            CandidatePcs = fit.CandidateCount,
            Samples = fit.SampleCount,
            Features = model.Features.Count,
            fit.Trajectory.Groups,
            fit.Options.Covariates,
            ValidationScoreRaw = Known(fit.RawScores.Validation),
            ValidationScoreClean = Known(fit.CleanScores.Validation),
            fit.ScoredOnUnseenFeatures,
            HeldOutScoreRaw = Known(fit.Splits?.MeanRawScore),
            HeldOutScoreClean = Known(fit.Splits?.MeanCleanScore),
            PermutationPvalue = Known(fit.Permutations?.PValue),
            Coverage = fit.Coverage.Select(each => new
            {
                each.Collection,
                each.FeaturesMatched,
                each.EligiblePairs,
                each.ReferencePairs,
                each.FeaturesScored,
            }),
            Warnings = fit.Warnings.Select(warning => warning.Message),
            Files = files,
            model.Pca.ExplainedVarianceRatio,
        };
        OutputFile.Write(path, stream => JsonSerializer.Serialize(stream, summary, Style));
    }

    /// <summary>JSON has no NaN.</summary>
    private static double? Known(double? value) => value is double.NaN ? null : value;

    private static object Describe(Evidence evidence, string source)
    {
        EvidenceRow overall = evidence.Overall;
        return new
        {
            Source = source,
            evidence.Checks,
            evidence.OnUnseenFeatures,
            Linked = evidence.IsLinked,
            LiftRaw = overall.RawLift.Value,
            LiftRawLow = overall.RawLift.Low,
            LiftRawHigh = overall.RawLift.High,
            LiftClean = overall.CleanLift.Value,
            LiftCleanLow = overall.CleanLift.Low,
            LiftCleanHigh = overall.CleanLift.High,
            LiftChange = overall.LiftChange.Value,
            LiftChangeLow = overall.LiftChange.Low,
            LiftChangeHigh = overall.LiftChange.High,
            ScoreRaw = overall.RawScore,
            ScoreClean = overall.CleanScore,
        };
    }
}
