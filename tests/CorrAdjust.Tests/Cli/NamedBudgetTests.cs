using System.Text.RegularExpressions;

namespace CorrAdjustNet.Tests;

public class NamedBudgetTests : Sandbox
{
    // The first budget is too small to read the data, and the second for the job's first stage.
    [Theory]
    [InlineData("1MB", "fit")]
    [InlineData("1MB", "compare")]
    [InlineData("134MB", "compare")]
    [InlineData("1MB", "run", "--method", "auto")]
    [InlineData("134MB", "run", "--method", "learned")]
    public void TheFigureThatARefusalNamesIsEnough(string budget, params string[] command)
    {
        Small.Write(Folder);
        string[] job =
        [
            .. command,
            "--data",
            In("counts.tsv"),
            "--features",
            In("features.tsv"),
            "--gmt",
            In("pathways.gmt"),
            "--min-pairs",
            "10",
            "--threads",
            "1",
            "--out",
            In("out"),
            "--max-memory",
        ];

        string named = Regex.Match(RunTool([.. job, budget]).Error, @"needs about (\d+) MB").Groups[1].Value;
        var (status, _, error) = RunTool([.. job, named + "MB"]);

        Assert.True(status == 0, error);
        Assert.DoesNotContain("No network", error);
    }
}
