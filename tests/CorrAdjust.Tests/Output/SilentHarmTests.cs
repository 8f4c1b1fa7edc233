using System.Diagnostics;

namespace CorrAdjustNet.Tests;

public class SilentHarmTests : Sandbox
{
    private static readonly MixedStudy Study = new();

    [Fact]
    public void FilesOfAnEarlierJobAreSetAsideAndTheUsersOwnAreNot()
    {
        Save("mine", "notes.tsv");
        CorrAdjust model = Study.Model(Folder);
        model.Run(Study.Data, Study.Samples, new RunOptions { Fit = Quick, TopPairs = 1 });
        model.Run(Study.Data, Study.Samples, new RunOptions { Fit = Quick, TopPairs = 1 });
        Assert.False(Directory.Exists(In("earlier_1")));
        string report = File.ReadAllText(In("report.html"));

        model.Fit(Study.Data, Study.Samples, Quick);
        Assert.False(File.Exists(In("report.html")) || File.Exists(In("group_odd", "top_pairs.tsv")));
        Assert.Equal(report, File.ReadAllText(In("earlier_1", "report.html")));
        Assert.True(File.Exists(In("earlier_1", "group_odd", "top_pairs.tsv")));
        Assert.Equal("mine", File.ReadAllText(In("notes.tsv")));
    }

    [Fact]
    public void AFolderNeverDescribesTwoThings()
    {
        Study.Model(In("run")).Run(Study.Data, null, new RunOptions { Fit = Quick, TopPairs = 1 });
        Study.Model(In("other")).Fit(Study.Data, null, Quick with { RemovePCs = [3] });
        Study.Data.SelectSamples(Study.Data.SampleIds.Take(40)).Write(In("half.tsv"));
        string cleaned = File.ReadAllText(In("run", "data_clean.tsv"));

        Assert.Contains("holds the results of a run", Apply("transform", "run").Error);
        Assert.Contains("holds the results of a run", Apply("score", "run").Error);
        Assert.Contains("holds the results of another model", Apply("network", "other").Error);
        Assert.Equal(cleaned, File.ReadAllText(In("run", "data_clean.tsv")));
        Assert.Equal(0, Apply("transform", "new").Status);

        (int Status, string Out, string Error) Apply(string command, string folder) =>
            RunTool(command, "--model", In("run"), "--data", In("half.tsv"), "--out", In(folder));
    }

    [Fact]
    public async Task AFileKeepsItsModeAndAPipeStaysAPipe()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has neither.");
        if (OperatingSystem.IsWindows())
            return;
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(Save("old"), Private);
        OutputFile.WriteText(In("table.tsv"), "new");
        Assert.Equal(Private, File.GetUnixFileMode(In("table.tsv")));

        CancellationToken cancellation = TestContext.Current.CancellationToken;
        await Process.Start("mkfifo", In("pipe")).WaitForExitAsync(cancellation);
        using Process reader = Process.Start(
            new ProcessStartInfo("cat", In("pipe")) { RedirectStandardOutput = true }
        )!;
        OutputFile.WriteText(In("pipe"), "through");
        Assert.Equal(
            "through",
            await reader.StandardOutput.ReadToEndAsync(cancellation).WaitAsync(TimeSpan.FromMinutes(1), cancellation)
        );
        Assert.Equal(0, new FileInfo(In("pipe")).Length);
    }

    [Fact]
    public async Task AnExportToStandardOutputAppendsTheTableAlone()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/full.");
        CorrAdjust model = Study.Model();
        model.Fit(Study.Data, null, Quick);
        model.Save(In("model"));
        Study.Data.Write(In("data.tsv"));
        Save("earlier\n", "all.tsv");

        Assert.Equal(0, await Export("--out /dev/stdout >> all.tsv"));
        Assert.Equal(["earlier", "feature_id1"], ReadTable(In("all.tsv")).Select(row => row[0]).Take(2));
        Assert.Equal(5, ReadTable(In("all.tsv")).Length);
        Assert.Equal(1, await Export("--out pairs.tsv > /dev/full"));

        async Task<int> Export(string ending)
        {
            string tool = typeof(Cli.Tool).Assembly.Location;
            string command = $"dotnet \"$0\" export --model model --data data.tsv --top 3 {ending} 2> said.txt";
            using Process shell = Process.Start(
                new ProcessStartInfo("sh", ["-c", command, tool]) { WorkingDirectory = Folder }
            )!;
            await shell.WaitForExitAsync(TestContext.Current.CancellationToken);
            return shell.ExitCode;
        }
    }
}
