using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CorrAdjustNet.Tests;

/// <summary>What only a process of its own can show. CORRADJUST_TOOL may name the tool, in place of the one just built.</summary>
public class ProcessTests : Sandbox
{
    private static readonly string[] Command = Environment.GetEnvironmentVariable("CORRADJUST_TOOL") is { } tool
        ? [tool]
        :
        [
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "CorrAdjust.Cli.dll"),
        ];

    public ProcessTests() => Small.Write(Folder);

    public static bool IsWindows => OperatingSystem.IsWindows();

    public static bool HasGlibc => RuntimeInformation.RuntimeIdentifier is "linux-x64" or "linux-arm64";

    private string[] Fit =>
        [
            "fit",
            "--data",
            In("counts.tsv"),
            "--features",
            In("features.tsv"),
            "--gmt",
            In("pathways.gmt"),
            "--no-plots",
            "--out",
            In("out"),
        ];

    [Fact]
    public void AJobStopsTidilyWhenItsCallerGoes()
    {
        ProcessStartInfo start = StartOf([.. Command, .. Fit, "--permutations", "9999"]);
        start.Environment["CORRADJUST_CALLER"] = "python";
        using Process process = Process.Start(start)!;
        while (process.StandardOutput.ReadLine() is { } line && !line.Contains("Searching", StringComparison.Ordinal))
            continue;

        process.StandardInput.Close();

        Assert.Equal(130, StatusOf(process));
        Assert.Equal([In("out", "fit.log")], Directory.GetFileSystemEntries(In("out")));
    }

    [Fact(Skip = "Windows has no such limit.", SkipWhen = nameof(IsWindows))]
    public void ALimitOnTheSizeOfFilesIsAFullDisk()
    {
        ProcessStartInfo start = StartOf(["sh", "-c", "ulimit -f 16 && exec \"$@\"", "sh", .. Command, .. Fit]);

        // The runtime itself would map a larger file.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        using Process process = Process.Start(start)!;
        string said = process.StandardError.ReadToEnd();

        Assert.Equal(1, StatusOf(process));
        Assert.Contains("cannot be written", said);
        Assert.Equal([In("out", "fit.log")], Directory.GetFileSystemEntries(In("out")));
    }

    [Fact(Skip = "It asks glibc what is loaded.", SkipUnless = nameof(HasGlibc))]
    public void ARunNeedsNoOpenSsl()
    {
        ProcessStartInfo start = StartOf([.. Command, "run", .. Fit[1..].Except(["--no-plots"])]);
        start.Environment["LD_DEBUG"] = "files";
        using Process process = Process.Start(start)!;
        string loaded = process.StandardError.ReadToEnd();

        Assert.Equal(0, StatusOf(process));
        Assert.Contains("libSkiaSharp", loaded, StringComparison.Ordinal);
        Assert.DoesNotContain("libssl", loaded, StringComparison.Ordinal);
    }

    private static ProcessStartInfo StartOf(string[] words) =>
        new(words[0], words[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    private static int StatusOf(Process process)
    {
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
            process.Kill();
        process.WaitForExit();
        return process.ExitCode;
    }
}
