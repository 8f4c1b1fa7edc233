using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CorrAdjustNet.Tests;

public class ModuleTests : Sandbox
{
    private const int SampleCount = 100;
    private static readonly int[] Sizes = [150, 100, 80, 60, 40, 30];

    // By feature: its module, or 0 for the 300 that are noise.
    private static readonly int[] Truth =
    [
        .. Sizes.SelectMany((size, n) => Enumerable.Repeat(n + 1, size)),
        .. new int[300],
    ];
    private static readonly Matrix<double> Factors = Oracle.Noise(SampleCount, Sizes.Length + 1, 1);
    private static readonly PlainStudy Planted = new(Plant());
    private static readonly CorrAdjust Shared = Planted.Fit([0]);

    [Theory]
    [InlineData(CorrelationKind.Pearson)]
    [InlineData(CorrelationKind.Spearman)]
    [InlineData(CorrelationKind.Bicor)]
    public void PlantedModulesAreRecoveredUnderAConfounder(CorrelationKind kind)
    {
        NetworkResult network = Shared.Network(Planted.Data, options: new() { Correlation = kind });
        double agreement = AdjustedRandIndex(Truth, Labels(network));
        TestContext.Current.SendDiagnosticMessage($"{kind}: adjusted Rand index {agreement:0.000}");
        Assert.InRange(agreement, 0.95, 1);
        Assert.InRange(AdjustedRandIndex(Truth, Labels(Planted.Fit().Network(Planted.Data))), -1, 0.8);
    }

    [Fact]
    public void NoiseFormsNoModules()
    {
        var noise = new PlainStudy(Oracle.Noise(SampleCount, 800, 9));
        CorrAdjust model = noise.Fit(outDir: Folder);
        Assert.Empty(model.Network(noise.Data).Modules);
        Assert.Contains(model.Warnings, warning => warning.Kind == WarningKind.FewInModules);
        Assert.Contains("No module was found", File.ReadAllText(In("network.html")));
        Assert.NotEmpty(
            model
                .Network(
                    noise.Data,
                    options: new()
                    {
                        MinCorr = 0,
                        Resamples = 0,
                        Plots = false,
                    }
                )
                .Modules
        );
    }

    [Fact]
    public void ThreadsChangeNothing()
    {
        var options = new NetworkOptions
        {
            MinCorr = 0,
            Resolution = 5,
            MinSize = 2,
        };
        NetworkResult alone = Planted.Fit([0], threads: 1).Network(Planted.Data, options: options);
        NetworkResult many = Planted.Fit([0], threads: 5).Network(Planted.Data, options: options);
        Assert.Equal(Labels(alone), Labels(many));
        Assert.Equal(alone.Eigengenes.ToMatrix(), many.Eigengenes.ToMatrix());
    }

    [Fact]
    public void TheGraphJoinsEachFeatureToItsNearestNeighbours()
    {
        NetworkResult network = Shared.Network(Planted.Data, options: new() { Neighbours = 4 });
        NeighbourTable nearest = Shared.FindNeighbours(
            Planted.Data,
            options: new() { Neighbours = 4, Sign = CorrSign.Positive }
        );
        IEnumerable<GraphEdge> expected = nearest
            .Where(row => row.PValueClean / 2 <= 0.05 / (Truth.Length - 1))
            .Select(row => new GraphEdge(row.Link.First, row.Link.Second, row.CorrClean));
        Assert.Equal(expected.Distinct().OrderBy(edge => (edge.First, edge.Second)), network.Clustering.Graph.Edges);
        Assert.InRange(expected.Min(edge => edge.Weight) - network.MinCorr, 0, 0.02);
    }

    [Fact]
    public void EigengenesAreFirstPrincipalComponents()
    {
        NetworkResult network = Shared.Network(Planted.Data);
        FeatureMatrix clean = Shared.Transform(Planted.Data).Clean;
        foreach (FeatureModule module in network.Modules)
        {
            Matrix<double> members = clean.SelectFeatures(module.Members.Select(member => member.FeatureId)).ToMatrix();
            var svd = Oracle.Centred(members).NormalizeColumns(2).Svd();
            Vector<double> eigengene = network.Eigengenes.ToMatrix().Column(module.Number - 1);
            Assert.Equal(1, Math.Abs(Correlation.Pearson(svd.U.Column(0), eigengene)), 1e-9);
            Assert.Equal(1, eigengene.Variance(), 1e-9);
            Assert.Equal(svd.S[0] * svd.S[0] / members.ColumnCount, module.VarianceExplained, 1e-9);
            Assert.All(module.Members, (member, n) =>
                Assert.Equal(Correlation.Pearson(members.Column(n), eigengene), member.CorrEigengene, 1e-9)
            );
            Assert.All(module.Hubs, hub =>
                Assert.InRange(hub.CorrEigengene, module.Members.Skip(10).Max(other => other.CorrEigengene), 1)
            );
        }
    }

    [Fact]
    public void AVariableIsMatchedToItsModule()
    {
        string[] dose = [.. Factors.Column(3).Select(value => value.ToString("0.00", CultureInfo.InvariantCulture))];
        var samples = new SampleAnnotation(
            Planted.Data.SampleIds.Reverse(),
            null,
            new Dictionary<string, IReadOnlyList<string>> { ["dose"] = [.. dose.Reverse()] }
        );
        ModuleAssociation found = Assert.Single(Shared.Network(Planted.Data, samples).Associations, row =>
            row.AdjustedPValue < 0.001
        );
        Assert.Equal((3, "dose"), (found.Module, found.Variable));
        Assert.InRange(found.Correlation, 0.95, 1);
    }

    [Fact]
    public void AModelWithoutGroupsTestsTheGroupToo()
    {
        var samples = new SampleAnnotation(
            Planted.Data.SampleIds,
            Factors.Column(2).Select(value => value > 0 ? "high" : "low")
        );
        ModuleAssociation best = Shared.Network(Planted.Data, samples).Associations.MinBy(row => row.PValue)!;
        Assert.Equal((2, "group"), (best.Module, best.Variable));
    }

    [Fact]
    public void EnrichmentIsAPlainTestOfNames()
    {
        var random = new Random(1);
        string[][] sets =
        [
            .. Enumerable
                .Range(0, 80)
                .Select(n => Enumerable.Range(0, 3 + n).Select(_ => $"g{random.Next(6 * n, 6 * n + 330)}").ToArray()),
        ];
        string path = Save(string.Concat(sets.Select((set, n) => $"S{n}\t\t{string.Join('\t', set)}\n")), "sets.gmt");
        NetworkResult network = Shared.Network(Planted.Data, options: new() { Collections = [new("Tens", path)] });

        HashSet<string> universe = [.. sets.SelectMany(set => set).Where(Planted.Data.FeatureIds.Contains)];
        var tests = (
            from module in network.Modules
            let members = module.Members.Select(member => member.FeatureName).Where(universe.Contains).ToArray()
            from set in sets.Select((names, n) => (Name: $"S{n}", Names: names.Intersect(universe).ToArray()))
            where set.Names.Length >= 5
            select (
                module.Number,
                set.Name,
                PValue: Oracle.Tail(
                    members.Intersect(set.Names).Count(),
                    universe.Count,
                    set.Names.Length,
                    members.Length
                )
            )
        ).ToArray();
        var expected = tests
            .Zip(Oracle.Adjust([.. tests.Select(test => test.PValue)]))
            .Where(each => each.Second <= 0.05)
            .ToDictionary(each => (each.First.Number, each.First.Name), each => each.Second);
        Assert.InRange(expected.Count, 10, tests.Length / 2);
        Assert.Equal(expected.Count, network.Enrichment.Count);
        Assert.All(network.Enrichment, row => Oracle.Close(expected[(row.Module, row.Set)], row.AdjustedPValue, 1e-9));
    }

    [Fact]
    public void AGenesProbesCountOnce()
    {
        var features = new FeatureAnnotation(Planted.Data.FeatureIds, Truth.Select((_, j) => $"gene{j / 10}"));
        var model = new CorrAdjust(features, [], options: new() { Verbose = false });
        model.Fit(Planted.Data, options: new() { RemovePCs = [0] });
        var sets = new ReferenceCollection("Genes", features.Names.Distinct().Chunk(5));
        EnrichedSet first = model.Network(Planted.Data, options: new() { Collections = [sets] }).Enrichment[0];
        Assert.Equal((5, 5), (first.Shared.Count, first.SetSize));
    }

    [Fact]
    public void AfterLearningASetIsNoSurerThanWithoutIt()
    {
        var study = new MixedStudy();
        CorrAdjust model = study.Model(null);
        model.Fit(study.Data, options: new() { Method = SearchMethod.Learned });
        NetworkResult network = model.Network(study.Data);

        var (setup, learned, _) = ModelFile.Load(Saved(model));
        ModelFile.Save(
            In("plain"),
            new SavedModel(setup, learned with { Correction = learned.Correction!.Unlearned! }, null)
        );
        ILookup<string, double> without = CorrAdjust
            .Load(In("plain"))
            .Network(study.Data)
            .Enrichment.ToLookup(row => row.Set, row => row.AdjustedPValue);

        Assert.NotEmpty(network.Enrichment);
        Assert.All(network.Enrichment, row => Assert.InRange(row.AdjustedPValue, without[row.Set].Min(), 0.05));
        _ = model.EnumerateCorrs(study.Data, options: new() { Top = 1 }).Single();
        Assert.DoesNotContain(model.Warnings, warning => warning.Kind == WarningKind.Circular);

        string Saved(CorrAdjust fitted)
        {
            fitted.Save(In("learned"));
            return In("learned");
        }
    }

    [Fact]
    public void ASetThatOnlyTheLearnedModuleHasIsNotReported()
    {
        var enrichment = new ModuleEnrichment(
            Planted.Features,
            new ModelSetup(null, Planted.Collections, new()),
            [],
            new Execution(),
            Reporter.Silent
        );
        FoundModule[] learned = [new([.. Enumerable.Range(0, 20)], [], 1)];
        FoundModule[] unlearned = [new([.. Enumerable.Range(0, 11), 100, 200, 300], [], 1)];
        bool[] undefined = new bool[Truth.Length];

        Assert.Equal(2, enrichment.Test(learned, null, undefined, Reporter.Silent).Count);
        Assert.Equal("set 1", Assert.Single(enrichment.Test(learned, unlearned, undefined, Reporter.Silent)).Set);
    }

    [Fact]
    public void TheToolNeedsNoCollectionAndKeepsUsersText()
    {
        string[] ids = [.. Planted.Data.FeatureIds.Select(id => id + "|<b> +")];
        new FeatureMatrix(Planted.Data.SampleIds, ids, Planted.Values).Write(In("data.tsv"));
        string[] common = ["--data", In("data.tsv"), "--out", Folder];
        string[] fit = ["fit", .. common, "--method", "top-pcs", "--n-pcs", "1"];
        Assert.Contains("--orientation", RunTool(fit).Error);
        Assert.StartsWith("Correction: PC 0 removed\nModel", RunTool([.. fit, "--orientation", "samples-in-rows"]).Out);

        common = [.. common, "--model", In("model.corradjust")];
        Assert.StartsWith("6 modules", RunTool(["network", .. common, "--svg"]).Out);
        Assert.Equal(
            ["feature_id", "feature_name", "module", "corr_eigengene", "connectivity", "confidence"],
            ReadTable(In("modules.tsv"))[0]
        );
        Assert.Equal(61, ReadTable(In("hubs.tsv")).Length);
        Assert.Contains("|<b> +", XDocument.Load(In("hubs.svg")).Root!.Value);
        Assert.DoesNotContain("<b>", File.ReadAllText(In("network.html")));
        XElement[] nodes =
        [
            .. XDocument.Load(In("network.graphml")).Descendants().Where(each => each.Name.LocalName == "node"),
        ];
        Assert.Equal(
            ids,
            nodes.Select(node => XmlConvert.DecodeName(XmlConvert.VerifyNMTOKEN(node.Attribute("id")!.Value)))
        );

        Assert.Contains("of an earlier job", RunTool(["network", .. common, "--no-plots"]).Error);
        Assert.True(File.Exists(In("earlier_1", "hubs.png")) && !File.Exists(In("hubs.png")));
        Assert.Contains("the model has no collection", RunTool(["score", .. common]).Error);
        Assert.Equal(
            0,
            RunTool(
                "export",
                "--data",
                In("data.tsv"),
                "--model",
                In("model.corradjust"),
                "--top",
                "3",
                "--out",
                In("top.tsv")
            ).Status
        );
        Assert.Equal("pvalue_raw", ReadTable(In("top.tsv"))[0][^1]);
    }

    private static int[] Labels(NetworkResult network) => [.. network.Features.Select(member => member.Module)];

    /// <summary>Factor 0 is a strong confounder of every feature.</summary>
    private static Matrix<double> Plant()
    {
        Matrix<double> confounding = Factors.Column(0).OuterProduct(2 * Oracle.Noise(1, Truth.Length, 2).Row(0));
        Matrix<double> modules = Matrix<double>.Build.Dense(SampleCount, Truth.Length, (i, j) =>
            Truth[j] == 0 ? 0 : Factors[i, Truth[j]] * (0.9 + j % 5 * 0.2)
        );
        return Oracle.Noise(SampleCount, Truth.Length, 3) + modules + confounding;
    }

    private static double AdjustedRandIndex(int[] first, int[] second)
    {
        double both = PairsAlike(first.Zip(second));
        double expected = PairsAlike(first) * PairsAlike(second) / Pairs.Count(first.Length);
        return (both - expected) / ((PairsAlike(first) + PairsAlike(second)) / 2 - expected);

        static double PairsAlike<T>(IEnumerable<T> labels) =>
            labels.GroupBy(label => label).Sum(alike => Pairs.Count(alike.Count()));
    }
}
