using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace CorrAdjustNet;

/// <summary>
/// What it takes to repeat a run: every setting, under its command-line name, and a checksum of every input.
/// </summary>
internal static class RunRecord
{
    public static PlainTable Settings(
        ModelSetup setup,
        RunOptions run,
        FitOptions fit,
        FeatureMatrix data,
        SampleAnnotation? samples
    )
    {
        CorrAdjustOptions options = setup.Options;
        ReadOptions? read = data.Origin.ReadWith;
        (string Name, object? Value)[] settings =
        [
            ("method", fit.Method == SearchMethod.FirstN ? "first-n" : fit.Method.ToString().ToLowerInvariant()),
            ("metric", options.Metric == ScoreMetric.EnrichmentBased ? "enrichment-based" : "BP@K"),
            ("n-pcs", fit.NPCs ?? (object)"up to the knee"),
            ("n-iters", fit.NIters ?? (object)"every candidate"),
            ("winsorize", options.Winsorize),
            ("min-pairs", options.MinPairsToScore),
            ("counts", options.Counts),
            (
                "size-factors",
                !options.Counts ? null
                : options.SizeFactors == SizeFactorEstimator.Standard ? "standard"
                : "positive-counts"
            ),
            ("min-count", options.Counts ? options.MinCount : null),
            ("drop-constant", options.DropConstantFeatures),
            (
                "group-column",
                samples is null ? null
                : samples.HasGroups ? samples.GroupColumn ?? "group"
                : SampleAnnotation.NoGroups
            ),
            ("covariates", Joined(fit.Covariates)),
            ("categorical", Joined(fit.Categorical)),
            ("shuffle-names", options.ShuffleFeatureNames),
            ("shuffle-types", Joined(options.ShuffleFeatureTypes)),
            ("splits", fit.Splits),
            ("permutations", fit.Permutations),
            ("seed", options.RandomSeed),
            ("top", run.TopPairs),
            (
                "orientation",
                read?.Orientation switch
                {
                    null => null,
                    TableOrientation.FeaturesInRows => "features-in-rows",
                    _ => "samples-in-rows",
                }
            ),
            ("sheet", read?.Sheet),
            (
                "decimal",
                read?.DecimalMark switch
                {
                    null => null,
                    ',' => "comma",
                    _ => "point",
                }
            ),
            .. setup.Collections.Select(collection => ("collection", (object?)collection)),
        ];
        settings = Array.FindAll(settings, setting => setting.Value is not null);
        return new PlainTable()
            .Text("setting", settings.Select(setting => setting.Name))
            .Text(
                "value",
                settings.Select(setting =>
                    setting.Value is bool flag
                        ? flag
                            ? "yes"
                            : "no"
                        : Invariant($"{setting.Value}")
                )
            );

        static string? Joined(IReadOnlyList<string>? names) => names is null or [] ? null : string.Join(",", names);
    }

    /// <summary>
    /// Files by name only, since a report gets passed around. Matrices also by their values, which code may have
    /// changed.
    /// </summary>
    public static PlainTable Checksums(
        ModelSetup setup,
        FeatureMatrix data,
        SampleAnnotation? samples,
        FeatureMatrix? test
    )
    {
        (string Role, Origin? Origin)[] inputs =
        [
            ("data", data.Origin),
            ("test data", test?.Origin),
            ("features", setup.Features?.Origin),
            ("samples", samples?.Table.Origin),
            .. setup.Collections.Select(collection => ("collections", (Origin?)collection.Origin)),
        ];
        List<(string Role, string Name, string Hash)> rows =
        [
            .. inputs
                .SelectMany(input => (input.Origin?.Files ?? []).Select(path => (input.Role, Path: path)))
                .Distinct()
                .Select(input => (input.Role, Path.GetFileName(input.Path), OfFile(input.Path))),
        ];
        rows.Add(("data", "(its values, as doubles)", OfValues(data)));
        if (test is not null)
            rows.Add(("test data", "(its values, as doubles)", OfValues(test)));
        return new PlainTable()
            .Text("input", rows.Select(row => row.Role))
            .Text("file", rows.Select(row => row.Name))
            .Text("SHA-256", rows.Select(row => row.Hash));
    }

    private static string OfValues(FeatureMatrix matrix)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        for (int j = 0; j < matrix.FeatureCount; j++)
            hash.AppendData(MemoryMarshal.AsBytes(matrix.Values[j]));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static string OfFile(string path)
    {
        // A pipe has no length, and cannot be read twice.
        if (new FileInfo(OutputFile.Resolve(path)) is not { Exists: true, Length: > 0 })
            return "no longer readable";
        return InputFile.Guard(path, () =>
        {
            using Stream file = InputFile.OpenSeekable(path);
            return Convert.ToHexStringLower(SHA256.HashData(file));
        });
    }
}
