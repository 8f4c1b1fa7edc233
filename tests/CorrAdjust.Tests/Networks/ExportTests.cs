using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using MathNet.Numerics.LinearAlgebra;
using Parquet;

namespace CorrAdjustNet.Tests;

public class ExportTests : Sandbox
{
    private static readonly CorrAdjust Shared = Fitted(TwoGroups);
    private static readonly CorrPair[] Everything = Export(null);

    [Fact]
    public void TheFullExportIsEveryPairAscending()
    {
        var clean = Oracle.Correlations(
            Oracle.Rows(
                Shared.Transform(TwoGroups.Counts, TwoGroups.Samples).Clean.ToMatrix(),
                Enumerable.Range(55, 55)
            )
        );
        CorrPair[] inPairOrder =
        [
            .. Everything.OrderBy(pair => pair.FeatureId1 + pair.FeatureId2, StringComparer.Ordinal),
        ];
        Assert.Equal(inPairOrder.OrderBy(pair => pair.CorrClean), Everything);
        Assert.InRange(clean.Zip(inPairOrder, (expected, pair) => Math.Abs(expected - pair.CorrClean)).Max(), 0, 1e-6);
        Assert.Equal(
            Oracle.Mask(TwoGroups.Features, TwoGroups.Collections[1]),
            inPairOrder.Select(pair => pair.GetFlag("Targets"))
        );

        // P-values rest on the group's samples, not on all.
        Matrix<double> raw = Oracle.Rows(
            Model(TwoGroups).FitPca(TwoGroups.Counts, TwoGroups.Samples).Preprocessed.ToMatrix(),
            Enumerable.Range(55, 55)
        );
        Matrix<double> cleaned = Oracle.Rows(
            Shared.Transform(TwoGroups.Counts, TwoGroups.Samples).Clean.ToMatrix(),
            Enumerable.Range(55, 55)
        );

        // The PCs are fitted to both groups, and each pays its samples' leverage.
        Matrix<double> scores = Shared.Transform(TwoGroups.Counts, TwoGroups.Samples).Confounders.ToMatrix();
        double leverage = (scores * scores.PseudoInverse()).Diagonal().Skip(55).Sum();
        double before = Oracle.DesignEffect(raw);
        double after = Math.Min(before, Oracle.DesignEffect(cleaned));
        Oracle.Close(Significance.OfCorrelation(Everything[0].CorrRaw, 1 + 54 / before), Everything[0].PValueRaw, 1e-7);
        Oracle.Close(
            Significance.OfCorrelation(Everything[0].CorrClean, 1 + (54 - leverage) / after),
            Everything[0].PValueClean,
            1e-7
        );
    }

    [Theory]
    [InlineData(100L, null, null, null, null)]
    [InlineData(null, 0.4, null, null, null)]
    [InlineData(null, null, 0.05, null, null)]
    [InlineData(null, null, 0.97, null, null)]
    [InlineData(null, null, 1e-200, null, null)]
    [InlineData(null, null, 0.3, "mRNA-miRNA", null)]
    [InlineData(50L, 0.2, null, "miRNA-mRNA", CorrSign.Negative)]
    [InlineData(1_000_000L, null, null, null, CorrSign.Positive)]
    public void ASubsetIsTheFilteredFullTableStrongestFirst(
        long? top,
        double? least,
        double? level,
        string? types,
        CorrSign? sign
    )
    {
        CorrPair[] family =
        [
            .. Everything
                .Where(pair => types is null || pair.FeatureType1 != pair.FeatureType2)
                .OrderBy(pair => pair.FeatureId1 + pair.FeatureId2, StringComparer.Ordinal),
        ];
        double[] adjusted = Oracle.Adjust([.. family.Select(pair => pair.PValueClean)]);
        IEnumerable<CorrPair> expected = family
            .Where((pair, n) => Math.Abs(pair.CorrClean) >= (least ?? 0) && adjusted[n] <= (level ?? 1))
            .Where(pair => Oracle.Key(sign ?? CorrSign.Absolute, pair.CorrClean) > 0 || sign is null)
            .OrderByDescending(pair => Oracle.Key(sign ?? CorrSign.Absolute, pair.CorrClean))
            .Take((int)(top ?? int.MaxValue));
        CorrPair[] actual = Export(
            new ExportOptions
            {
                Top = top,
                MinAbsCorr = least,
                MaxAdjustedPValue = level,
                FeaturePairTypes = types is null ? null : [types],
                Sign = sign,
            }
        );
        Assert.Equal(expected.Select(Values), actual.Select(Values));
    }

    [Fact]
    public void ASmallCapacityOnlyAddsPassesEvenAmongTies()
    {
        var data = Columns.From(Oracle.Noise(6, 200, 1).Map(value => value > 0 ? 1.0 : 0));
        int[] rows = [.. Enumerable.Range(0, 6)];
        int[] all = [.. Enumerable.Range(0, 200)];
        var layout = new TileLayout(200, [all], (_, _) => true);
        using var tiles = GramTiles.OfCorrelations(
            layout,
            [],
            new GroupData(data, rows, Array.ConvertAll(all, j => data.IsConstant(j, rows)), 6),
            new Execution()
        );
        var pairs = new RankedPairs(layout, tiles, null, new Execution());
        RankedPair[] whole = Stream(1 << 20);
        Assert.Equal(19_900, whole.Length);
        Assert.Equal(
            whole
                .OrderBy(pair => float.IsNaN(pair.Value))
                .ThenBy(pair => pair.Value)
                .ThenBy(pair => pair.First)
                .ThenBy(pair => pair.Second),
            whole
        );
        Assert.Equal(whole, Stream(900));

        RankedPair[] Stream(int capacity) =>
            [
                .. pairs
                    .Stream(RankKey.Ascending, float.NaN, long.MaxValue, capacity, _ => { })
                    .SelectMany(run => run.Count <= capacity ? run : throw new InvalidOperationException()),
            ];
    }

    [Fact]
    public async Task EveryFormatHoldsTheSamePairs()
    {
        var options = new ExportOptions { Top = 300 };
        CorrPair[] expected = Export(options);
        foreach (string name in (string[])["p.tsv", "p.csv.gz", "p.parquet", "p.graphml"])
            Assert.Equal(300, Shared.ExportCorrs(TwoGroups.Counts, In(name), TwoGroups.Samples, "tumor", options));

        string[][] rows = ReadTable(In("p.tsv"))[1..];
        Assert.Equal(
            expected.Select(Values),
            rows.Select(row =>
                (
                    row[0],
                    row[1],
                    float.Parse(row[6], CultureInfo.InvariantCulture),
                    float.Parse(row[8], CultureInfo.InvariantCulture)
                )
            )
        );
        Assert.Equal(
            expected.Select(pair =>
                FormattableString.Invariant($"{pair.GetFlag("Targets")} {pair.GetTrainVal("Targets")}")
            ),
            rows.Select(row => $"{row[12]} {row[13]}")
        );
        using var unzipped = new StreamReader(
            new GZipStream(File.OpenRead(In("p.csv.gz")), CompressionMode.Decompress)
        );
        Assert.Equal(File.ReadAllText(In("p.tsv")).Replace('\t', ','), unzipped.ReadToEnd());

        await using ParquetReader parquet = await ParquetReader.CreateAsync(In("p.parquet"));
        Assert.Equal(ReadTable(In("p.tsv"))[0], parquet.Schema.DataFields.Select(field => field.Name));
        double?[] pValues = new double?[300];
        await parquet.OpenRowGroupReader(0).ReadAsync<double>(parquet.Schema.DataFields[7], pValues);
        Assert.Equal(expected.Select(pair => (double?)pair.PValueClean), pValues);

        ILookup<string, XElement> graph = XDocument
            .Load(In("p.graphml"))
            .Descendants()
            .ToLookup(element => element.Name.LocalName);
        Assert.Equal(
            expected.Select(pair => (pair.FeatureId1, pair.FeatureId2, pair.CorrClean)),
            graph["edge"]
                .Select(edge =>
                    (edge.Attribute("source")!.Value, edge.Attribute("target")!.Value, (float)edge.Elements().First())
                )
        );
        Assert.Equal(
            expected.SelectMany(pair => new[] { pair.FeatureId1, pair.FeatureId2 }).Distinct(),
            graph["node"].Select(node => node.Attribute("id")!.Value)
        );
    }

    [Fact]
    public void AfterFitPcaThereAreOnlyRawColumnsAndTooFewSamplesHaveNoPValues()
    {
        CorrAdjust model = Model(Small, Folder);
        model.FitPca(Small.Counts, null, new FitPcaOptions { PlotVariance = false });
        model.ExportCorrs(Small.Counts, "raw.tsv");
        Assert.Equal(
            ["corr_raw", "pvalue_raw", "Pathways_flag", "Pathways_trainval"],
            ReadTable(In("raw.tsv"))[0][6..]
        );
        model.ConfounderPCs = [0, 1, 2];
        CorrPair pair = model
            .EnumerateCorrs(
                Small.Counts.SelectSamples(Small.Samples.Ids.Take(5)),
                options: new ExportOptions { Mode = TransformMode.Project }
            )
            .First();
        Assert.True(double.IsNaN(pair.PValueClean) && pair.PValueRaw >= 0);
        Assert.Contains(model.Warnings, warning => warning.Message.Contains("no p-values"));
        Refused(() => Shared.EnumerateCorrs(TwoGroups.Counts, TwoGroups.Samples), "\"normal\", \"tumor\"");
    }

    private static (string, string, float, float) Values(CorrPair pair) =>
        (pair.FeatureId1, pair.FeatureId2, pair.CorrClean, pair.CorrRaw);

    private static CorrPair[] Export(ExportOptions? options) =>
        [.. Shared.EnumerateCorrs(TwoGroups.Counts, TwoGroups.Samples, "tumor", options)];
}
