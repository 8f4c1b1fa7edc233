using System.Reflection;
using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>Writes summary.json, the fit's result for other programs.</summary>
internal static class Summary
{
    public const string Name = "summary.json";

    public static string Version =>
        typeof(Summary).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void Write(
        string path,
        FittedModel model,
        FitResult fit,
        Evidence? evidence,
        IEnumerable<string> files
    ) => OutputFile.Write(path, stream =>
        {
            using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
            json.WriteStartObject();
            json.WriteString("version", Version);
            json.WriteString("method", fit.Options.MethodName);
            json.WriteString("correction", fit.Correction);
            json.WriteString("recommended", fit.Comparison?.Recommended);
            WriteVerdict(json, fit, evidence);
            List("confounder_pcs", fit.ConfounderPCs, json.WriteNumberValue);
            List("weights", fit.Weights, json.WriteNumberValue);
            json.WriteString("scale", model.Preprocessor.Scaling.Scale.ToString().ToLowerInvariant());
            Number("knee", model.Pca.Knee);
            Number("candidate_pcs", fit.CandidateCount);
            Number("samples", fit.SampleCount);
            Number("features", model.Features.Count);
            List("groups", fit.Trajectory.Groups, json.WriteStringValue);
            List("covariates", fit.Options.Covariates, json.WriteStringValue);
            Number("validation_score_raw", fit.RawScores.Validation);
            Number("validation_score_clean", fit.CleanScores.Validation);
            json.WriteBoolean("scored_on_unseen_features", fit.ScoredOnUnseenFeatures);
            Number("held_out_score_raw", fit.Splits?.MeanRawScore);
            Number("held_out_score_clean", fit.Splits?.MeanCleanScore);
            Number("permutation_pvalue", fit.Permutations?.PValue);
            List("coverage", fit.Coverage, coverage =>
            {
                json.WriteStartObject();
                json.WriteString("collection", coverage.Collection);
                Number("features_matched", coverage.FeaturesMatched);
                Number("eligible_pairs", coverage.EligiblePairs);
                Number("reference_pairs", coverage.ReferencePairs);
                Number("features_scored", coverage.FeaturesScored);
                json.WriteEndObject();
            });
            List("warnings", fit.Warnings.Select(warning => warning.Message), json.WriteStringValue);
            List("files", files, json.WriteStringValue);
            List("explained_variance_ratio", model.Pca.ExplainedVarianceRatio, json.WriteNumberValue);
            json.WriteEndObject();

            void Number(string name, double? value)
            {
                if (value is double number && !double.IsNaN(number))
                    json.WriteNumber(name, number);
                else
                    json.WriteNull(name);
            }

            void List<T>(string name, IEnumerable<T> items, Action<T> write)
            {
                json.WriteStartArray(name);
                foreach (T item in items)
                    write(item);
                json.WriteEndArray();
            }
        });

    private static void WriteVerdict(Utf8JsonWriter json, FitResult fit, Evidence? evidence)
    {
        HeldOutOutcome outcome = Evidence.OutcomeOf(fit.Finding.Correction, evidence);
        json.WriteString("verdict", JsonNamingPolicy.KebabCaseLower.ConvertName(outcome.ToString()));
        json.WriteBoolean("shuffled", fit.IsShuffled);
        json.WriteNumber("variance_removed", fit.VarianceRemoved);
        if (evidence is null)
        {
            json.WriteNull("evidence");
            return;
        }

        EvidenceRow overall = evidence.Overall;
        json.WriteStartObject("evidence");
        json.WriteString("source", evidence == fit.Evidence ? "splits" : "test");
        json.WriteNumber("checks", evidence.Checks);
        json.WriteBoolean("on_unseen_features", evidence.OnUnseenFeatures);
        json.WriteBoolean("linked", evidence.IsLinked);
        WriteInterval("lift_raw", overall.RawLift);
        WriteInterval("lift_clean", overall.CleanLift);
        WriteInterval("lift_change", overall.LiftChange);
        json.WriteNumber("score_raw", overall.RawScore);
        json.WriteNumber("score_clean", overall.CleanScore);
        json.WriteEndObject();

        void WriteInterval(string name, Interval interval)
        {
            json.WriteNumber(name, interval.Value);
            json.WriteNumber(name + "_low", interval.Low);
            json.WriteNumber(name + "_high", interval.High);
        }
    }
}
