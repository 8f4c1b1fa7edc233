using System.Text.Json.Nodes;
using CorrAdjustNet.Cli;

namespace CorrAdjustNet.Tests;

/// <summary>What the Python and R packages rely on.</summary>
public class CallerTests : Sandbox
{
    [Theory]
    [InlineData("python", "Try --method auto, or --n-pcs.", "Try `method=\"auto\"`, or `n_pcs`.")]
    [InlineData("python", "Pass --drop-constant and --with too.", "Pass `drop_constant=True` and `with_` too.")]
    [InlineData(
        "r",
        "Pass --zero-is-missing --missing impute.",
        "Pass `zero_is_missing = TRUE` `missing = \"impute\"`."
    )]
    [InlineData(
        "r",
        "See 'corradjust compare' about '--seed' and a--top.",
        "See corradjust_compare() about '--seed' and a--top."
    )]
    public void OptionsAreSpelledAsInTheCallersLanguage(string language, string text, string expected) =>
        Assert.Equal(expected, new Caller(language, TextWriter.Null).Spell(text));

    [Fact]
    public void TheDescriptionHasEveryOptionOfTheHelp()
    {
        JsonObject commands = JsonNode.Parse(RunTool("describe").Out)!["commands"]!.AsObject();

        Assert.Equal(17, commands.Count);
        Assert.All(commands, command =>
            Assert.Equal(
                RunTool(command.Key, "--help")
                    .Out.Split('\n')
                    .Where(line => line.StartsWith("  --", StringComparison.Ordinal))
                    .Select(line => line.Trim().Split(' ')[0]),
                command.Value!["options"]!.AsObject().Select(option => (string)option.Value!["flag"]!)
            )
        );
    }

    [Fact]
    public void ACallerHearsOfOnlyTheFilesOfItsOwnJob()
    {
        Small.Counts.Write(In("counts.bin"));
        Save("kept", "notes.tsv");
        var output = new StringWriter();
        string[] arguments = ["fit", "--data", In("counts.bin"), "--remove-pcs", "1", "--no-plots", "--out", Folder];

        int status = Tool.Run(arguments, new Terminal(output, output, false), new Caller("r", output), default);

        JsonNode[] news = [.. output.ToString().Trim().Split('\n').Select(line => JsonNode.Parse(line)!)];
        string[] files = [.. news[^1]["files"]!.AsArray().Select(name => (string)name!)];
        Assert.Equal(0, status);
        Assert.Contains("model.corradjust", files);
        Assert.DoesNotContain("notes.tsv", files);
    }

    [Fact]
    public void ABinaryMatrixComesBackExactlyAndIsRefusedIfCutOff()
    {
        var matrix = new FeatureMatrix(
            ["007", "NA\t\"é\n"],
            ["1e3", "=A1", "g"],
            new[,]
            {
                { 0.1, 1e-300, -2 },
                { Math.PI, 1.204, 3 },
            }
        );
        matrix.Write(In("m.bin"));

        FeatureMatrix back = FeatureMatrix.Read(In("m.bin"));

        Assert.Equal(matrix.SampleIds, back.SampleIds);
        Assert.Equal(matrix.FeatureIds, back.FeatureIds);
        Assert.Equal(matrix.Values.Values, back.Values.Values);
        byte[] bytes = File.ReadAllBytes(In("m.bin"));
        Assert.All([30, bytes.Length - 8], length =>
            Refused(() => FeatureMatrix.Read(Save(bytes[..length], "cut.bin")), "cut off")
        );
    }

    [Fact]
    public void ChoosingAfterPcaCleansAsAFitOfThosePCsDoes()
    {
        Small.Counts.Write(In("counts.bin"));
        string[] data = ["--data", In("counts.bin")];

        RunTool(["pca", .. data, "--no-plots", "--out", In("pca")]);
        RunTool("choose", "--model", In("pca"), "--remove-pcs", "2,0", "--out", In("chosen"));
        RunTool(["fit", .. data, "--remove-pcs", "2,0", "--no-plots", "--out", In("fit")]);
        RunTool(["transform", .. data, "--model", In("chosen"), "--out", In("a")]);
        RunTool(["transform", .. data, "--model", In("fit"), "--out", In("b")]);

        Assert.Equal(File.ReadAllText(In("b", "data_clean.tsv")), File.ReadAllText(In("a", "data_clean.tsv")));
        Assert.Equal(
            Tool.BadUsage,
            RunTool("choose", "--model", In("pca"), "--remove-pcs", "999", "--out", In("c")).Status
        );
        Assert.Equal(Tool.BadUsage, RunTool(["pca", .. data, "--out", In("fit")]).Status);
    }

    [Fact]
    public void NormalizeDividesByTheSizeFactorsOfTheReference()
    {
        string reference = Save("sample\tA\tB\tC\ns1\t1\t2\t4\ns2\t4\t8\t16\n", "reference.tsv");
        string counts = Save("sample\tA\tB\tC\nt1\t6\t12\t90\nt2\t2\t4\t8\n");

        RunTool("normalize", "--data", counts, "--reference", reference, "--out", In("normal.tsv"));

        Assert.Equal(
            [2, 2, 4, 4, 30, 8],
            FeatureMatrix.Read(In("normal.tsv")).Values.Values.Select(value => Math.Round(value, 9))
        );
    }

    [Fact]
    public void ALogSaysHowMuchTimeALongStageHasLeft()
    {
        var clock = new SetClock();
        List<string> said = [];
        var lines = new ProgressLines(quiet: false, said.Add, said.Add) { Clock = clock };

        foreach (var (second, fraction) in ((int, double)[])[(0, 0), (1, 0.02), (10, 0.25), (12, 0.3), (40, 1)])
        {
            clock.Second = second;
            lines.Report(new ProgressReport("Searching", fraction, null, null));
        }

        Assert.Equal(["Searching...", "Searching: 25%, about 30 s left"], said);
    }

    private sealed class SetClock : TimeProvider
    {
        public int Second { get; set; }

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddSeconds(Second);
    }
}
