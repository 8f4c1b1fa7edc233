using System.Reflection;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// What it takes to repeat a run: every setting, under its command-line name, and a checksum of every input.
/// </summary>
internal sealed class RunRecord
{
    private readonly List<(string Name, string Value)> settings = [];
    private readonly List<(string Role, string File, string Hash)> checksums = [];

    private RunRecord() { }

    /// <summary>Reads the inputs now, before long work gives them time to change.</summary>
    public RunRecord(ModelSetup setup, FitOptions fit, FeatureMatrix data, SampleAnnotation? samples)
    {
        NoteSearch(fit, setup.Options);
        NotePreprocessing(fit, setup.Options, samples);
        NoteReading(MatrixOrigin.Of(data).ReadWith);
        foreach (ReferenceCollection collection in setup.Collections)
            Note("collection", collection);

        AddMatrix("data", data);
        AddFiles("features", setup.Features?.Origin);
        AddFiles("samples", samples?.Origin);
        foreach (ReferenceCollection collection in setup.Collections)
            AddFiles("collections", collection.Origin);
    }

    public static string Version =>
        typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string? CommandLine { get; init; }

    public static RunRecord OfStudies(ModelSetup setup, StudiesOptions options, bool fits)
    {
        var record = new RunRecord { CommandLine = options.Network.CommandLine };
        if (fits)
        {
            record.NoteSearch(options.Fit, setup.Options);
            record.NotePreprocessing(options.Fit, setup.Options, samples: null);
        }

        record.NoteNetwork(options.Network);
        foreach (ReferenceCollection collection in setup.Collections)
            record.AddFiles("collections", collection.Origin);
        return record;
    }

    public static RunRecord OfNetwork(Analysis job, SampleAnnotation? samples, NetworkOptions options, string? group)
    {
        var record = new RunRecord { CommandLine = options.CommandLine };
        record.Note("group", group);
        record.Note("subject", samples?.SubjectColumn);
        record.NoteNetwork(options);
        record.Note("refit-preprocessing", job.Setup.Options.RefitPreprocessing ? true : null);
        record.NoteReading(MatrixOrigin.Of(job.Data).ReadWith);

        record.AddFiles("model", job.Setup.Source);
        record.AddMatrix("data", job.Data);
        record.AddFiles("samples", samples?.Origin);
        record.AddFiles("modules", options.Modules?.Origin);
        return record;
    }

    public void NoteNetwork(NetworkOptions options)
    {
        Note("correlation", options.Correlation.ToString().ToLowerInvariant());
        Note("neighbours", options.Neighbours);
        Note("min-corr", options.MinCorr);
        NoteTraits(options.Traits);
        Note("min-size", options.MinSize);
        Note("resolution", options.Resolution);
        Note("resamples", options.Resamples);
        Note("seed", options.Seed);
        Note("project", options.Mode == TransformMode.Project ? true : null);
        foreach (ReferenceCollection collection in options.Collections)
            AddFiles("gmt", collection.Origin);
    }

    /// <summary>A null or an empty list is left out.</summary>
    public void Note(string name, object? value)
    {
        string text = value switch
        {
            bool flag => flag ? "yes" : "no",
            IEnumerable<string> names => string.Join(",", names),
            _ => Invariant($"{value}"),
        };
        if (text.Length > 0 && !settings.Contains((name, text)))
            settings.Add((name, text));
    }

    public void Forget(string name) => settings.RemoveAll(setting => setting.Name == name);

    /// <summary>By its values too, which code may have changed since it was read.</summary>
    public void AddMatrix(string role, FeatureMatrix matrix)
    {
        if (role == "data" && matrix.Origin.Files is [var file] && Path.HasExtension(file))
            Study = Path.GetFileName(file);
        AddFiles(role, matrix.Origin);
        var hash = new Checksum();
        for (int j = 0; j < matrix.FeatureCount; j++)
            hash.Add(MemoryMarshal.AsBytes(matrix.Values[j]));
        checksums.Add((role, "(its values, as doubles)", Convert.ToHexStringLower(hash.Finish())));
    }

    /// <summary>By name only, since a report gets passed around.</summary>
    public void AddFiles(string role, Origin? origin)
    {
        foreach (string path in origin?.Files ?? [])
        {
            var row = (role, Path.GetFileName(path), HashOf(path));
            if (!checksums.Contains(row))
                checksums.Add(row);
        }
    }

    /// <summary>For want of a title: the name of the data's file, if it has one.</summary>
    public string? Study { get; private set; }

    public string Release { get; } = Version;

    public PlainTable Settings =>
        new PlainTable()
            .Text("setting", settings.Select(row => row.Name))
            .Text("value", settings.Select(row => row.Value));

    public PlainTable Checksums =>
        new PlainTable()
            .Text("input", checksums.Select(row => row.Role))
            .Text("file", checksums.Select(row => row.File))
            .Text("SHA-256", checksums.Select(row => row.Hash));

    private static string Word(Enum value) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static string HashOf(string path)
    {
        // A pipe has no length, and cannot be read twice.
        if (new FileInfo(OutputFile.Resolve(path)) is not { Exists: true, Length: > 0 })
            return "no longer readable";
        return InputFile.Read(path, file => Convert.ToHexStringLower(Checksum.OfStream(file)));
    }

    private void NoteSearch(FitOptions fit, CorrAdjustOptions options)
    {
        if (fit.RemovePCs is null)
            Note("method", fit.MethodName);
        else
            Note("remove-pcs", fit.RemovePCs.Count == 0 ? "none" : string.Join(",", fit.RemovePCs));
        Note("metric", options.Metric == ScoreMetric.EnrichmentBased ? "enrichment-based" : "BP@K");
        Note("n-pcs", fit.NPCs);
        Note("n-iters", fit.NIters);
        Note("stop-early", fit.StopEarly ? true : null);
        Note("min-pairs", options.AdaptsMinPairs ? null : options.MinPairsToScore);
        Note("species", options.Species);
        Note("shuffle-names", options.ShuffleFeatureNames);
        Note("shuffle-types", options.ShuffleFeatureTypes);
        Note("splits", fit.Splits);
        Note("permutations", fit.Permutations);
        Note("seed", options.RandomSeed);
    }

    private void NotePreprocessing(FitOptions fit, CorrAdjustOptions options, SampleAnnotation? samples)
    {
        Note("scale", options.DeclaredScale is { } scale ? Word(scale) : "recognised");
        Note("scale", options.ScaleByType.Select(each => $"{each.Key}={Word(each.Value)}"));
        Note("keep-rare", options.KeepRare ? true : null);
        Note("most-variable", options.MostVariable);
        Note("as-published", options.AsPublished ? true : null);
        if (options.DeclaredScale is null or DataScale.Counts)
        {
            Note("size-factors", options.SizeFactors == SizeFactorEstimator.Standard ? "standard" : "positive-counts");
            Note("min-count", options.MinCount);
        }

        Note("drop-constant", options.DropConstantFeatures);
        Note("missing", options.Missing == MissingValues.Refuse ? null : options.Missing.ToString().ToLowerInvariant());
        Note("max-missing", options.MaxMissing);
        Note("zero-is-missing", options.ZeroIsMissing ? true : null);
        Note("refit-preprocessing", options.RefitPreprocessing ? true : null);
        Note("drop-incomplete", samples?.Choice.DropsIncomplete == true ? true : null);
        Note(
            "keep-samples",
            samples?.Choice.Wanted.Select(wanted => $"{wanted.Column}={string.Join(',', wanted.Values)}")
        );
        Note("winsorize", options.Winsorize);
        Note("group-column", samples?.GroupColumn ?? samples?.GroupHeadingUsed);
        Note("covariates", fit.Covariates);
        NoteTraits(fit.Traits);
        Note("protect", fit.Protect);
        Note("subject", samples?.SubjectColumn);
        Note("variation", fit.Variation == Variation.Total ? null : fit.Variation.ToString().ToLowerInvariant());
    }

    private void NoteTraits(TraitChoices traits)
    {
        Note("categorical", traits.Categorical);
        Note("numeric", traits.Numeric);
        Note("adjust", traits.Adjust);
        Note("survival", traits.Survival);
    }

    private void NoteReading(ReadOptions? read)
    {
        if (read?.Orientation is { } orientation)
        {
            Note(
                "orientation",
                orientation == TableOrientation.FeaturesInRows ? "features-in-rows" : "samples-in-rows"
            );
        }
        Note("sheet", read?.Sheet);
        Note("layer", read?.Layer);
        Note("count-column", read?.CountColumn);
        Note("bulk", read?.Bulk == true ? true : null);
        Note("sum-by", read?.SumBy);
        Note("min-cells", read?.MinCells);
        Note("encoding", read?.Encoding?.WebName);
        Note("id-column", read?.IdColumn);
        Note("name-column", read?.NameColumn);
        Note("sample-prefix", read?.SamplePrefix);
        Note("ignore-columns", read?.IgnoreColumns);
        Note("exclude-samples", read?.ExcludeSamples);
        if (read?.Duplicates is DuplicateFeatures.Sum or DuplicateFeatures.Highest)
            Note("duplicates", read.Duplicates.ToString().ToLowerInvariant());
        if (read?.DecimalMark is { } mark)
            Note("decimal", mark == ',' ? "comma" : "point");
    }
}
