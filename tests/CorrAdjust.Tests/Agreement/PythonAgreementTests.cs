using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CorrAdjustNet.Tests;

/// <summary>The tool against recorded results of the Python package corradjust 1.0.1.</summary>
public class PythonAgreementTests : Sandbox
{
    [Theory]
    [InlineData("basic")]
    [InlineData("groups")]
    [InlineData("tall")]
    public void EveryStageAgrees(string name)
    {
        JsonObject settings = JsonNode.Parse(File.ReadAllText(Fixture(name, "case.json")))!.AsObject();
        JsonNode expected = JsonNode.Parse(File.ReadAllText(Fixture(name, "expected", "summary.json")))!;
        string[] samples = settings.ContainsKey("samples") ? ["--samples", Fixture(name, "samples.tsv")] : [];
        string[] group = samples.Length > 0 ? ["--group", (string)expected["scored_group"]!] : [];
        string[] flags =
        [
            .. settings
                .Where(setting =>
                    setting.Key is "n_pcs" or "n_iters" or "method" or "metric" or "min_pairs" or "winsorize"
                )
                .SelectMany(setting =>
                    new[] { "--" + setting.Key.Replace('_', '-'), setting.Value?.ToString() ?? "0" }
                ),
        ];
        string[] newData = ["--model", In("model.corradjust"), "--data", Fixture(name, "test.tsv"), .. samples];
        Run([
            "fit",
            "--as-published",
            "--data",
            Fixture(name, "train.tsv"),
            "--features",
            Fixture(name, "features.tsv"),
            "--collections",
            Fixture(name, "collections.json"),
            "--counts",
            .. samples,
            .. flags,
            "--no-plots",
            "--out",
            Folder,
        ]);
        Run(["transform", .. newData, "--out", Folder]);
        Run(["score", .. newData, .. group, "--no-plots", "--out", Folder]);
        Run(["export", .. newData, .. group, "--out", In("corrs.tsv")]);

        JsonNode summary = JsonNode.Parse(File.ReadAllText(In("summary.json")))!;
        Assert.All(["confounder_pcs", "knee"], key =>
            Assert.Equal(expected[key]!.ToJsonString(), summary[key]!.ToJsonString())
        );
        Assert.All(
            expected["explained_variance_ratio"]!.AsArray().Zip(summary["explained_variance_ratio"]!.AsArray()),
            pair => Oracle.Close((double)pair.First!, (double)pair.Second!, 1e-6)
        );
        Compare("fit.tsv", 1, _ => (2e-3, 2e-5));
        foreach (string table in TransformResult.FileNames.Where(file => Path.GetExtension(file) == ".tsv"))
            Compare(table, 1, _ => (1e-6, 1e-6));
        foreach (string table in Directory.GetFiles(Fixture(name, "expected"), "scores.*"))
            Compare(Path.GetFileName(table), 1, _ => (1e-5, 0));
        Compare("corrs.tsv", 2, column => column is 6 or 8 ? (0, 1e-5) : (5e-3, 0));

        if (settings.ContainsKey("method"))
            return;
        Dictionary<string, string> tried = Regex
            .Matches(File.ReadAllText(In("fit.log")), @"Iteration (\d+): tried PC (\d+), mean training score (\S+)")
            .ToDictionary(line => $"{line.Groups[1]} {line.Groups[2]}", line => line.Groups[3].Value);
        Assert.All(ReadTable(Fixture(name, "expected", "candidates.tsv"))[1..].Where(row => row[1] != ""), row =>
            Oracle.Close(Number(row[2]), Number(tried[$"{row[0]} {row[1]}"]), 2e-3, 2e-5)
        );

        // The recorded tables may be cut to some of their rows and their first columns.
        void Compare(string table, int keyColumns, Func<int, (double Relative, double Absolute)> tolerance)
        {
            string[][] want = ReadTable(Fixture(name, "expected", table));
            string[][] got = ReadTable(In(table));
            Assert.Equal(want[0][1..], got[0][1..want[0].Length]);
            var byKey = got.ToDictionary(row => string.Join(' ', row[..keyColumns]));
            foreach (string[] row in want[1..])
            {
                foreach (
                    var (column, (wanted, actual)) in row.Zip(byKey[string.Join(' ', row[..keyColumns])])
                        .Index()
                        .Where(cell => cell.Item.First != cell.Item.Second)
                )
                {
                    Oracle.Close(
                        Number(wanted),
                        Number(actual),
                        tolerance(column).Relative,
                        tolerance(column).Absolute
                    );
                }
            }
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void Run(string[] arguments)
    {
        var (status, _, error) = RunTool(arguments);
        Assert.True(status == 0, error);
    }
}
