using CorrAdjustNet.Cli;

namespace CorrAdjustNet.Tests;

public class ToolTests : Sandbox
{
    private readonly string[] fit;

    public ToolTests()
    {
        Small.Write(Folder);
        File.WriteAllBytes(In("Sets.v1.gmt.gz"), MatrixReadingTests.Gzip(File.ReadAllBytes(In("pathways.gmt"))));
        fit =
        [
            "--data",
            In("counts.tsv"),
            "--features",
            In("features.tsv"),
            "--gmt",
            In("Sets.v1.gmt.gz"),
            "--counts",
            "--min-pairs",
            "10",
            "--no-plots",
            "--out",
            In("out", "new"),
        ];
    }

    [Fact]
    public void ResultsGoToStandardOutputAndProgressToStandardError()
    {
        var (status, output, error) = RunTool(["fit", .. fit]);
        Assert.Equal(0, status);
        Assert.StartsWith("Confounder PCs: ", output);
        Assert.Matches(
            "Sets.v1: .* features matched, .* eligible pairs, .* reference pairs, .* features scored",
            error
        );
        Assert.Equal((0, "", ""), RunTool(["fit", .. fit, "--quiet", "--threads", "1", "--max-memory", "1GB"]));
    }

    [Theory]
    [InlineData("--n-pcs 0", "--n-pcs must be at least 1")]
    [InlineData("--n-pcs two", "--n-pcs takes a whole number, not 'two'")]
    [InlineData("--n-pcs 2 --n-iters 3", "--n-iters cannot exceed --n-pcs")]
    [InlineData("--winsorize 0.5", "--winsorize must be at least 0 and below 0.5")]
    [InlineData("--method best", "one of greedy, first-n, weighted")]
    [InlineData("--max-memory 4", "a size such as 4GB")]
    [InlineData("--collections c.json", "either --gmt or --collections")]
    [InlineData("--min-count -1", "--min-count must be 0 or more")]
    [InlineData("--splits -1", "--splits must be 0 or more")]
    [InlineData("--high-corr-frac 2", "--high-corr-frac must be above 0")]
    [InlineData("--pair-types Threads", "\"Threads\" is not a pair type")]
    [InlineData("--remove-pcs 1,1", "--remove-pcs must be distinct numbers from 0")]
    [InlineData("--remove-pcs PC1", "--remove-pcs takes whole numbers from 0, not 'PC1'")]
    [InlineData("--remove-pcs 1 --method shrink", "Leave out --method")]
    [InlineData("--method learned --n-iters 3", "--n-iters applies only to a search among PCs")]
    [InlineData("--colour", "'--colour'")]
    public void BadUsageIsStatus2(string extra, string message)
    {
        var (status, _, error) = RunTool(["fit", .. fit, .. extra.Split(' ')]);
        Assert.Equal(2, status);
        Assert.Contains(message, error);
    }

    [Fact]
    public void BadInputIsStatus1WithOneLine()
    {
        File.AppendAllText(In("counts.tsv"), "S999\t1\t2");
        var (status, output, error) = RunTool(["fit", .. fit]);
        Assert.Equal((1, ""), (status, output));
        Assert.Matches("^Error: .*counts.tsv, line 82: .*cut off.*$", error.TrimEnd());
    }

    [Fact]
    public void AnInterruptIsStatus130() =>
        Assert.Equal(
            130,
            Tool.Run(
                ["fit", .. fit],
                new Terminal(TextWriter.Null, TextWriter.Null, false),
                new CancellationToken(canceled: true)
            )
        );

    [Fact]
    public void RunChecksTheGainOnTestSamplesAndRefusesTrainingSamplesAsSuch()
    {
        Assert.Contains("no test on unseen samples", RunTool(["run", .. fit, "--test", In("counts.tsv")]).Error);
        Small.Counts.SelectSamples(Small.Samples.Ids.Skip(40)).Write(In("test.tsv"));
        Small.Counts.SelectSamples(Small.Samples.Ids.Take(40)).Write(In("counts.tsv"));
        Assert.Contains(
            "The gain held on unseen samples",
            RunTool(["run", .. fit, "--test", In("test.tsv"), "--top", "7"]).Out
        );
        Assert.Equal(8, ReadTable(In("out", "new", "test", "top_pairs.tsv")).Length);
        Assert.Contains(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(In("test.tsv")))),
            File.ReadAllText(In("out", "new", "report.html"))
        );
    }

    [Fact]
    public void ASampleToExcludeIsMissedOnlyIfNeitherTheDataNorTheTestDataHasIt()
    {
        Small.Counts.SelectSamples(Small.Samples.Ids.Skip(40)).Write(In("test.tsv"));
        Small.Counts.SelectSamples(Small.Samples.Ids.Take(40)).Write(In("counts.tsv"));
        string excluded = $"{Small.Samples.Ids[0]},{Small.Samples.Ids[40]},misspelt";
        string warnings = RunTool(["run", .. fit, "--test", In("test.tsv"), "--exclude-samples", excluded]).Error;
        Assert.Contains("counts.tsv has no sample \"misspelt\" to exclude", warnings);
        Assert.Equal(0, RunTool(["run", .. fit, "--test", In("test.tsv"), "--exclude-samples", excluded[..^9]]).Status);
    }

    [Fact]
    public void AGroupWhoseNameHasACommaCanBeCompared()
    {
        string rows = string.Concat(
            Small.Counts.SampleIds.Select((id, n) => $"{id}\t{(n % 2 == 0 ? "liver, left" : "liver")}\n")
        );
        string samples = Save("sample\tgroup\n" + rows);
        Assert.Equal(0, RunTool(["fit", .. fit, "--samples", samples]).Status);
        string[] apply =
        [
            "--model",
            In("out", "new"),
            "--data",
            In("counts.tsv"),
            "--samples",
            samples,
            "--out",
            In("later"),
        ];
        Assert.Equal(0, RunTool(["diff", .. apply, "--groups", "liver, left,liver"]).Status);
        Assert.Equal(0, RunTool(["network", .. apply, "--group", "liver, left"]).Status);
    }

    [Fact]
    public void TheManualListsEveryOption()
    {
        string manual = File.ReadAllText(Path.Combine(Repository, "docs", "command-line.md"));
        string help = string.Concat(
            ((string[])["run", "compare", "fit", "transform", "score", "export"]).Select(command =>
                RunTool(command, "--help").Out
            )
        );
        Assert.Contains("--max-padj", help);
        Assert.All(System.Text.RegularExpressions.Regex.Matches(help, "--[a-z-]+"), flag =>
            Assert.Contains(flag.Value, manual)
        );
    }

    [Theory]
    [InlineData("--out Splits/TopPairs.xlsx", "Error: Splits/TopPairs.xlsx: an export is text")]
    [InlineData(
        "--out NPCs.graphml",
        "NPCs.graphml: a network of every pair is of no use. "
            + "Choose its edges with --top, --min-abs-corr or --max-padj."
    )]
    [InlineData("--out x.tsv --max-padj 0", "--max-padj must be above 0")]
    public void OptionsAreNamedAsFlagsAndUsersTextIsLeftAlone(string extra, string message)
    {
        RunTool(["fit", .. fit]);
        string[] export = ["export", "--model", In("out", "new", "model.corradjust"), "--data", In("counts.tsv")];
        var (status, _, error) = RunTool([.. export, .. extra.Split(' ')]);
        Assert.Equal(2, status);
        Assert.Contains(message, error);
    }

    [Fact]
    public void AnArgumentExceptionOfOurOwnIsNotBadUsage()
    {
        var (message, status) = Tool.Explain(new ArgumentException("Splits is broken."));
        Assert.Equal(70, status);
        Assert.Matches("(?s)fault in corradjust.*Splits is broken", message);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("compare")]
    [InlineData("export")]
    [InlineData("network")]
    public void HelpStartsWithAFewUsualOptions(string command)
    {
        string[] sections = RunTool(command, "--help").Out.ReplaceLineEndings("\n").Split("\n\n");
        Assert.StartsWith($"Usage: corradjust {command} --", sections[1]);
        Assert.StartsWith("Usual options:", sections[2]);
        Assert.InRange(sections[2].Split("\n  --").Length - 1, 4, 8);
        Assert.Contains("--out ", sections[2]);
        Assert.All(sections.SelectMany(section => section.Split('\n')), line => Assert.InRange(line.Length, 0, 110));
    }

    [Fact]
    public void AModelIsFoundInItsFolderAndRemembersItsOptions()
    {
        Assert.Equal(0, RunTool(["fit", .. fit]).Status);
        string[] transform = ["transform", "--data", In("counts.tsv"), "--model", In("out", "new"), "--out", Folder];
        Assert.Equal(0, RunTool(transform).Status);
        var (status, _, error) = RunTool([.. transform, "--counts"]);
        Assert.Equal(Tool.BadUsage, status);
        Assert.Contains("--counts is an option of the fit, not of transform", error);
    }
}
