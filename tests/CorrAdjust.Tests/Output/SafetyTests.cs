using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CorrAdjustNet.Tests;

public class SafetyTests : Sandbox
{
    [Fact]
    public void AFailedWriteLeavesTheEarlierFileAndNoOther()
    {
        string path = Save("earlier");
        Refused(
            () => Write(new IOException("No space left on device")),
            "table.tsv cannot be written",
            "No space left"
        );
        Assert.Throws<OperationCanceledException>(() => Write(new OperationCanceledException()));
        Assert.Equal([path], Directory.GetFiles(Folder));
        Assert.Equal("earlier", File.ReadAllText(path));

        object? Write(Exception failure)
        {
            OutputFile.Write(path, file =>
            {
                file.Write(new byte[1 << 20]);
                throw failure;
            });
            return null;
        }
    }

    [Fact]
    public void AnOutputNeverReplacesAnInput()
    {
        foreach (string name in (string[])["fit.tsv", "data_clean.tsv", "scores.Raw.Pathways.tsv"])
            Small.Counts.Write(In(name));
        string before = File.ReadAllText(In("fit.tsv"));
        Refused(() => Model(Small, Folder).Fit(FeatureMatrix.Read(In("fit.tsv")), null, Quick), "fit.tsv is an input");
        Refused(() => Model(Small, Folder).Run(FeatureMatrix.Read(In("data_clean.tsv"))), "data_clean.tsv is an input");
        CorrAdjust model = Fitted(Small);
        Refused(() => model.ExportCorrs(FeatureMatrix.Read(In("fit.tsv")), In("x", "..", "fit.tsv")), "is an input");
        Assert.Throws<CorrAdjustException>(() => model.Save(In("fit.tsv")));
        Assert.Throws<CorrAdjustException>(() =>
            model.Transform(FeatureMatrix.Read(In("data_clean.tsv"))).Write(Folder)
        );
        Assert.Throws<CorrAdjustException>(() =>
            model.ComputeFeatureScores(FeatureMatrix.Read(In("scores.Raw.Pathways.tsv"))).Write(Folder)
        );
        if (!OperatingSystem.IsWindows())
        {
            Refused(
                () =>
                    model.ExportCorrs(
                        Small.Counts,
                        Path.Combine(Directory.CreateSymbolicLink(In("link"), Folder).FullName, "fit.tsv")
                    ),
                "is an input"
            );
        }
        Assert.All(Directory.GetFiles(Folder), file => Assert.Equal(before, File.ReadAllText(file)));
    }

    [Fact]
    public void FileNamesAreSafeAndDistinct() =>
        Assert.Equal(
            ["ER+_PR+_2", "ER+_PR+", "T", "t_2", "T2", "Mean_2", "______x"],
            FileNames.For(["ER+/PR+", "ER+_PR+", "T", "t", "T2", "Mean", "../..\\x"], "mean")
        );

    [Fact]
    public void HostileNamesStayTextInEveryOutputOfARun()
    {
        static string Rename(string name) => $"<script>\"{name}\"&\u0001";
        var features = new FeatureAnnotation(TwoGroups.Features.Ids, TwoGroups.Features.Names.Select(Rename));
        var sets = new ReferenceCollection(
            "../../=x<i>",
            TwoGroups.Sets[0].Select(set => set.Select(j => features.Names[j]))
        )
        {
            HighCorrFrac = 0.05,
        };
        var samples = new SampleAnnotation(
            TwoGroups.Samples.Ids,
            TwoGroups.Samples.Groups.Select(group => group == "tumor" ? "../<img src=//x>" : ".."),
            TwoGroups.Samples.ExtraColumns
        );
        var model = new CorrAdjust(features, [sets], In("a", "b"), Quiet with { Title = "</title><script>" });
        RunResult run = model.Run(
            TwoGroups.Counts,
            samples,
            new RunOptions { Fit = Quick with { Plots = true, Permutations = 2, Method = SearchMethod.Weighted } }
        );
        Assert.All(Directory.GetFiles(Folder, "*", SearchOption.AllDirectories), file =>
            Assert.StartsWith(In("a", "b"), file)
        );
        Assert.Equal(2, Directory.GetFiles(Folder, "volcano.png", SearchOption.AllDirectories).Length);

        string html = File.ReadAllText(run.ReportPath)
            .Replace($"<script type=\"module\">{PageScript.OfTables.Text}</script>", "", StringComparison.Ordinal);
        Assert.DoesNotMatch("<script|<i>|<img src|url\\(|@import", html);
        Assert.Contains("&lt;script&gt;&quot;GENE", html);
        Assert.All(Regex.Matches(html, " (?:src|href)=\"(?!data:)([^\"#]+)"), link =>
            Assert.True(File.Exists(In("a", "b", Uri.UnescapeDataString(link.Groups[1].Value))), link.Value)
        );
        Assert.Contains("not differential expression", html);

        Assert.Contains(XDocument.Parse(model.MakeVolcanoPlot(run.Scores[0]).ToSvg()).Descendants(), element =>
            !element.HasElements && element.Value.Trim().StartsWith("<script>\"GENE", StringComparison.Ordinal)
        );
        model.ExportCorrs(TwoGroups.Counts, "net.graphml", samples, "..", new ExportOptions { Top = 5 });
        Assert.Contains(XDocument.Load(In("a", "b", "net.graphml")).Descendants(), element =>
            !element.HasElements && element.Value.StartsWith("<script>\"GENE", StringComparison.Ordinal)
        );
    }
}
