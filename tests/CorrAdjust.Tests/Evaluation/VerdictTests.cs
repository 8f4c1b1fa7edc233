using System.Globalization;
using System.Text.Json;

namespace CorrAdjustNet.Tests;

public class VerdictTests : Sandbox
{
    private static readonly RunOptions Brief = new() { Fit = Quick, TopPairs = 1 };

    [Fact]
    public void UnderShuffledNamesTheIntervalsCoverOneAndNoGainIsClaimed()
    {
        const int Shuffles = 60;
        RunResult[] runs = [.. Enumerable.Range(0, Shuffles).Select(RunShuffled)];
        Interval[] lifts =
        [
            .. runs.SelectMany(run => new[] { run.Evidence!.Overall.RawLift, run.Evidence.Overall.CleanLift }),
        ];

        double covered = lifts.Count(lift => lift.Low <= 1 && lift.High >= 1) / (double)lifts.Length;
        int gains = runs.Count(run => run.HeldOut == HeldOutOutcome.Gain);
        TestContext.Current.TestOutputHelper!.WriteLine($"Covered: {covered}, gains: {gains}");
        Assert.InRange(covered, 0.9, 1);
        Assert.InRange(gains, 0, 0.05 * Shuffles);
        Assert.All(runs, run => Assert.StartsWith("NEGATIVE CONTROL", run.Verdict));

        RunResult RunShuffled(int seed) =>
            Model(Small, Folder, Quiet with { ShuffleFeatureNames = true, RandomSeed = seed })
                .Run(Small.Counts, null, Brief);
    }

    [Fact]
    public void MoreSplitsNarrowTheIntervalAndKeepTheGain()
    {
        RunResult few = RunWith(splits: 1);
        RunResult many = RunWith(splits: 12);
        Assert.Equal(HeldOutOutcome.Gain, many.HeldOut);
        Assert.True(many.Evidence!.Overall.LiftChange.Margin < few.Evidence!.Overall.LiftChange.Margin);

        RunResult RunWith(int splits) =>
            Model(Small, Folder).Run(Small.Counts, null, Brief with { Fit = Quick with { Splits = splits } });
    }

    [Fact]
    public void TheSummaryTheReportAndTheSavedModelHoldTheSameEvidence()
    {
        CorrAdjust model = Model(TwoGroups, Folder);
        RunResult run = model.Run(
            TwoGroups.Counts,
            TwoGroups.Samples,
            Brief with
            {
                CommandLine = "corradjust run --title '<b>'",
            }
        );
        JsonElement summary = JsonDocument.Parse(File.ReadAllText(In("summary.json"))).RootElement;
        Assert.Equal("gain", summary.GetProperty("verdict").GetString());
        Assert.Equal(run.Fit.VarianceRemoved, summary.GetProperty("variance_removed").GetDouble(), 6);

        string[][] table = ReadTable(In("evidence.tsv"));
        Assert.Equal(1 + 2 * TwoGroups.Collections.Count + 1, table.Length);
        Assert.Equal(TwoGroups.Samples.Groups.Distinct().Order(), table[1..^1].Select(row => row[0]).Distinct());
        AssertWritten("lift_raw", run.Evidence!.Overall.RawLift);
        AssertWritten("lift_clean", run.Evidence.Overall.CleanLift);
        AssertWritten("lift_change", run.Evidence.Overall.LiftChange);
        Assert.Contains("corradjust run --title &#x27;&lt;b&gt;&#x27;", File.ReadAllText(In("report.html")));
        Assert.StartsWith("Next: ", run.Verdict.Split('\n')[^1]);

        model.Save(In("saved.bin"));
        Assert.Equal(run.Fit.Evidence!.ToString(), CorrAdjust.Load(In("saved.bin")).FitResult!.Evidence!.ToString());

        void AssertWritten(string name, Interval interval)
        {
            Assert.Equal(interval.Value, Overall(name), 5);
            Assert.Equal(interval.Low, Overall(name + "_low"), 5);
            Assert.Equal(interval.High, Overall(name + "_high"), 5);
        }

        double Overall(string column) =>
            double.Parse(table[^1][Array.IndexOf(table[0], column)], CultureInfo.InvariantCulture);
    }

    [Fact]
    public void AGroupThatGotWorseIsNamedAlthoughTheMeanRose()
    {
        // Only the larger group has the confounders; in the other, a pathway's signal lies along the same features.
        var study = new MixedStudy(samples: 160, hasDominant: true);
        var clean = new MixedStudy(samples: 160, seed: 1);
        FeatureMatrix data = Changed(study.Data, (i, j, value) => i % 2 == 0 ? value : clean.Data[i, j]);
        RunResult run = study
            .Model(Folder)
            .Run(data, study.Samples, Brief with { Fit = Quick with { RemovePCs = [0, 1, 2] } });

        EvidenceRow[] worse = [.. run.Evidence!.Parts.Where(row => row.LiftChange.Value < 0)];
        Assert.True(run.Evidence.Overall.LiftChange.Value > 0, run.Evidence.ToString());
        Assert.True(worse is [{ Group: "odd" }], run.Evidence.ToString());
        Assert.Contains("the lift got worse for \"Sets\" in the group \"odd\"", run.Verdict);
    }

    [Fact]
    public void RareLevelsOfACovariateDoNotStopTheSplits()
    {
        string[] sites =
        [
            .. Enumerable
                .Range(0, 80)
                .Select(i =>
                    i < 12 ? $"rare{i / 2}"
                    : i < 16 ? $"alone{i}"
                    : $"common{i % 2}"
                ),
        ];
        var samples = new SampleAnnotation(
            Small.Samples.Ids,
            null,
            new Dictionary<string, IReadOnlyList<string>> { ["site"] = sites }
        );
        FitResult fit = Model(Small).Fit(Small.Counts, samples, Quick with { Covariates = ["site"], Splits = 5 });
        Assert.Equal(5, fit.Splits!.Count);
    }

    [Fact]
    public void ZeroPaddedCodesAreTestedAsLabels()
    {
        string[] sites = [.. Enumerable.Range(0, 80).Select(i => $"{1 + 4 * (i % 4):00}")];
        string[] labels = [.. sites.Select(site => "site" + site)];
        var samples = new SampleAnnotation(
            Small.Samples.Ids,
            null,
            new Dictionary<string, IReadOnlyList<string>> { ["code"] = sites, ["label"] = labels }
        );
        ILookup<string, double> pValues = Model(Small)
            .Fit(Small.Counts, samples, Quick)
            .Associations!.ToLookup(row => row.Variable, row => row.PValue);
        Assert.Equal(pValues["label"], pValues["code"]);
    }

    [Theory]
    [InlineData(CorrSign.Absolute)]
    [InlineData(CorrSign.Positive)]
    [InlineData(CorrSign.Negative)]
    public void TheChangedPairsAreThoseOfAPlainOracle(CorrSign sign)
    {
        var study = new MixedStudy();
        var collection = new ReferenceCollection("Sets", study.Sets) { Sign = sign };
        var model = new CorrAdjust(null, [collection], Folder, MixedStudy.Options);
        ChangedPairs found = model
            .Run(study.Data, null, Brief with { Fit = Quick with { RemovePCs = [0, 2] } })
            .ChangedPairs.Single();

        double[] raw = Oracle.Correlations(study.Data.ToMatrix());
        double[] clean = Oracle.Correlations(model.Transform(study.Data).Clean.ToMatrix());
        int[] mask = Oracle.Mask(new FeatureAnnotation(study.Data.FeatureIds), collection);
        var known = Oracle
            .AllPairs(MixedStudy.Linked)
            .Select((pair, n) => (Ids: $"g{pair.First} g{pair.Second}", Index: n))
            .Where(pair => mask[pair.Index] == 1)
            .ToDictionary(pair => pair.Ids, pair => pair.Index);
        double[] changes = [.. known.Values.Select(n => Oracle.Key(sign, clean[n]) - Oracle.Key(sign, raw[n])).Order()];
        double[] expected = [.. changes.Take(100), .. changes.Reverse().Take(100)];

        Assert.Equal(expected.Length, found.Count);
        foreach (var (change, pair) in expected.Zip(found))
        {
            int n = known[$"{pair.FeatureId1} {pair.FeatureId2}"];
            Assert.Equal(change, pair.Change, 1e-5);
            Assert.Equal(raw[n], pair.CorrRaw, 1e-5);
            Assert.Equal(clean[n], pair.CorrClean, 1e-5);
        }
    }
}
