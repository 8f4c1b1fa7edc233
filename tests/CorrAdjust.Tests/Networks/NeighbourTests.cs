using System.Xml.Linq;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

public class NeighbourTests : Sandbox
{
    private static readonly PlainStudy Tied = WithTies(constant: 77);
    private static readonly CorrAdjust Shared = WithTies().Fit([0]);

    [Theory]
    [InlineData(null, null, null, 7)]
    [InlineData(CorrSign.Positive, null, null, 1)]
    [InlineData(CorrSign.Negative, "miRNA-mRNA", null, 5)]
    [InlineData(null, "mRNA-mRNA", "g290,g4,g10,g77", 12)]
    [InlineData(null, null, "g151", 1000)]
    public void TheyAreAFullSortsFirst(CorrSign? sign, string? types, string? around, int count)
    {
        var options = new ExportOptions { Sign = sign, FeaturePairTypes = types is null ? null : [types] };
        CorrPair[] all =
        [
            .. Shared
                .EnumerateCorrs(Tied.Data, options: options with { Sign = null })
                .Where(pair => !float.IsNaN(pair.CorrClean)),
        ];
        Dictionary<string, List<string>> clean = Partners(all, pair =>
            Oracle.Key(sign ?? CorrSign.Absolute, pair.CorrClean)
        );
        Dictionary<string, List<string>> raw = Partners(all, pair =>
            Oracle.Key(sign ?? CorrSign.Absolute, pair.CorrRaw)
        );
        var expected =
            from feature in around?.Split(',') ?? Tied.Data.FeatureIds
            from partner in clean.GetValueOrDefault(feature, []).Take(count)
            select (
                feature,
                partner,
                clean[feature].IndexOf(partner) + 1,
                clean[partner].IndexOf(feature) + 1,
                raw[feature].IndexOf(partner) + 1
            );

        NeighbourTable found = Shared.FindNeighbours(
            Tied.Data,
            options: options with
            {
                Neighbours = count,
                Around = around?.Split(','),
            }
        );
        Assert.NotEmpty(found);
        Assert.Equal(
            expected,
            found.Select(row => (row.FeatureId1, row.FeatureId2, row.Rank, row.ReverseRank, row.RankRaw))
        );
        Dictionary<string, CorrPair> byIds = all.ToDictionary(pair => Key(pair.FeatureId1, pair.FeatureId2));
        foreach (Neighbour row in found)
        {
            CorrPair pair = byIds[Key(row.FeatureId1, row.FeatureId2)];
            Assert.Equal(
                (pair.CorrClean, pair.CorrRaw, pair.PValueClean, pair.GetFlag("Tens") == 1),
                (row.CorrClean, row.CorrRaw, row.PValueClean, row.IsKnown)
            );
            Assert.Equal(row.Rank * row.ReverseRank, row.MutualRank * row.MutualRank, 1e-6);
        }

        static string Key(string a, string b) => string.CompareOrdinal(a, b) < 0 ? a + b : b + a;
    }

    [Fact]
    public void FiltersLeaveRowsOutAndKeepTheRanks()
    {
        NeighbourTable all = Shared.FindNeighbours(Tied.Data, options: new() { AdjustedPValues = true });
        Assert.Equal(20 * (Tied.Data.FeatureCount - 1), all.Count);
        Check(new() { Only = PairKind.Known }, row => row.IsKnown);
        Check(new() { Only = PairKind.New, MinAbsCorr = 0.5 }, row => !row.IsKnown && Math.Abs(row.CorrClean) >= 0.5);
        Check(new() { MaxAdjustedPValue = 0.2 }, row => row.AdjustedPValueClean <= 0.2);

        void Check(ExportOptions options, Func<Neighbour, bool> isKept)
        {
            NeighbourTable kept = Shared.FindNeighbours(Tied.Data, options: options);
            Assert.InRange(kept.Count, 1, all.Count - 1);
            Assert.Equal(all.Where(isKept).Select(row => row.ToString()), kept.Select(row => row.ToString()));
        }
    }

    [Fact]
    public void TheToolWritesEveryFormat()
    {
        Shared.Save(In("model"));
        Tied.Data.Write(In("data.tsv"));
        string[] export = ["export", "--model", In("model"), "--data", In("data.tsv"), "--quiet"];
        Assert.Equal(0, RunTool([.. export, "--neighbours", "--out", In("all.tsv")]).Status);
        Assert.Equal(1 + 20 * 299, ReadTable(In("all.tsv")).Length);
        Assert.Equal(
            "corr_clean pvalue_clean corr_raw pvalue_raw rank reverse_rank mutual_rank rank_raw Tens_flag corr_low corr_high support",
            string.Join(' ', ReadTable(In("all.tsv"))[0][6..])
        );

        string[] some = [.. export, "--around", "g1,g2", "--neighbours", "3", "--out"];
        Assert.Equal(0, RunTool([.. some, In("some.graphml")]).Status);
        Assert.Equal(6, XDocument.Load(In("some.graphml")).Descendants().Count(each => each.Name.LocalName == "edge"));
        Assert.Equal(0, RunTool([.. some, In("some.parquet")]).Status);
        Assert.StartsWith("PAR1", File.ReadAllText(In("some.parquet")));

        Assert.Contains("Did you mean \"g1\"?", RunTool([.. export, "--around", "G1", "--out", In("x.tsv")]).Error);
        Assert.Contains("--top does not apply", RunTool([.. some, In("x.tsv"), "--top", "4"]).Error);
    }

    [Fact]
    public void ANameGivesEveryFeatureThatHasIt()
    {
        var features = new FeatureAnnotation(
            Tied.Data.FeatureIds,
            Tied.Data.FeatureIds.Select((_, j) => $"name{j % 100}")
        );
        var model = new CorrAdjust(features, [], options: new() { Verbose = false });
        model.FitPca(WithTies().Data);
        NeighbourTable found = model.FindNeighbours(
            Tied.Data,
            options: new() { Around = ["name5", "g105"], Neighbours = 1 }
        );
        Assert.Equal(["g5", "g105", "g205"], found.Select(row => row.FeatureId1));
        Assert.DoesNotContain("corr_clean", found.ToDataFrame().Columns.Select(column => column.Name));
    }

    /// <summary>A feature and its copy tie as partners of any other.</summary>
    private static PlainStudy WithTies(int? constant = null)
    {
        Matrix<double> values = Oracle.Noise(25, 300, 3);
        for (int j = 150; j < 300; j += 2)
            values.SetColumn(j, values.Column(j - 150));
        if (constant is not null)
            values.ClearColumn(constant.Value);
        return new PlainStudy(values, typeOf: j => j % 7 == 3 ? "miRNA" : "mRNA");
    }

    private static Dictionary<string, List<string>> Partners(CorrPair[] pairs, Func<CorrPair, double> key) =>
        pairs
            .SelectMany(pair =>
                new[]
                {
                    (Feature: pair.FeatureId1, Partner: pair.FeatureId2, Key: key(pair)),
                    (Feature: pair.FeatureId2, Partner: pair.FeatureId1, Key: key(pair)),
                }
            )
            .OrderByDescending(each => each.Key)
            .ThenBy(each => PlainStudy.Number(each.Partner))
            .GroupBy(each => each.Feature, each => each.Partner)
            .ToDictionary(partners => partners.Key, partners => partners.ToList());
}
