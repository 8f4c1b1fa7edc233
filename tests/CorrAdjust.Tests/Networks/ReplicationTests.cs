using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class ReplicationTests : Sandbox
{
    private static readonly string[] Ids = [.. Enumerable.Range(0, 400).Select(j => $"g{j}")];

    [Fact]
    public void OnlyTheModulesThatTheOtherStudyHasArePreserved()
    {
        ReplicationResult result = Cohorts
            .Plain()
            .Replicate([
                Cohorts.Study("home", 1),
                Cohorts.Study("two", 2, modules: 2),
                Cohorts.Study("noise", 3, modules: 0),
            ]);
        string lost = result.Modules.Single(member => member.FeatureId == "g84").Module;

        Assert.Equal(6, result.Preservation.Count);
        Assert.All(result.Preservation, row => Assert.Equal(row.Study == "two" && row.Module != lost, row.IsPreserved));
        Assert.All(result.Preservation.Where(row => row.IsPreserved), row => Assert.InRange(row.MatchJaccard, 0.85, 1));
        Assert.InRange(result.Recurrence[0].PartnersClean, 0.12, 0.3);
        Assert.Equal(result.Recurrence[1].PartnersByChance, result.Recurrence[1].PartnersClean, 0.01);
        Assert.Equal(
            ["home", "two"],
            result.Associations.Where(row => row.AdjustedPValue < 0.01).Select(row => row.Study)
        );
    }

    [Fact]
    public void GivenModulesAreRefusedByJobsThatWouldIgnoreThem()
    {
        var given = new NetworkOptions { Modules = new ModuleList(["g1", "g2"], ["red", "red"]) };

        var error = Assert.Throws<ArgumentException>(() => new ReplicateOptions { Network = given });

        Assert.Contains("set that of ReplicateOptions", error.Message);
        Assert.Throws<ArgumentException>(() => new RunOptions { Network = given });
    }

    [Fact]
    public void AStudyInWhichEverythingCorrelatesPreservesNothing()
    {
        StudyData confounded = Cohorts.Of("b", NoiseStudy.Matrix(Cohorts.Values(2, modules: 0, common: 1)));
        PreservationTable table = Cohorts.Plain().Replicate([Cohorts.Study("a", 1), confounded]).Preservation;
        Assert.Equal(["no evidence", "no evidence", "no evidence"], table.Select(row => row.Verdict));
    }

    [Fact]
    public void TheStatisticsAreThoseOfPlainMatrices()
    {
        var modules = new ModuleList(
            Ids,
            Ids.Select(
                (_, j) =>
                    j is >= 20 and < 170 ? "blue"
                    : j >= 397 ? "tiny"
                    : "grey"
            )
        );
        PreservationTable table = Cohorts
            .Plain()
            .Replicate([Cohorts.Study("a", 1), Cohorts.Study("b", 2)], new() { Modules = modules, Permutations = 30 })
            .Preservation;
        Matrix<double>[] r =
        [
            .. new[] { 1, 2 }.Select(seed => Correlation.PearsonMatrix(Cohorts.Values(seed).ToColumnArrays())),
        ];

        int[] blue = [.. Enumerable.Range(20, 150)];
        int[][] random = [.. Enumerable.Range(0, 30).Select(n => PreservationTest.RandomSet(400, 150, 17, n))];
        Assert.Equal(Likeness(blue, blue)[0], table[0].Density, 1e-5);
        Assert.Equal(Likeness(blue, blue)[1], table[0].Connectivity, 1e-5);
        Assert.Equal(
            Math.Min(
                Math.Max(Z(0, set => Likeness(set, set)), Z(2, set => Likeness(set, set))),
                Z(0, set => Likeness(blue, set))
            ),
            table[0].ZDensity,
            1e-2
        );
        Assert.Equal(Z(1, set => Likeness(blue, set)), table[0].ZConnectivity, 1e-2);
        Assert.Equal(1.0 / 31, table[0].PValue);
        Assert.Equal("too few features", table[1].Verdict);

        double Z(int statistic, Func<int[], double[]> byChance)
        {
            var (mean, deviation) = random.Select(set => byChance(set)[statistic]).MeanStandardDeviation();
            return (Likeness(blue, blue)[statistic] - mean) / deviation;
        }

        double[] Likeness(int[] here, int[] there)
        {
            double[] x = [.. here.SelectMany((a, n) => here.Take(n).Select(b => r[0][a, b]))];
            double[] y = [.. there.SelectMany((a, n) => there.Take(n).Select(b => r[1][a, b]))];
            return
            [
                x.Zip(y, (first, second) => Math.Sign(first) * second).Average(),
                Correlation.Pearson(x, y),
                y.Average(),
            ];
        }
    }

    [Fact]
    public void RandomModulesAreNotPreservedThoughTheStudiesAgree()
    {
        string[] shuffled = [.. Ids];
        new Random(3).Shuffle(shuffled);
        var modules = new ModuleList(shuffled, shuffled.Select((_, j) => $"m{j / 20}"));
        PreservationTable table = Cohorts
            .Plain()
            .Replicate([Cohorts.Study("a", 1), Cohorts.Study("b", 2)], new() { Modules = modules })
            .Preservation;
        Assert.DoesNotContain(table, row => row.IsPreserved);
        Assert.InRange(table.Average(row => row.PValue), 0.3, 0.8);
    }

    [Theory]
    [InlineData("feature_id\tmodule\n", "{0}\t{1}\n")]
    [InlineData("\"\",\"gene\",\"colors\"\n", "\"{2}\",\"{0}\",\"{1}\"\n")]
    public void TheToolTestsWgcnasColours(string header, string line)
    {
        foreach (int seed in new[] { 1, 2 })
            NoiseStudy.Matrix(Cohorts.Values(seed)).Write(In($"{seed}.tsv"));
        string table = Save("study\tdata\none\t1.tsv\ntwo\t2.tsv\n", "studies.tsv");
        string modules = Save(
            header
                + string.Concat(Ids.Select((id, j) => string.Format(null, line, id, j < 40 ? "<red>" : "grey", j + 1))),
            "modules.csv"
        );

        var (_, output, _) = RunTool(
            "replicate",
            "--studies",
            table,
            "--modules",
            modules,
            "--remove-pcs",
            "none",
            "--out",
            Folder
        );
        Assert.StartsWith("In two, 1 of the 1 module of one is preserved", output);
        Assert.Equal(["two", "<red>", "40"], ReadTable(In("preservation.tsv"))[1][..3]);
        Assert.Contains("&lt;red&gt;", File.ReadAllText(In("replicate.html")));
    }
}
