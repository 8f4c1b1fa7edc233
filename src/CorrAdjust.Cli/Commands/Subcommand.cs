using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>One run of a command.</summary>
internal sealed record Job(ParseResult Arguments, IProgress<ProgressReport> Progress, CancellationToken Cancellation)
{
    public string CommandLine => Shell.Line(["corradjust", .. Arguments.Tokens.Select(token => token.Value)]);

    public OptionSpelling Spelling => Flags.SpellingIn(Arguments.CommandResult.Command);

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public bool Has(Option option) => Arguments.GetResult(option) is { Implicit: false };

    public string[]? GetList(Option<string[]> option) => Get(option) is { Length: > 0 } items ? items : null;
}

/// <summary>A budget that is enough for a command, to be named if its data cannot even be read.</summary>
internal delegate long MemoryOfJob(CorrAdjust model, StudySize size);

/// <summary>What every command has: data to read, somewhere to write, and limits on threads and memory.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    protected const string ModelName = "model.corradjust";

    private readonly Option<bool> quiet = Flags.Switch("--quiet", "Print only warnings and errors.");

    protected Option<string[]> Data { get; } =
        Flags.Files(
            "--data",
            "FILE",
            "Expression table: text, gzip, GCT, featureCounts, GEO series matrix, .xlsx, .h5ad or Parquet. Or a file for each sample, or their folder.",
            required: true
        );

    protected Option<string> Out { get; init; } =
        Flags.Text("--out", "DIR", "Output folder, created if needed.", required: true);

    protected Option<bool> NoPlots { get; } = Flags.Switch("--no-plots", "Draw no figures.");

    protected Option<bool> Svg { get; } = Flags.Switch("--svg", "Write each figure as SVG too.");

    protected Option<bool> Refit { get; } =
        Flags.Switch(
            "--refit-preprocessing",
            "Preprocess new data on its own, even if it seems to be on the training data's scale."
        );

    protected Option<int?> Threads { get; } =
        Flags.Whole("--threads", "The most threads to use. Default: one per core.");

    protected Option<long?> MaxMemory { get; } =
        Flags.Size("--max-memory", "Memory budget, such as 4GB. Default: 80% of what is available.");

    protected InputOptions Input { get; } = new();

    protected Option<string> Samples => Input.Samples;

    protected virtual IEnumerable<OptionGroup> InputGroups => Input.Groups;

    /// <summary>The few that most people need.</summary>
    protected abstract Option[] UsualOptions { get; }

    protected abstract OptionGroup[] FurtherOptions { get; }

    public OptionGroup[] Groups =>
        [
            new("Usual options", UsualOptions),
            .. FurtherOptions,
            .. InputGroups,
            new("Running", Threads, MaxMemory, quiet),
        ];

    public void Execute(ParseResult arguments, IAudience audience, CancellationToken cancellation)
    {
        using var keeper = new MemoryKeeper(arguments.GetValue(MaxMemory));
        string? target = arguments.GetValue(Out);
        audience.Work(
            arguments.GetValue(quiet),
            target,
            progress => Execute(new Job(arguments, progress, cancellation)),
            outputIsTaken: target is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1"
        );
    }

    /// <summary>Returns a short result for people.</summary>
    protected abstract string Execute(Job job);

    /// <summary>Lists the options in the order that help shows them.</summary>
    public Subcommand WithOptions()
    {
        foreach (Option option in Groups.SelectMany(group => group.Options))
            Add(option);
        return this;
    }

    /// <summary>Reads the data, and meanwhile the model and the sample annotation.</summary>
    protected (CorrAdjust, FeatureMatrix, SampleAnnotation?) ReadWithData(
        Job job,
        Func<CorrAdjust> readModel,
        MemoryOfJob memory
    )
    {
        if (job.Get(Threads) < 1)
            throw new UsageException("--threads must be at least 1.");

        var model = new Lazy<CorrAdjust>(readModel);
        var samples = new Lazy<SampleAnnotation>(() => Input.ReadSamples(job, job.Get(Data)![0]));
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(job.Cancellation);
        Task<FeatureMatrix>? early = job.Get(Threads) == 1 ? null : Task.Run(() => ReadData(failed.Token));
        try
        {
            // A fault in the small files is reported first.
            var (first, sheet) = (model.Value, samples.Value);
            return (first, early?.GetAwaiter().GetResult() ?? ReadData(job.Cancellation), sheet);
        }
        finally
        {
            failed.Cancel();
        }

        FeatureMatrix ReadData(CancellationToken cancellation) =>
            ReadMatrix(job, job.Get(Data)!, cancellation, size =>
                memory(model.Value, size with { Groups = Math.Max(1, samples.Value.Groups.Distinct().Count()) })
            );
    }

    /// <summary>A file, or else a built-in collection of that name.</summary>
    protected ReferenceCollection ReadCollection(Job job, string path) =>
        !File.Exists(path) && ReferenceCollection.BuiltInNames.Contains(path)
            ? new(builtIn: path)
            : new(CollectionName(path), path, EncodingOf(job));

    /// <summary>The name of a file of gene sets, without its extensions.</summary>
    protected static string CollectionName(string path)
    {
        string name = Path.GetFileNameWithoutExtension(
            path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path
        );
        if (name.EndsWith(".gmt", StringComparison.OrdinalIgnoreCase))
            name = name[..^4];
        return name.Length > 0 ? name : "Sets";
    }

    protected System.Text.Encoding? EncodingOf(Job job) => Input.EncodingOf(job);

    protected FeatureMatrix ReadMatrix(
        Job job,
        string[] paths,
        CancellationToken cancellation,
        Func<StudySize, long>? memory = null
    ) =>
        FeatureMatrix.ReadFiles(
            paths,
            Input.ReadOptionsOf(job, paths[0]) with
            {
                MaxMemory = job.Get(MaxMemory),
                MemoryOfJob = memory,
                Progress = job.Progress,
            },
            cancellation
        );
}
