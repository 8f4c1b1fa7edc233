using System.Reflection;
using System.Runtime.InteropServices;

namespace CorrAdjustNet;

/// <summary>
/// What it takes to repeat a run: every setting, under the name by which the caller knows it, and a checksum of every input.
/// It reads the inputs at once, before long work gives them time to change.
/// </summary>
internal sealed class RunRecord(ModelSetup setup, string? commandLine)
{
    private readonly List<(string Name, string Value)> settings = [];
    private readonly List<(string Role, string File, string Hash)> checksums = [];
    private readonly List<ReadOptions?> readings = [];

    public static string Version =>
        typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string? CommandLine => commandLine;

    /// <summary>How each matrix was read, in the order of the studies; null for one that code made.</summary>
    public IReadOnlyList<ReadOptions?> Readings => readings;

    /// <summary>The options of a new model and of its fit, and its gene sets.</summary>
    public void AddFit(FitOptions fit)
    {
        CorrAdjustOptions options = setup.Options with { Scale = setup.Options.DeclaredScale, Counts = false };
        AddOptions(fit);
        AddOptions(options, except: options.AdaptsMinPairs ? nameof(options.MinPairsToScore) : null);
        AddCollections(nameof(setup.Collections), setup.Collections);
        AddFiles("features", setup.Features?.Origin);
    }

    /// <summary>The saved model, and the two of its options that are chosen when it is applied.</summary>
    public void AddModel()
    {
        AddOption(nameof(CorrAdjustOptions.RefitPreprocessing), setup.Options.RefitPreprocessing);
        AddOption(nameof(CorrAdjustOptions.IncludeExcluded), setup.Options.IncludeExcluded);
        AddFiles("model", setup.Source);
    }

    /// <summary>The data and its sample sheet, and how they were read.</summary>
    public void AddStudy(FeatureMatrix data, SampleAnnotation? samples)
    {
        AddOptions(MatrixOrigin.Of(data).ReadWith);
        AddMatrix("data", data);
        if (samples is null)
            return;

        AddOption(nameof(samples.GroupColumn), samples.GroupColumn ?? samples.GroupHeadingUsed);
        AddOption(nameof(samples.WithSubjects), samples.SubjectColumn);
        AddOption(nameof(samples.DroppingIncomplete), samples.Choice.DropsIncomplete);
        foreach (var wanted in samples.Choice.Wanted)
            AddOption(nameof(samples.Keeping), $"{wanted.Column}={string.Join(',', wanted.Values)}");
        AddFiles("samples", samples.Origin);
    }

    public void AddNetwork(NetworkOptions options)
    {
        AddOptions(options);
        AddCollections(nameof(options.Collections), options.Collections);
        AddFiles("modules", options.Modules?.Origin);
    }

    /// <summary>Every plain value among the options, but not the records of options within them.</summary>
    public void AddOptions(object? options, string? except = null)
    {
        foreach (var (option, value) in options is null ? [] : OptionValues.Of(options))
        {
            if (option != except)
                AddOption(option, value);
        }
    }

    public void AddOption(string option, object? value)
    {
        if (OptionValues.InWords(option, value) is not { Length: > 0 } words)
            return;

        // A spelling may go on to say which command has the option.
        string name = Spell(Option(option), setup.Options.OptionSpelling).Split(' ')[0];
        AddSetting(name, words);
    }

    public void AddSetting(string name, string? value)
    {
        if (value is not null && !settings.Contains((name, value)))
            settings.Add((name, value));
    }

    public void AddCollections(string option, IEnumerable<ReferenceCollection> collections)
    {
        foreach (ReferenceCollection collection in collections)
        {
            AddOption(option, collection);
            AddFiles("collections", collection.Origin);
        }
    }

    /// <summary>By its values too, which code may have changed since it was read.</summary>
    public void AddMatrix(string role, FeatureMatrix matrix)
    {
        if (role == "data" && matrix.Origin.Files is [var file] && Path.HasExtension(file))
            Study = Path.GetFileName(file);
        readings.Add(MatrixOrigin.Of(matrix).ReadWith);
        AddFiles(role, matrix.Origin);
        var hash = new Checksum();
        for (int j = 0; j < matrix.FeatureCount; j++)
            hash.Add(MemoryMarshal.AsBytes(matrix.Values[j]));
        checksums.Add((role, "(its values, as doubles)", Convert.ToHexStringLower(hash.Finish())));
    }

    public void AddFiles(string role, Origin? origin)
    {
        IReadOnlyList<string> paths = origin?.Files ?? [];
        foreach (var (path, name) in paths.Zip(ShortNames(paths)))
        {
            var row = (role, name, HashOf(path));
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

    /// <summary>A report gets passed around, so it shows a file's folders only as far as they tell it from the others.</summary>
    private static string[] ShortNames(IReadOnlyList<string> paths)
    {
        string[][] parts = [.. paths.Select(path => path.Split(Path.DirectorySeparatorChar))];
        int deepest = parts.Select(own => own.Length).DefaultIfEmpty(1).Max();
        return Enumerable
            .Range(1, deepest)
            .Select(kept => Array.ConvertAll(parts, own => string.Join('/', own.TakeLast(kept))))
            .MaxBy(names => names.Distinct().Count())!;
    }

    private static string HashOf(string path)
    {
        // A pipe has no length, and cannot be read twice.
        if (new FileInfo(OutputFile.Resolve(path)) is not { Exists: true, Length: > 0 })
            return "no longer readable";
        return InputFile.Read(path, file => Convert.ToHexStringLower(Checksum.OfStream(file)));
    }
}
