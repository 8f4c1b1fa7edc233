using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class OnePathTests : Sandbox
{
    private static readonly RunOptions Plain = new()
    {
        Fit = new()
        {
            RemovePCs = [3],
            Splits = 1,
            Plots = false,
        },
    };
    private readonly StudyData study = Cohorts.Study("a", 1, 100);

    [Fact]
    public void ARunHasTheNetworkOfItsModelAndSaysWhatItFound()
    {
        CorrAdjust model = NewModel();
        RunResult run = model.Run(study.Data, study.Samples, Plain);
        string[] written = File.ReadAllLines(In("modules.tsv"));
        NetworkResult alone = model.Network(study.Data, study.Samples, options: new() { Plots = false });

        Assert.Equal(written, File.ReadAllLines(In("modules.tsv")));
        Assert.False(Directory.Exists(In("earlier_1")));
        Assert.Equal(5, run.Findings.Count);
        Assert.Contains($"module {alone.Features[0].Module} (around", run.Findings[3]);
        Assert.Contains("Principal component 4 (counted from 1)", File.ReadAllText(In("methods.md")));
        Assert.Contains(@"My\_sets", File.ReadAllText(In("methods.md")));
    }

    [Fact]
    public void ARunListsItsPairsByTheCorrelationOfItsNetwork()
    {
        CorrAdjust model = NewModel();
        model.Run(study.Data, study.Samples, Plain with { Network = new() { Correlation = CorrelationKind.Spearman } });

        CorrPair top = model
            .EnumerateCorrs(study.Data, options: new() { Correlation = CorrelationKind.Spearman })
            .MaxBy(pair => pair.CorrClean)!;

        string[][] listed = ReadTable(In("top_pairs.tsv"));
        double r = double.Parse(
            listed[1][Array.IndexOf(listed[0], "corr_clean")],
            System.Globalization.CultureInfo.InvariantCulture
        );
        Assert.Equal(top.CorrClean, r, 1e-6);
    }

    [Fact]
    public void TheMethodsOfGivenModulesDescribeNoClustering()
    {
        CorrAdjust model = NewModel();
        model.Fit(
            study.Data,
            study.Samples!.Keeping("sample", study.Data.SampleIds.Skip(2)),
            Plain.Fit with
            {
                Splits = 0,
            }
        );
        var given = new ModuleList(study.Data.FeatureIds.Take(30), Enumerable.Repeat("red", 30));

        model.Network(study.Data, study.Samples, options: new() { Modules = given, Plots = false });

        string methods = File.ReadAllText(In("methods.md"));
        Assert.Contains("had been found elsewhere", methods);
        Assert.Contains("left out 2 further samples", methods);
        Assert.DoesNotContain("Leiden", methods);
    }

    [Fact]
    public void AnotherNetworkInTheFolderOfARunSetsThatOfTheRunAside()
    {
        CorrAdjust model = NewModel();
        model.Run(study.Data, study.Samples, Plain);
        string ofRun = File.ReadAllText(In("modules.tsv"));
        model.Network(study.Data, study.Samples, options: new() { MinSize = 200, Plots = false });
        Assert.Equal(ofRun, File.ReadAllText(In("earlier_1", "modules.tsv")));

        string report = File.ReadAllText(In("report.html"));
        Assert.Contains("href=\"earlier_1/methods.md\"", report);
        Assert.Contains("data-explorer=\"earlier_1/network.html\"", report);
        Assert.DoesNotContain("=\"network.html", report);
        Assert.Contains("href=\"../report.html\"", File.ReadAllText(In("earlier_1", "network.html")));
    }

    [Fact]
    public void ARunGoesOnWithoutANetworkThatCannotBeMade()
    {
        var tiny = new SampleAnnotation(
            study.Data.SampleIds,
            study.Data.SampleIds.Select((_, i) => i < 4 ? "few" : "many")
        );
        CorrAdjust model = NewModel();
        RunResult run = model.Run(
            study.Data,
            tiny,
            new()
            {
                Fit = new() { RemovePCs = [3, 4, 5], Plots = false },
            }
        );

        Assert.Equal("many", Assert.Single(run.Networks).Group);
        Assert.Contains(model.Warnings, warning =>
            warning.Message.StartsWith("few: No network was made", StringComparison.Ordinal)
        );
        Assert.True(File.Exists(In("group_few", "top_pairs.tsv")) && File.Exists(In("group_many", "network.html")));
        Assert.Equal(
            "No network was asked for.",
            NewModel().Run(study.Data, options: Plain with { Network = null }).Findings[2]
        );
    }

    [Fact]
    public void AFeaturesCorrelationWithATraitLeavesOutImputedValues()
    {
        var gapped = new PlainStudy(
            study.Data.ToMatrix().MapIndexed((i, j, value) => j == 1 && i < 20 ? double.NaN : value)
        );
        TraitCorrelations found = Assert.Single(gapped.Fit([0]).Network(gapped.Data, study.Samples).FeatureTraits);
        double[] dose =
        [
            .. study
                .Samples!.ExtraColumns["dose"]
                .Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
        ];

        Assert.Equal(Correlation.Pearson(gapped.Values.Column(0), dose), found.Correlation![0], 1e-9);
        Assert.Equal(Correlation.Pearson(gapped.Values.Column(1).Skip(20), dose.Skip(20)), found.Correlation[1], 1e-9);
    }

    [Fact]
    public void FiguresNameTheModulesAndGiveSigns()
    {
        NetworkResult network = NewModel().Run(study.Data, study.Samples, Plain).Networks[0];
        ModuleAssociation best = network.Associations.MinBy(test => test.PValue)!;
        string map = TraitMap.Plot(network, null).ToSvg();

        Assert.Contains(Wording.Signed(best.Correlation) + "*", map);
        Assert.Contains(network.Modules[best.Module - 1].Caption, map);
        Assert.Contains("dose", network.PlotModule(best.Module).ToSvg());
    }

    private CorrAdjust NewModel() =>
        new(
            null,
            [new("My_sets", study.Data.FeatureIds.Chunk(40))],
            Folder,
            Cohorts.Plain().Options with
            {
                MinPairsToScore = 10,
            }
        );
}
