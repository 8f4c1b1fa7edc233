using System.Diagnostics;

namespace CorrAdjustNet.Tests;

public class SilentHarmTests : Sandbox
{
    private static readonly MixedStudy Study = new();

    [Fact]
    public void NewDataOnAnotherScaleIsNamedAndCanBeRefitted()
    {
        CorrAdjust model = Study.Model(Folder, MixedStudy.Options with { Winsorize = 0.05 });
        FeatureMatrix training = Study.Data.SelectSamples(Study.Data.SampleIds.Take(50));
        FeatureMatrix fresh = Study.Data.SelectSamples(Study.Data.SampleIds.Skip(50));
        model.Fit(training, null, Quick with { RemovePCs = [0] });
        FeatureMatrix usual = model.Transform(training).Clean;
        model.Transform(fresh);
        Assert.DoesNotContain(model.Warnings, warning => warning.Kind == WarningKind.DataScale);

        RunResult run = model.Run(
            training,
            null,
            new RunOptions { Fit = Quick with { RemovePCs = [0] }, TestData = Shifted(fresh) }
        );
        Assert.Contains("--refit-preprocessing", run.Verdict);
        model.RefitPreprocessing = true;
        Oracle.Close(usual.ToMatrix(), model.Transform(Shifted(training)).Clean.ToMatrix(), 1e-9);

        static FeatureMatrix Shifted(FeatureMatrix data) => Changed(data, (_, _, value) => value + 2);
    }

    [Fact]
    public void ASignThatOnlyRanksWarnsAndKeepFilters()
    {
        CorrAdjust model = Study.Model();
        model.Fit(Study.Data, null, Quick);
        var ranked = new ExportOptions { Sign = CorrSign.Negative, MaxAdjustedPValue = 0.05 };
        CorrPair[] kept = [.. model.EnumerateCorrs(Study.Data, options: ranked with { Keep = CorrSign.Negative })];
        Assert.DoesNotContain(model.Warnings, warning => warning.Kind == WarningKind.OtherSign);

        CorrPair[] all = [.. model.EnumerateCorrs(Study.Data, options: ranked)];
        Assert.InRange(kept.Length, 1, all.Length - 1);
        Assert.Equal(
            all.Where(pair => pair.CorrClean < 0).Select(pair => pair.ToString()),
            kept.Select(pair => pair.ToString())
        );
        Assert.Contains(model.Warnings, warning => warning.Message.Contains("--keep negative"));
    }

    [Fact]
    public void FilesOfAnEarlierJobAreNamedAndTheUsersOwnAreNot()
    {
        Save("mine", "notes.tsv");
        CorrAdjust model = Study.Model(Folder);
        model.Run(Study.Data, Study.Samples, new RunOptions { Fit = Quick, TopPairs = 1 });
        model.Run(Study.Data, Study.Samples, new RunOptions { Fit = Quick, TopPairs = 1 });
        Assert.DoesNotContain(model.Warnings, warning => warning.Kind == WarningKind.StaleFiles);

        model.Fit(Study.Data, Study.Samples, Quick);
        string message = model.Warnings.Single(warning => warning.Kind == WarningKind.StaleFiles).Message;
        Assert.Contains("report.html", message);
        Assert.DoesNotContain("notes.tsv", message);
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
