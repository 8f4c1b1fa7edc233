using System.Net;
using System.Text.RegularExpressions;

namespace CorrAdjustNet.Tests;

/// <summary>The settings and checksums at the foot of every page.</summary>
public class RunRecordTests : Sandbox
{
    private static readonly object[] OptionRecords =
    [
        new CorrAdjustOptions(),
        new FitOptions(),
        new NetworkOptions(),
        new RunOptions(),
        new CleanDataOptions(),
        new ReplicateOptions(),
        new ReadOptions(),
    ];

    private static readonly string[] DataOrOtherOptions =
    [
        "Cells",
        "CleanData",
        "Collections",
        "Fit",
        "MemoryOfJob",
        "Modules",
        "Network",
        "OptionSpelling",
        "Progress",
        "TestData",
    ];

    [Fact]
    public void EveryRecordedOptionHasAFlag()
    {
        string[] flags = [.. Cli.Tool.Commands().SelectMany(command => command.Options).Select(option => option.Name)];
        string[] recorded =
        [
            .. OptionRecords.SelectMany(OptionValues.Of).Select(each => each.Option).Except(DataOrOtherOptions),
        ];

        Assert.Contains("Transcripts", recorded);
        Assert.Empty(recorded.Select(option => Cli.Flags.Of(option, null)).Except(flags));
    }

    [Fact]
    public void TheToolsRunListsItsFlagsAndTheChecksumOfEachInput()
    {
        string data = Path.Combine(Repository, "data");
        string counts = Path.Combine(data, "counts.tsv");
        string[] given = "--n-pcs 5 --metric BP@K --most-variable 900 --decimal point --resamples 0 --top 7".Split(' ');

        var (status, _, error) = RunTool([
            "run",
            "--data",
            counts,
            "--features",
            Path.Combine(data, "features.tsv"),
            "--gmt",
            Path.Combine(data, "pathways.gmt"),
            "--no-plots",
            "--keep-rare",
            "--out",
            Folder,
            .. given,
        ]);

        Assert.True(status == 0, error);
        string[] rows = RowsAtTheFoot("report.html");
        Assert.Empty(given.Chunk(2).Select(pair => string.Join(' ', pair)).Except(rows));
        Assert.Empty(((string[])["--keep-rare yes", "--method greedy", "--splits 3", "--seed 17"]).Except(rows));
        Assert.DoesNotContain(rows, row => row.StartsWith("--stop-early", StringComparison.Ordinal));

        byte[] hash = System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(counts));
        Assert.Contains($"data counts.tsv {Convert.ToHexStringLower(hash)}", rows);
    }

    [Fact]
    public void EachStudyIsListedWithTheMethodThatItWasFittedBy()
    {
        var options = new StudiesOptions
        {
            Network = new() { Plots = false, MinSize = 25 },
        };
        StudyData unfitted = Cohorts.Study("a", 1) with { Model = null };

        Cohorts.Plain(Folder).Consensus([unfitted, Cohorts.Study("b", 2)], options);

        string[] rows = RowsAtTheFoot("network.html");
        Assert.Equal(
            ["method of a shrink"],
            rows.Where(row => row.Contains("method", StringComparison.OrdinalIgnoreCase))
        );
        Assert.Contains("MinSize 25", rows);
    }

    [Fact]
    public void OnlyAFilesNameIsRecorded() =>
        Assert.Equal("tx2gene.tsv", OptionValues.InWords(nameof(ReadOptions.Transcripts), In("tx2gene.tsv")));

    [Fact]
    public void TheChecksumsTellEachSamplesFileApart()
    {
        RunOnSalmonsFolders();

        IEnumerable<string> files = RowsAtTheFoot("report.html")
            .Where(row => row.Contains("quant.sf", StringComparison.Ordinal))
            .Select(row => row.Split(' ')[1]);
        Assert.Equal(Small.Counts.SampleIds.Select(sample => $"{sample}/quant.sf").Order(), files.Order());
    }

    [Fact]
    public void TheMethodsSayThatTranscriptsWereAddedUp()
    {
        RunOnSalmonsFolders();

        Assert.Contains("transcripts were added up", File.ReadAllText(In("methods.md")));
    }

    /// <summary>Each gene has one transcript.</summary>
    private void RunOnSalmonsFolders()
    {
        FeatureMatrix counts = Small.Counts;
        foreach (var (i, sample) in counts.SampleIds.Index())
        {
            IEnumerable<string> lines = counts.FeatureIds.Select((_, j) => $"t{j}\t{(long)counts.Values[j][i]}");
            Directory.CreateDirectory(In("salmon", sample));
            File.WriteAllLines(In("salmon", sample, "quant.sf"), lines.Prepend("Name\tNumReads"));
        }

        string map = Save(string.Concat(counts.FeatureIds.Select((gene, j) => $"t{j}\t{gene}\n")));
        FeatureMatrix genes = FeatureMatrix.Read(In("salmon"), new() { Transcripts = map });
        Model(Small, Folder).Run(genes, options: new() { Fit = Quick });
    }

    private string[] RowsAtTheFoot(string page)
    {
        string foot = File.ReadAllText(In(page)).Split("To repeat this run")[1].Split("<script")[0];
        return
        [
            .. from row in foot.Split("<tr").Skip(1)
            let cells = Regex.Matches(row, "<td[^>]*>([^<]*)").Select(cell => cell.Groups[1].Value)
            select WebUtility.HtmlDecode(string.Join(' ', cells)),
        ];
    }
}
