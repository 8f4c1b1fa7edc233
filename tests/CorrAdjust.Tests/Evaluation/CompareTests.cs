namespace CorrAdjustNet.Tests;

public class CompareTests : Sandbox
{
    private static readonly MixedStudy Confounded = new(hasDominant: true);
    private static readonly CompareOptions Cheap = new() { Fit = Quick, Methods = ["top-pcs", "greedy"] };

    [Fact]
    public void EveryMethodIsJudgedAndTheSimplestGoodOneIsRecommended()
    {
        var options = new CompareOptions { Fit = Quick with { Covariates = ["dose"] } };
        ComparisonTable table = Confounded.Model(Folder).Compare(Confounded.Data, Confounded.Samples, options);
        string[] methods = ["raw", "covariates", "top-pcs", "greedy", "weighted", "shrink", "learned"];
        Assert.Equal(methods, table.Overall.Select(row => row.Method));
        Assert.Equal(1 + 2 * methods.Length, ReadTable(In("compare.tsv")).Length);
        Assert.Contains(table.Sentences.First()[..20], File.ReadAllText(In("compare.html")));

        Assert.True(table.OverallOf(table.Recommended).LiftChange.Low > 0);
        Assert.True(table.OverallOf(table.Recommended).LiftAgainstBest.High >= 0);
        Assert.All(table.Overall.TakeWhile(row => row.Method != table.Recommended), row =>
            Assert.True(row.LiftAgainstBest.High < 0)
        );
    }

    [Fact]
    public void UnderShuffledNamesNotEvenLearnedSeemsToHelp()
    {
        var options = new CompareOptions { Fit = Quick, Methods = ["greedy", "learned"] };
        ComparisonTable table = Confounded
            .Model(null, MixedStudy.Options with { ShuffleFeatureNames = true })
            .Compare(Confounded.Data, null, options);
        Assert.Equal("raw", table.Recommended);
        Assert.All(table.Overall, row => Assert.InRange(1, row.Lift.Low, row.Lift.High));
        Assert.StartsWith("NEGATIVE CONTROL", table.Verdict);
    }

    [Fact]
    public void AMatrixFromElsewhereScoresAsTheMethodThatMadeItInAnyOrderAndScale()
    {
        FitOptions chosen = Quick with { RemovePCs = [0] };
        CorrAdjust maker = Confounded.Model();
        maker.Fit(Confounded.Data, null, chosen);
        FeatureMatrix cleaned = maker.Transform(Confounded.Data).Clean;
        FeatureMatrix outside = Changed(cleaned, (_, _, value) => 3 * value + 7)
            .SelectSamples(cleaned.SampleIds.Reverse());

        var options = new CompareOptions
        {
            Fit = chosen,
            Methods = [],
            With = new Dictionary<string, FeatureMatrix> { ["mine"] = outside },
        };
        ComparisonTable table = Confounded.Model().Compare(Confounded.Data, null, options);
        Oracle.Close(table.OverallOf("remove-pcs").Lift.Value, table.OverallOf("mine").Lift.Value, 1e-3);
        Oracle.Close(table.OverallOf("remove-pcs").VarianceRemoved, table.OverallOf("mine").VarianceRemoved, 1e-4);
        Assert.Equal("mine", table.Recommended);
    }

    [Fact]
    public void AMatrixThatLacksASampleIsRefusedByName()
    {
        FeatureMatrix partial = Confounded.Data.SelectSamples(Confounded.Data.SampleIds.Skip(1));
        CompareOptions options = Cheap with { With = new Dictionary<string, FeatureMatrix> { ["mine"] = partial } };
        Refused(() => Confounded.Model().Compare(Confounded.Data, null, options), "s0", "every sample and feature");
    }

    [Fact]
    public void ACollectionToJudgeByChangesNoFit()
    {
        var judge = new ReferenceCollection("Judge", Confounded.Sets.Take(20)) { HighCorrFrac = 0.05 };
        ComparisonTable without = Confounded.Model().Compare(Confounded.Data, null, Cheap);
        ComparisonTable with = Confounded.Model().Compare(Confounded.Data, null, Cheap with { JudgeBy = [judge] });
        Assert.Equal(without.Select(Figures), with.Where(row => row.Collection == "Sets").Select(Figures));
        Assert.Equal(3, with.Count(row => row.Collection == "Judge" && row.Lift.Value > 0));

        static object Figures(MethodScore row) => (row.Method, row.Corrections, row.Lift.Value);
    }

    [Fact]
    public void AutoFitsWhatCompareRecommendsAndTheSavedModelKeepsWhy()
    {
        ComparisonTable table = Confounded.Model().Compare(Confounded.Data, null, new CompareOptions { Fit = Quick });
        SearchMethod recommended = Enum.GetValues<SearchMethod>().Single(method => method.Name() == table.Recommended);
        CorrAdjust direct = Confounded.Model();
        direct.Fit(Confounded.Data, null, Quick.For(recommended));

        CorrAdjust auto = Confounded.Model();
        auto.Fit(Confounded.Data, null, Quick with { Method = SearchMethod.Auto });
        auto.Save(In("auto.bin"));
        CorrAdjust loaded = CorrAdjust.Load(In("auto.bin"));
        Assert.Equal(auto.FitResult!.Comparison!.ToString(), loaded.FitResult!.Comparison!.ToString());
        Assert.Equal(
            ["raw", "greedy", "shrink", "learned"],
            loaded.FitResult.Comparison.Overall.Select(row => row.Method)
        );
        Oracle.Close(
            direct.Transform(Confounded.Data).Clean.ToMatrix(),
            loaded.Transform(Confounded.Data).Clean.ToMatrix(),
            1e-9
        );
    }

    [Theory]
    [InlineData("--methods greedy --with mine=counts.tsv", 0, "values are counts")]
    [InlineData("--methods best", 2, "--methods takes raw, covariates, top-pcs")]
    [InlineData("--methods covariates", 2, "Name them with --covariates")]
    [InlineData("--with greedy=counts.tsv", 2, "a name that no method has")]
    [InlineData("--with counts.tsv", 2, "NAME=FILE")]
    public void TheToolComparesOrSaysWhyNot(string extra, int expected, string message)
    {
        Small.Write(Folder);
        string[] data = ["--data", In("counts.tsv"), "--features", In("features.tsv"), "--gmt", In("pathways.gmt")];
        string[] rest = ["--counts", "--min-pairs", "10", "--no-plots", "--out", In("out")];
        IEnumerable<string> options = extra.Split(' ').Select(word => word.Replace("counts.tsv", In("counts.tsv")));
        var (status, _, error) = RunTool(["compare", .. data, .. rest, .. options]);
        Assert.Contains(message, error);
        Assert.Equal(expected, status);
        Assert.Equal(expected == 0, File.Exists(In("out", "compare.tsv")));
    }

    [Fact]
    public void AfterARaceLearningGoesOnToTheModelThatItWouldHaveFoundAlone()
    {
        var study = new MixedStudy();
        CorrAdjust direct = study.Model();
        CorrAdjust auto = study.Model();

        FitResult alone = direct.Fit(study.Data, null, Quick.For(SearchMethod.Learned));
        FitResult raced = auto.Fit(study.Data, null, Quick with { Method = SearchMethod.Auto });

        Assert.Equal("learned", raced.Comparison!.Recommended);
        Assert.Equal(alone.CleanScores.All, raced.CleanScores.All);
        Assert.Equal(direct.Transform(study.Data).Clean.ToMatrix(), auto.Transform(study.Data).Clean.ToMatrix());
    }

    [Fact]
    public void UnderShuffledNamesARaceChoosesNothing()
    {
        CorrAdjust model = Confounded.Model(null, MixedStudy.Options with { ShuffleFeatureNames = true });

        Assert.Equal(
            "raw",
            model.Fit(Confounded.Data, null, Quick with { Method = SearchMethod.Auto }).Comparison!.Recommended
        );
    }
}
