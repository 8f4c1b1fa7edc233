using System.CommandLine;

namespace CorrAdjustNet.Cli;

/// <summary>One run of a command.</summary>
internal sealed record Job(ParseResult Arguments, IProgress<ProgressReport> Progress, CancellationToken Cancellation)
{
    public string CommandLine => Shell.Line(["corradjust", .. Arguments.Tokens.Select(token => token.Value)]);

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public string[]? GetList(Option<string[]> option) => Get(option) is { Length: > 0 } items ? items : null;
}

/// <summary>What every command has: data to read, somewhere to write, and limits on threads and memory.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    private readonly Option<string> samples = Flags.Text(
        "--samples",
        "FILE",
        "Sample annotation: ids, then group and any further columns."
    );
    private readonly Option<string> groupColumn = Flags.Text(
        "--group-column",
        "NAME|none",
        "The column of --samples that holds the groups. Default: group."
    );
    private readonly Option<TableOrientation?> orientation = Flags.Choice(
        "--orientation",
        "How the data is laid out. Default: decided by its ids.",
        ("features-in-rows", TableOrientation.FeaturesInRows),
        ("samples-in-rows", TableOrientation.SamplesInRows)
    );

    private readonly Option<string> sheet = Flags.Text(
        "--sheet",
        "NAME",
        "The sheet of an .xlsx data file, if several hold a table."
    );
    private readonly Option<char?> decimalMark = Flags.Choice(
        "--decimal",
        "The data's decimal mark, if values such as 1,204 leave it open.",
        ("point", '.'),
        ("comma", ',')
    );
    private readonly Option<bool> quiet = Flags.Switch("--quiet", "Print only warnings and errors.");

    protected Option<string> Data { get; } =
        Flags.Text(
            "--data",
            "FILE",
            "Expression table: text, gzip, GCT, featureCounts, GEO series matrix or .xlsx.",
            required: true
        );

    protected Option<string> Out { get; init; } =
        Flags.Text("--out", "DIR", "Output folder, created if needed.", required: true);

    protected Option<bool> NoPlots { get; } = Flags.Switch("--no-plots", "Draw no figures.");

    protected Option<int?> Threads { get; } =
        Flags.Whole("--threads", "The most threads to use. Default: one per core.");

    protected Option<long?> MaxMemory { get; } =
        Flags.Size("--max-memory", "Memory budget, such as 4GB. Default: 80% of what is available.");

    protected abstract Option[] FirstOptions { get; }

    protected abstract Option[] FurtherOptions { get; }

    public void Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (
            arguments.GetValue(groupColumn) is not (null or SampleAnnotation.NoGroups)
            && arguments.GetValue(samples) is null
        )
        {
            throw new UsageException("--group-column needs --samples.");
        }
        string result = terminal.Show(arguments.GetValue(quiet), progress =>
            Execute(new Job(arguments, progress, cancellation))
        );
        if (!arguments.GetValue(quiet))
            terminal.Out.WriteLine(result);
    }

    /// <summary>Returns a short result for people.</summary>
    protected abstract string Execute(Job job);

    /// <summary>Lists the options in the order that help shows them.</summary>
    public Subcommand WithOptions()
    {
        Option[] reading = [orientation, sheet, decimalMark];
        Option[] all =
        [
            .. FirstOptions,
            samples,
            groupColumn,
            Out,
            .. FurtherOptions,
            .. reading,
            Threads,
            MaxMemory,
            quiet,
        ];
        Array.ForEach(all, Add);
        return this;
    }

    /// <summary>Reads the data and the sample annotation, and meanwhile whatever else the command needs.</summary>
    protected (T Other, FeatureMatrix Data, SampleAnnotation? Samples) ReadWithData<T>(Job job, Func<T> readOther)
    {
        if (job.Get(Threads) < 1)
            throw new UsageException("--threads must be at least 1.");
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(job.Cancellation);
        Task<FeatureMatrix>? early =
            job.Get(Threads) == 1 ? null : Task.Run(() => ReadMatrix(job, job.Get(Data)!, failed.Token));
        try
        {
            T other = readOther();
            SampleAnnotation? annotation = job.Get(samples) is { } path
                ? SampleAnnotation.Read(path, job.Get(groupColumn))
                : null;
            return (
                other,
                early?.GetAwaiter().GetResult() ?? ReadMatrix(job, job.Get(Data)!, job.Cancellation),
                annotation
            );
        }
        finally
        {
            failed.Cancel();
        }
    }

    protected FeatureMatrix ReadMatrix(Job job, string path, CancellationToken cancellation) =>
        FeatureMatrix.Read(
            path,
            new ReadOptions
            {
                Orientation = job.Get(orientation),
                Sheet = job.Get(sheet),
                DecimalMark = job.Get(decimalMark),
            },
            cancellation
        );
}
