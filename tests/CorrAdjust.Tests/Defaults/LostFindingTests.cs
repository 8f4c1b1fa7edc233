using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

/// <summary>What a user must not lose between one step and the next.</summary>
public class LostFindingTests : Sandbox
{
    private static readonly MixedStudy Study = new();

    [Fact]
    public void ATraitThatCleaningRemovedIsStillFound()
    {
        // The disease moves the module, and enough other features to be the first PC.
        Matrix<double> values = NoiseStudy
            .Values(100)
            .MapIndexed((i, j, value) => value + (i % 2 == 0 && j < 300 ? 2 : 0));
        FeatureMatrix data = NoiseStudy.Matrix(values);
        SampleAnnotation samples = NoiseStudy.Sheet(data, ("status", i => i % 2 == 0 ? "ill" : "well"));
        NoiseStudy.Fit(data, samples, remove: [0]).Save(In("model"));
        NetworkResult network = CorrAdjust
            .Load(In("model"), Folder)
            .Network(data, samples, options: new() { MinSize = 15, Plots = false });

        int module = network.Features[0].Module;
        ModuleAssociation test = network.Associations.Single(row => row.Module == module);
        double[] isWell = [.. Enumerable.Range(0, 100).Select(i => i % 2.0)];
        Assert.Equal(("well", "ill"), (test.PositiveLevel, test.HigherIn));
        Assert.InRange(test.Correlation, -0.8, -0.5);
        Assert.InRange(Correlation.Pearson(network.Eigengenes.ToMatrix().Column(module - 1), isWell), -0.3, 0.3);
        FeatureMatrix written = FeatureMatrix.Read(In("module_activity.tsv"));
        Assert.Equal(Correlation.Pearson(isWell, data.SampleIds.Select(id => Activity(id))), test.Correlation, 1e-9);

        double Activity(string id) => written[id, $"module_{module}"];
    }

    [Fact]
    public void GenesInRowsAreNormalisedAsGenes()
    {
        string rows = string.Concat(
            Small.Counts.Transpose().ToMatrix().EnumerateRows().Select((row, j) => $"g{j}\t{string.Join('\t', row)}\n")
        );
        string header = $"\t{string.Join('\t', Small.Counts.SampleIds)}\n";
        FeatureMatrix headed = FeatureMatrix.Read(Save("gene_id" + header + rows));
        FeatureMatrix bare = FeatureMatrix.Read(Save(header + rows));

        Assert.Equal(Normalised(Small.Counts), Normalised(headed));
        Assert.Equal(Normalised(Small.Counts), Normalised(bare.Transpose()));
        Refused(() => Normalised(bare), "ReadOptions.Orientation");
        Refused(() => Normalised(headed.Transpose()), "ReadOptions.Orientation");
        Refused(() => new Winsorizer().Fit(bare.Log2()), "ReadOptions.Orientation");
        Refused(() => new MeanCenterizer().Fit(bare), "ReadOptions.Orientation");
        Refused(() => bare.FilterLowCounts(10), "ReadOptions.Orientation");

        static Matrix<double> Normalised(FeatureMatrix counts) =>
            new MedianOfRatios().Fit(counts).Transform(counts).ToMatrix();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheVerdictAndTheWarningsTravelWithTheModel(bool hasTestSamples)
    {
        var study = new Study(Design.Small with { Confounders = [] });
        FeatureMatrix training = study.Counts.SelectSamples(study.Samples.Ids.Take(45));
        FeatureMatrix? test = hasTestSamples ? study.Counts.SelectSamples(study.Samples.Ids.Skip(45)) : null;
        RunResult run = Model(study, Folder)
            .Run(training, null, new() { Fit = Quick with { RemovePCs = [0, 1, 2, 3] }, TestData = test });
        Assert.Equal(HeldOutOutcome.NoGain, run.HeldOut);

        study.Counts.Write(In("all.tsv"));
        string[] given = ["--model", Folder, "--data", In("all.tsv")];
        string said = RunTool(["export", .. given, "--top", "5", "--out", In("pairs.tsv")]).Error;
        Assert.Contains("no reliable gain", said);
        Assert.Contains("only 45 samples", said);
        Assert.Equal(0, RunTool(["network", .. given, "--no-plots", "--out", Folder]).Status);
        Assert.Contains("no reliable gain", File.ReadAllText(In("network.html")));
    }

    [Fact]
    public void AModelRemembersWhichSamplesItLeftOut()
    {
        Study.Data.Write(In("data.tsv"));
        FeatureMatrix all = FeatureMatrix.Read(In("data.tsv"));
        SampleAnnotation lots = NoiseStudy.Sheet(all, ("lot", i => i % 4));
        CorrAdjust fitted = Study.Model();
        fitted.Fit(
            FeatureMatrix.Read(In("data.tsv"), new() { ExcludeSamples = ["s0"] }),
            lots.Keeping("lot", ["0", "1", "2"]),
            Quick
        );
        fitted.Save(In("model"));
        CorrAdjust model = CorrAdjust.Load(In("model"));

        Assert.Equal(all.SampleIds.Where((_, i) => i > 0 && i % 4 < 3), model.Transform(all).Clean.SampleIds);
        Assert.Equal(39, model.Transform(all, lots.Keeping("lot", ["0", "3"])).Clean.SampleCount);
        model.IncludeExcluded = true;
        Assert.Equal(80, model.Transform(all).Clean.SampleCount);
        Refused(
            () => fitted.Fit(FeatureMatrix.Read(In("data.tsv"), new() { ExcludeSamples = ["S0"] })),
            "no sample \"S0\""
        );
    }

    [Fact]
    public void CovariatesCountAsRemoved()
    {
        RunResult run = Model(Small, Folder)
            .Run(Small.Counts, Small.Samples, new() { Fit = Quick with { Covariates = ["batch"], RemovePCs = [] } });
        Assert.StartsWith("Only the covariates (\"batch\") were removed", run.Verdict);
        Assert.Contains("use data_clean.tsv", run.Verdict);
    }

    [Fact]
    public void EveryOddSampleIsFlaggedInATable()
    {
        Matrix<double> extra = Oracle.Noise(100, 600, 3);
        FeatureMatrix data = NoiseStudy.Matrix(
            NoiseStudy.Values(100).MapIndexed((i, j, value) => i < 9 ? value + 4 * extra[i, j] : value)
        );
        new CorrAdjust(null, [], Folder, new() { Verbose = false }).Fit(data, null, Quick with { RemovePCs = [] });

        string[][] rows = ReadTable(In("sample_qc.tsv"))[1..];
        Assert.Equal(data.SampleIds, rows.Select(row => row[0]));
        Assert.Equal(data.SampleIds.Take(9), rows.Where(row => row[^2] == "yes").Select(row => row[0]));
    }
}
