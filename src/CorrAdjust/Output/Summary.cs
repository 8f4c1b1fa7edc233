using System.Reflection;
using System.Text.Json;

namespace CorrAdjustNet;

/// <summary>Writes summary.json, the fit's result for other programs.</summary>
internal static class Summary
{
    public const string Name = "summary.json";

    public static string Version =>
        typeof(Summary).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void Write(string path, FittedModel model, FitResult fit, IEnumerable<string> files) =>
        OutputFile.Write(path, stream =>
        {
            using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
            json.WriteStartObject();
            json.WriteString("version", Version);
            json.WriteString("method", fit.Options.RemovePCs is null ? fit.Options.Method.Name() : "remove-pcs");
            json.WriteString("correction", fit.Correction);
            List("confounder_pcs", fit.ConfounderPCs, json.WriteNumberValue);
            List("weights", fit.Weights, json.WriteNumberValue);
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
                if (value is double number)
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
}
