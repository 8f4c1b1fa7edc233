using System.Globalization;
using System.Xml.Linq;
using MathNet.Numerics.LinearAlgebra;

namespace CorrAdjustNet.Tests;

/// <summary>The options that shape files for papers and other tools.</summary>
public class OptionalFormTests : Sandbox
{
    private static readonly CorrAdjust Shared = Fitted(TwoGroups);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AdjustedPValuesAreBenjaminiAndHochbergs(bool hasGaps)
    {
        Matrix<double> values = Oracle.Noise(40, 200, 1) + Oracle.Noise(40, 2, 2) * Oracle.Noise(2, 200, 3);
        values.MapIndexedInplace((i, j, value) => hasGaps && (i * j) % 23 == 1 ? double.NaN : value);
        var study = new PlainStudy(values);
        CorrAdjust model = study.Fit([0]);
        var options = new ExportOptions { AdjustedPValues = true };
        CorrPair[] all = [.. model.EnumerateCorrs(study.Data, options: options)];
        Check(pair => pair.PValueClean, pair => pair.AdjustedPValueClean);
        Check(pair => pair.PValueRaw, pair => pair.AdjustedPValueRaw);

        model.ExportCorrs(study.Data, In("top.tsv"), options: options with { Top = 1 });
        string[][] top = ReadTable(In("top.tsv"));
        Assert.Equal(["corr_clean", "pvalue_clean", "padj_clean", "corr_raw", "pvalue_raw", "padj_raw"], top[0][6..12]);
        Oracle.Close(
            all.MaxBy(pair => Math.Abs(pair.CorrClean))!.AdjustedPValueRaw,
            double.Parse(top[1][11], CultureInfo.InvariantCulture),
            1e-5
        );
        Assert.Equal(5, model.ExportCorrs(study.Data, In("top.parquet"), options: options with { Top = 5 }));

        void Check(Func<CorrPair, double> pValue, Func<CorrPair, double> adjusted) =>
            Assert.All(
                Oracle.Adjust([.. all.Select(pValue)]).Zip(all, (expected, pair) => adjusted(pair) / expected),
                ratio => Assert.InRange(ratio, 1 - 1e-5, 1.001)
            );
    }

    [Theory]
    [InlineData(PairKind.Known)]
    [InlineData(PairKind.New)]
    public void OneKindOfPairIsTheFullListFiltered(PairKind kind)
    {
        var options = new ExportOptions { MaxAdjustedPValue = 0.3 };
        IEnumerable<CorrPair> expected = Export(options)
            .Where(pair => Shared.Collections.Any(each => pair.GetFlag(each.Name) == 1) == (kind == PairKind.Known));
        Assert.NotEmpty(expected.Skip(25));
        Assert.Equal(Lines(expected), Lines(Export(options with { Only = kind })));
        Assert.Equal(Lines(expected.Take(25)), Lines(Export(new() { Only = kind, Top = 25 })));

        static IEnumerable<CorrPair> Export(ExportOptions how) =>
            Shared.EnumerateCorrs(TwoGroups.Counts, TwoGroups.Samples, "tumor", how);

        static IEnumerable<string> Lines(IEnumerable<CorrPair> pairs) => pairs.Select(pair => pair.ToString());
    }

    [Fact]
    public void GraphMlHasNoNumberThatUnderflows()
    {
        var stream = new MemoryStream();
        using (var graph = new GraphMlWriter(stream, [new("p", "double"), new("q", "double")], []))
            graph.Node("a", [9.88e-324, 1e-300]);
        stream.Position = 0;
        Assert.Equal(
            ["0", "1e-300"],
            XDocument.Load(stream).Descendants().Where(each => each.Name.LocalName == "data").Select(each => each.Value)
        );
    }

    [Fact]
    public void GroupMeansGoBackToTheirOwnSamples()
    {
        // The other group comes first here, as it did not in training.
        FeatureMatrix data = TwoGroups.Counts.SelectSamples(TwoGroups.Counts.SampleIds.Reverse());
        FeatureMatrix centred = Shared.Transform(data, TwoGroups.Samples).Clean;
        FeatureMatrix whole = Shared
            .Transform(data, TwoGroups.Samples, new() { CleanData = new() { AddGroupMeans = true } })
            .Clean;
        foreach (var (sample, group) in TwoGroups.Samples.Ids.Zip(TwoGroups.Samples.Groups))
        {
            foreach (string feature in data.FeatureIds.Take(5))
            {
                Assert.Equal(
                    centred[sample, feature] + Shared.MeanCenterizer.Means[group, feature],
                    whole[sample, feature],
                    1e-12
                );
            }
        }
    }

    [Fact]
    public void CleanedDataCanHaveNamesAndFeaturesInRows()
    {
        var study = new PlainStudy(Oracle.Noise(12, 4, 1));
        var model = new CorrAdjust(
            new FeatureAnnotation(study.Data.FeatureIds, ["A", "B", "A", ""]),
            [],
            options: new() { Verbose = false }
        );
        model.Fit(study.Data, options: new() { RemovePCs = [0] });
        TransformResult result = model.Transform(
            study.Data,
            options: new()
            {
                CleanData = new() { FeatureNames = true, FeaturesInRows = true },
            }
        );
        result.Write(Folder);
        Assert.Equal(
            ["feature_name", "A|g0", "B", "A|g2", "g3"],
            ReadTable(In("data_clean.tsv")).Select(row => row[0])
        );
        FeatureMatrix read = FeatureMatrix.Read(
            In("data_clean.tsv"),
            new() { Orientation = TableOrientation.FeaturesInRows }
        );
        Assert.Equal(result.Clean.ToMatrix(), read.ToMatrix());
    }

    [Fact]
    public void EachFigureOfARunCanBeSvgToo()
    {
        Model(Small, Folder)
            .Run(
                Small.Counts,
                Small.Samples,
                new()
                {
                    Fit = new()
                    {
                        NPCs = 3,
                        Splits = 1,
                        Svg = true,
                    },
                }
            );
        string[] figures = Directory.GetFiles(Folder, "*.png");
        Assert.NotEmpty(figures);
        Assert.All(figures, png =>
            Assert.Equal("svg", XDocument.Load(Path.ChangeExtension(png, ".svg")).Root!.Name.LocalName)
        );
    }

    [Fact]
    public void ASavedModelKeepsTheNamesOfItsSets()
    {
        var sets = new ReferenceCollection(
            "Sets",
            Save("first\t\tg0\tg1\tg2\nnone\t\nsecond\t\tg3\tg4\tg5\tg6\n", "sets.gmt")
        )
        {
            HighCorrFrac = 0.5,
        };
        var study = new PlainStudy(Oracle.Noise(12, 8, 1));
        var model = new CorrAdjust(study.Features, [sets], options: new() { Verbose = false });
        model.FitPca(study.Data);
        model.Save(In("model"));
        Assert.Equal(["first", "second"], CorrAdjust.Load(In("model")).Collections[0].Sets.Labels);
    }

    [Fact]
    public void EveryResultPrintsAsMoreThanItsTypesName()
    {
        IEnumerable<Type> results = typeof(CorrAdjust).Assembly.ExportedTypes.Where(type =>
            type is { IsClass: true, IsAbstract: false } && type.GetConstructors().Length == 0
        );
        Assert.Equal(
            "",
            string.Join(
                " ",
                results
                    .Where(type => type.GetMethod(nameof(ToString), [])!.DeclaringType == typeof(object))
                    .Select(type => type.Name)
            )
        );
    }
}
